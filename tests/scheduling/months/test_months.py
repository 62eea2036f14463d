from functools import partial

import pytest
from django.core.exceptions import ValidationError

from people.models import Rank
from preferences.models import Wish
from scheduling.edits import services as edits
from scheduling.models import Assignment, Notice, Post, Run, Stage, Version
from scheduling.models.version import FrozenRosterError
from scheduling.months import services as months
from scheduling.publishing import publish as publishing
from scheduling.publishing import refreshing
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of
from scheduling.runs import services as runs
from scheduling.worker import jobs
from tests import factories
from tests.factories import fresh, june, run_jobs
from tests.racing import race

OVERVIEW = "/months/2027-06/"


@pytest.fixture
def wish(unit, collecting):
    return Wish.objects.create(
        window=collecting.window, person=unit.soldiers[0], date=june(9), kind="wanted"
    )


def test_a_month_goes_from_wishes_to_publication(unit, collecting, wish):
    months.close_month(month=collecting, actor=unit.admin)
    assert fresh(collecting).stage == Stage.SOLVING
    run_jobs()
    assert fresh(collecting).stage == Stage.REVIEW
    assert unit.sergeant.notices.get().kind == Notice.Kind.TO_REVIEW
    month = factories.publish_draft(unit, collecting)
    assert (month.stage, month.current.number) == (Stage.PUBLISHED, 1)
    assert 9 in factories.days_of(month, wish.person)
    assert Notice.objects.filter(kind=Notice.Kind.PUBLISHED).count() == len(unit.soldiers)


def test_soldiers_never_see_a_draft(unit, drafted, client_of):
    client = client_of(unit.soldiers[0])
    for address in (f"{OVERVIEW}roster/", f"{OVERVIEW}statistics/", "/days/2027-06-09/"):
        assert "No roster is published" in client.get(address).text
    assert "None ahead" in client.get("/").text


def test_reopening_keeps_the_wishes_and_drops_the_draft(unit, collecting, wish, travel):
    factories.solve_month(unit, collecting)
    travel("2027-05-28 12:00")
    months.reopen_month(month=collecting, actor=unit.admin)
    month = fresh(collecting)
    assert month.window.accepts_wishes
    assert list(month.window.wishes.all()) == [wish]
    assert not Version.objects.exists()


def test_the_admin_reads_why_a_draft_was_sent_back(unit, drafted, client_of):
    client_of(unit.sergeant).post(
        f"{OVERVIEW}send-back/", {"draft": drafted.draft_id, "note": "<b>Too</b> hard"}
    )
    assert fresh(drafted).stage == Stage.CLOSED
    assert "&lt;b&gt;Too&lt;/b&gt; hard" in client_of(unit.admin).get(OVERVIEW).text


def test_a_month_without_posts_stays_open(unit, collecting):
    Post.objects.all().delete()
    with pytest.raises(ValidationError, match="post"):
        months.close_month(month=collecting, actor=unit.admin)
    assert fresh(collecting).stage == Stage.COLLECTING


@pytest.mark.parametrize(
    ("guards", "damage", "message"),
    [
        (12, {}, "No roster"),
        (2, {"time_limit": 0}, "Time ran out"),
        (2, {"problem": "{"}, "because of a fault"),
    ],
)
def test_no_roster_a_time_out_and_a_crash_read_differently(
    unit, collecting, wish, client_of, guards, damage, message
):
    Post.objects.filter(pk=unit.guard.pk).update(on_working_days=guards)
    run = months.close_month(month=collecting, actor=unit.admin)
    Run.objects.filter(pk=run.pk).update(**damage)
    run_jobs()
    assert message in client_of(unit.admin).get(OVERVIEW).text
    assert fresh(collecting).stage == Stage.CLOSED
    assert list(Wish.objects.all()) == [wish]


def test_a_cancelled_run_stores_nothing(unit, collecting, client_of):
    run = months.close_month(month=collecting, actor=unit.admin)
    client_of(unit.admin).post(f"{OVERVIEW}stop/")
    jobs.execute(run.pk)
    assert fresh(collecting).stage == Stage.CLOSED


def test_asking_for_the_best_so_far_stops_the_search_but_keeps_its_result(
    unit, collecting, client_of
):
    run = runs.claim(months.close_month(month=collecting, actor=unit.admin).pk)
    assert runs.beat(run, {"has_roster": True})
    assert "Use the best so far" in client_of(unit.admin).get(f"{OVERVIEW}progress/").text
    client_of(unit.admin).post(f"{OVERVIEW}stop/", {"keep_best": ""})
    assert not runs.beat(run, {})
    assert runs.finish(run, Run.State.DONE, {})


