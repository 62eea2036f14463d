from datetime import time

import pytest
from django.core.exceptions import ValidationError

from scheduling.models import (
    Assignment,
    ImposedDuty,
    Keeper,
    Membership,
    Month,
    Notice,
    Part,
    Post,
    Roster,
    Run,
    Stage,
)
from scheduling.months import services as months
from scheduling.notices.folding import month_ids_of
from scheduling.publishing import publish, solving
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.tally.queries import accounts
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import add_person, fresh, june, record_absence, run_jobs
from tests.racing import race
from tests.several_rosters import add_roster, draft_by_hand, month_of, publish_by_hand, short_rests


@pytest.fixture
def night(unit):
    return add_roster("Night", starts_at=time(18), hours=14, rest_hours=24)


@pytest.fixture
def both_drafted(unit, night, remembered):
    remembered(solve_june, unit)
    return month_of(unit.guard), month_of(night)


@pytest.fixture
def both_published(unit, both_drafted, remembered):
    return remembered(publish_all, unit)


def solve_june(unit):
    factories.solve_month(unit, factories.open_month(unit))


def publish_all(unit):
    return [factories.publish_draft(unit, month) for month in Month.objects.all()]


def drafts():
    return Assignment.objects.filter(version__in=Month.objects.values("draft"))


def test_a_month_is_opened_and_closed_once_and_its_rosters_are_solved_in_order(unit, night):
    guard = factories.open_month(unit)
    assert month_of(night).window == guard.window
    assert unit.soldiers[0].notices.filter(kind=Notice.Kind.WISHES_OPEN).count() == 1

    months.close_month(month=month_of(night), actor=unit.admin)
    assert [run.month for run in Run.objects.rostering()] == [guard]
    assert month_of(night).stage == Stage.SOLVING
    run_jobs()
    assert len(duties_of(month_of(night).draft)) == 30
    assert short_rests(drafts()) == []


def test_a_stopped_solve_passes_the_turn_on(unit, night):
    guard = factories.open_month(unit)
    months.close_month(month=guard, actor=unit.admin)
    solving.stop_solving(month=guard)
    keep_house()
    run_jobs()
    assert (fresh(guard).stage, month_of(night).stage) == (Stage.CLOSED, Stage.REVIEW)


def test_a_roster_that_is_short_stops_no_other(unit, night):
    Roster.objects.filter(posts=unit.guard).update(only_named=True)
    Membership.objects.create(roster=unit.guard.roster, person=unit.soldiers[0])
    guard = factories.solve_month(unit, factories.open_month(unit))
    assert guard.draft is None
    assert factories.publish_draft(unit, month_of(night)).current


def test_a_later_draft_is_solved_again_only_when_an_earlier_one_comes_to_clash(
    unit, both_drafted, slot_of, hand_over
):
    guard, night = both_drafted
    first = duties_of(guard.draft, date=june(15), post=unit.guard)[0]
    holder = next(person for person in unit.soldiers if person.pk == first.person_id)
    [on_nights] = duties_of(night.draft, date=june(15))
    solving.solve_in_turn(window=guard.window)
    assert fresh(night).draft == night.draft

    taker = next(person for person in unit.soldiers if person.pk == on_nights.person_id)
    hand_over(slot_of(guard, holder, 15), taker)
    run_jobs()
    assert duties_of(fresh(night).draft, date=june(15))[0].person_id != taker.pk


def test_a_draft_with_gaps_is_solved_again_only_when_a_duty_elsewhere_goes(unit, night):
    lone = unit.soldiers[0]
    Roster.objects.filter(posts=unit.guard).update(only_named=True)
    Membership.objects.create(roster=unit.guard.roster, person=lone)
    Post.objects.update(on_working_days=0, on_red_days=0)
    unit.guard.dates.create(date=june(10), demand=2)
    night.dates.create(date=june(21), demand=1)
    parade = ImposedDuty.objects.create(person=lone, name="Parade", date=june(10))
    guard = factories.open_month(unit)
    Month.objects.filter(pk=guard.pk).update(leaves_gaps=True)
    draft_id = factories.solve_month(unit, guard).draft_id
    publish_by_hand(unit, month_of(night), [(21, night, lone)])
    assert fresh(guard).draft_id == draft_id

    parade.delete()
    solving.solve_in_turn(window=guard.window)
    run_jobs()
    assert [duty.date for duty in duties_of(fresh(guard).draft)] == [june(10)]


