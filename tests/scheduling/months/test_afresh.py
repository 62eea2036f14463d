from collections import Counter

import pytest
from django.forms import model_to_dict

from scheduling.models import Keeper, Membership, Notice, Post, Run, Version
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import cover_of, cover_to_come
from scheduling.roster.periods import Period
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from scheduling.tally.queries import accounts
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import add_person, days_of, fresh, june, record_absence, run_jobs
from tests.several_rosters import add_roster

MONTH, AFRESH = "/months/2027-06/", "/months/2027-06/afresh/"


def demand(post, places):
    return {f"on_working_days_{post.pk}": places, f"on_red_days_{post.pk}": places}


def rules(month, **changes):
    fields = model_to_dict(fresh(month).rules) | changes
    return {name: value for name, value in fields.items() if value is not None}


def rows_until(month, day):
    past = fresh(month).current.assignments.filter(date__lte=june(day))
    return set(past.values_list("date", "post", "person", "origin", "waiver", "rest_hours"))


@pytest.fixture
def make_afresh(unit, client_of):
    def make(**fields):
        client = client_of(unit.sergeant)
        client.post(AFRESH, fields)
        run_jobs()
        return client.get(MONTH).text

    return make


def test_a_month_published_with_too_few_guards_is_made_afresh(
    unit, collecting, make_afresh, decide
):
    Post.objects.filter(pk=unit.guard.pk).update(on_working_days=1, on_red_days=1)
    month = factories.publish_draft(unit, factories.solve_month(unit, collecting))
    page = make_afresh(**demand(unit.guard, 3))
    assert "it moves 18 people" in page
    assert "Guard, on a working day: 1 → 3" in page
    keep_house()
    assert staffing_of(fresh(month)).demand(unit.guard.pk, june(9)) == 1

    decide(month)
    month = fresh(month)
    assert (month.current.number, month.current.kind) == (2, Version.Kind.AFRESH)
    guards = Counter(duty.person_id for duty in duties_of(month.current, post=unit.guard))
    assert set(guards.values()) == {5}
    assert not cover_to_come(Crew(month)).needs_repair
    assert Notice.objects.filter(kind=Notice.Kind.CHANGED).count() == 18


def test_recruits_share_the_days_to_come_and_the_tally_follows(
    unit, published, travel, make_afresh, decide
):
    travel("2027-06-10 12:00")
    past = rows_until(published, 10)
    recruits = [add_person(f"Recruit{n}", 9000 + n) for n in range(12)]
    make_afresh()
    decide(published)
    assert rows_until(published, 10) == past
    assert all(days_of(published, recruit) for recruit in recruits)
    tally = accounts(Period(), {person.pk for person in unit.soldiers + recruits})
    assert tally[recruits[0].pk].share.duties == pytest.approx(60 * 20 / (18 * 30 + 12 * 20))
    assert max(abs(account.ahead.duties) for account in tally.values()) < 1


def test_new_settings_leave_the_past_as_it_was(unit, published, travel, make_afresh, decide):
    travel("2027-06-10 12:00")
    past = rows_until(published, 10)
    gate = Post.objects.create(name="Gate", on_working_days=1, on_red_days=1)
    make_afresh(**rules(published, rest_days=1), **demand(unit.guard, 1), **demand(gate, 2))
    decide(published)
    record_absence(unit, unit.soldiers[0], june(12), june(30))
    run_jobs()
    decide(published)

    month = fresh(published)
    assert month.current.number == 3
    assert rows_until(month, 10) == past
    cover = cover_of(month.current, since=june(1))
    assert (cover.gaps, cover.has_surplus) == ([], False)
    to_come = month.current.assignments.filter(date=june(11))
    assert sorted(to_come.values_list("post__name", "rest_hours")) == [
        ("Gate", 24),
        ("Gate", 24),
        ("Guard", 24),
        ("Reserve", 24),
    ]


def test_members_change_only_with_the_version(unit, published, make_afresh, decide):
    leaver = unit.soldiers[4]
    assert "S2 Soldier04 leaves the roster" in make_afresh(leaving=[leaver.pk])
    decide(published, "send_back")
    assert not Membership.objects.exists()
    assert fresh(published).earlier_settings == []

    make_afresh(leaving=[leaver.pk])
    decide(published)
    assert days_of(published, leaver) == []
    assert accounts(Period(), {leaver.pk})[leaver.pk].share.duties == 0

    make_afresh(joining=[leaver.pk])
    decide(published)
    assert len(days_of(published, leaver)) >= 4


def test_a_swap_stays(unit, published, make_afresh, decide):
    [given] = duties_of(published.current, person=unit.soldiers[0], date=june(13))
    taker = unit.soldiers[9]
    swaps.enter(month=published, duty=given, taker=taker, returned=None, actor=unit.sergeant)
    make_afresh()
    decide(published)
    month = fresh(published)
    assert month.current.kind == Version.Kind.AFRESH
    assert duties_of(month.current, person=taker, date=june(13))[0].rostered_id == given.person_id


def test_what_waits_follows_an_absence_and_the_days_and_keeps_its_settings(
    unit, published, travel, make_afresh, decide
):
    make_afresh(**demand(unit.guard, 3))
    record_absence(unit, unit.soldiers[0], june(5), june(30))
    run_jobs()
    travel("2027-06-02 12:00")
    keep_house()
    run_jobs()
    decide(published)
    month = fresh(published)
    assert max(days_of(month, unit.soldiers[0])) < 5
    assert [len(duties_of(month.current, post=unit.guard, date=june(n))) for n in (2, 3)] == [2, 3]


def test_discarding_it_brings_back_the_repair_that_it_replaced(
    unit, published, make_afresh, decide
):
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    make_afresh()
    decide(published, "send_back")
    run_jobs()
    assert fresh(published).draft.kind == Version.Kind.REPAIR


def test_settings_that_leave_no_roster_are_explained_and_not_typed_twice(
    unit, published, travel, make_afresh, client_of
):
    travel("2027-06-27 12:00")
    sergeant = client_of(unit.sergeant)
    assert "No roster can meet these rules" in make_afresh(**demand(unit.guard, 9))
    assert sergeant.get(AFRESH).text.count('value="9" min') == 2
    sergeant.post(f"{MONTH}solve/", {"afresh": "", "partly": ""})
    run_jobs()
    assert "12 places stay empty" in sergeant.get(MONTH).text


def test_the_form_sent_twice_solves_once(unit, published, make_afresh):
    make_afresh(**demand(unit.guard, 3))
    draft_id = fresh(published).draft_id
    make_afresh(**demand(unit.guard, 3))
    assert (Run.objects.rostering().count(), fresh(published).draft_id) == (1, draft_id)


def test_bad_figures_and_other_keepers_are_refused(unit, published, sergeant):
    assert "greater than or equal to 0" in sergeant.post(AFRESH, demand(unit.guard, -1)).text
    assert "Check the lists" in sergeant.post(AFRESH, {"leaving": unit.admin.pk}).text
    Keeper.objects.create(person=unit.sergeant).rosters.add(add_roster("Night").roster)
    assert sergeant.post(AFRESH).status_code == 403
    assert not Run.objects.exists()