def test_leave_entered_after_closing_solves_the_month_again(unit, drafted):
    soldier = unit.soldiers[0]
    factories.record_absence(unit, soldier, june(1), june(30))
    with pytest.raises(ValidationError, match="changed"):
        publishing.publish_draft(month=drafted, draft_id=drafted.draft_id, actor=unit.sergeant)
    run_jobs()
    assert factories.days_of(factories.publish_draft(unit, drafted), soldier) == []


def test_a_draft_that_no_longer_meets_demand_is_not_published(unit, drafted):
    Post.objects.filter(pk=unit.guard.pk).update(on_working_days=3)
    with pytest.raises(ValidationError, match="Solve it again"):
        factories.publish_draft(unit, drafted)


def test_a_published_month_keeps_its_demand(unit, published):
    Post.objects.filter(pk=unit.guard.pk).update(on_working_days=9)
    assert staffing_of(published).demand(unit.guard.pk, june(1)) == 2


def test_stored_assignments_refuse_to_change(published):
    assignment = Assignment.objects.first()
    for attempt in (
        assignment.save,
        assignment.delete,
        Assignment.objects.all().delete,
        partial(Assignment.objects.update, pinned=True),
    ):
        with pytest.raises(FrozenRosterError):
            attempt()


def test_breaches_with_no_other_way_are_shown_and_published(unit, collecting, client_of):
    Post.objects.filter(pk=unit.guard.pk).update(on_red_days=4)  # 40 weekend places, 36 allowed
    collecting.rules.weekend_caps = "if_possible"
    collecting.rules.save()
    month = factories.solve_month(unit, collecting)
    page = client_of(unit.sergeant).get(f"{OVERVIEW}grid/").text
    assert page.count("More weekend days than the limit of 2.") in range(1, 5)
    excused = {duty.person_id for duty in duties_of(month.draft) if duty.waiver}
    assert excused <= {soldier.pk for soldier in unit.soldiers[-4:]}
    assert factories.publish_draft(unit, month).current.number == 1


@pytest.mark.django_db(transaction=True)
def test_closing_and_publishing_twice_at_once_happen_once(unit, collecting):
    assert race(*[partial(months.close_month, month=collecting, actor=unit.admin)] * 2) == 1
    run_jobs()
    publish = partial(
        publishing.publish_draft,
        month=collecting,
        draft_id=fresh(collecting).draft_id,
        actor=unit.sergeant,
    )
    assert race(publish, publish) == 1
    assert Run.objects.rostering().count() == Version.objects.count() == 1


def test_an_unrelated_change_spares_a_hand_edited_draft(unit, drafted, slot_of):
    duty = duties_of(drafted.draft)[0]
    slot = slot_of(drafted, duty.person_id, duty.date.day)
    edits.set_pinned(slot=slot, base_id=drafted.draft_id, pinned=True, actor=unit.sergeant)
    refreshing.refresh_months()
    assert fresh(drafted).stage == Stage.REVIEW


def test_a_draft_that_lacks_a_newcomer_is_not_published(unit, drafted):
    factories.add_person("Newcomer", 9)
    with pytest.raises(ValidationError, match="Solve it again"):
        factories.publish_draft(unit, drafted)


def test_a_month_solved_under_way_starts_with_the_next_duty(unit, travel, client_of):
    travel("2027-06-15 12:00")
    month, tired = factories.open_month(unit), unit.soldiers[0]
    for day in (3, 16):
        month.window.wishes.create(person=tired, date=june(day), kind="wanted")
    factories.solve_month(unit, month)
    client_of(unit.admin).post(f"{OVERVIEW}settings/last-duties/", {f"last_{tired.pk}": june(15)})
    run_jobs()
    month = factories.publish_draft(unit, month)
    assert min(duty.date for duty in duties_of(month.current)) == june(16)
    assert min(factories.days_of(month, tired)) >= 18
    assert sum(
        line.black_share + line.red_share for line in month.tally_lines.all()
    ) == pytest.approx(30)
    for page in ("roster", "wishes", "statistics"):
        assert client_of(tired).get(f"{OVERVIEW}{page}/").status_code == 200


def test_a_promotion_rewrites_no_share_of_a_published_month(unit, collecting):
    unit.guard.ranks.set(Rank.objects.filter(code="S2"))
    month, promoted = factories.publish_rotation(unit, collecting), unit.soldiers[0]
    promoted.rank = Rank.objects.get(code="CB")
    promoted.save()
    refreshing.refresh_months()
    line = month.tally_lines.get(person=promoted)
    assert line.black_share + line.red_share == pytest.approx(60 / 18)