def test_what_is_published_binds_a_roster_that_comes_first(unit, night):
    guard = factories.draft_rotation(unit, factories.open_month(unit))
    nights = draft_by_hand(month_of(night), [(1, night, unit.soldiers[0])])
    factories.publish_draft(unit, nights)
    with pytest.raises(ValidationError, match="Already rostered on that day"):
        factories.publish_draft(unit, guard)


def test_two_keepers_publishing_at_once_cannot_both_take_one_soldier(transactional_db, travel):
    unit = factories.small_unit()
    night = add_roster("Night", starts_at=time(18), hours=14)
    factories.open_month(unit)
    drafted = [
        draft_by_hand(month_of(unit.guard), [(10, unit.guard, unit.soldiers[0])]),
        draft_by_hand(month_of(night), [(11, night, unit.soldiers[0])]),
    ]

    def publishing(month):
        return lambda: publish.publish_draft(
            month=month, draft_id=month.draft_id, actor=unit.sergeant
        )

    assert race(*map(publishing, drafted)) == 1
    assert Assignment.objects.published().count() == 1


def test_an_absence_repairs_every_roster_that_it_touches(unit, both_published):
    guard, night = both_published
    in_both = {d.person_id for d in duties_of(guard.current)}
    in_both &= {d.person_id for d in duties_of(night.current)}
    ill = next(person for person in unit.soldiers if person.pk in in_both)
    record_absence(unit, ill, june(1), june(30))
    for month in both_published:
        run_jobs()
        factories.publish_draft(unit, month)
    assert not Assignment.objects.published().filter(person=ill).exists()
    assert short_rests() == []


def test_each_roster_keeps_its_own_tally(unit, both_published):
    everyone = {person.pk for person in unit.soldiers}
    for month, duties in zip(both_published, (60, 30), strict=True):
        own = accounts(Period(roster_id=month.roster_id), everyone).values()
        assert sum(account.served.duties for account in own) == duties
        assert sum(account.share.duties for account in own) == pytest.approx(duties)


def test_a_member_of_one_colour_serves_and_owes_nothing_on_the_other(unit):
    weekender = unit.soldiers[3]
    Membership.objects.create(roster=unit.guard.roster, person=weekender, part=Part.RED_ONLY)
    month = factories.publish_draft(unit, factories.solve_month(unit, factories.open_month(unit)))
    days = [duty.date for duty in duties_of(month.current, person=weekender)]
    assert days
    assert all(day.weekday() >= 5 for day in days)
    assert accounts(Period(), {weekender.pk})[weekender.pk].share.black == pytest.approx(0)


def test_only_a_rosters_own_keepers_hear_of_its_draft(unit, night):
    other = add_person("Other", 3, "3S", is_sergeant=True, is_soldier=False)
    Keeper.objects.create(person=other).rosters.add(night.roster)
    factories.solve_month(unit, factories.open_month(unit))
    told = other.notices.filter(kind=Notice.Kind.TO_REVIEW)
    assert [notice.month for notice in told] == [month_of(night)]
    assert len({pk for notice in unit.sergeant.notices.all() for pk in month_ids_of(notice)}) == 2


def test_a_queue_carries_on_from_the_month_before(unit):
    post = add_roster("Officer", rules={"method": "queue", "rest_days": 2})
    Roster.objects.filter(posts=unit.guard).update(retired_from=june(1))
    for first_day in (june(1), june(1).replace(month=7)):
        month = factories.solve_month(unit, factories.open_month(unit, first_day))
        factories.publish_draft(unit, month)
    black = [
        d for d in Assignment.objects.filter(post=post).order_by("date") if d.date.weekday() < 5
    ]
    assert {duty.person_id for duty in black[:18]} == {person.pk for person in unit.soldiers}
    assert {duty.person_id for duty in black[18:36]} == {person.pk for person in unit.soldiers}
