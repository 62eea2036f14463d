from scheduling.models import Post, Run, Stage
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs

OVERVIEW = "/months/2027-06/"


def test_publishing_cancels_a_solve_of_the_roster_that_it_replaces(
    unit, published, client_of, slot_of, hand_over
):
    client_of(unit.sergeant).post(f"{OVERVIEW}solve/")
    assert Run.objects.get().state == Run.State.QUEUED
    hand_over(slot_of(published, unit.soldiers[0], 13), unit.soldiers[9])
    assert Run.objects.get().state == Run.State.CANCELLED


def test_a_draft_that_the_sergeant_has_not_seen_is_not_published(unit, collecting, client_of):
    seen = factories.draft_rotation(unit, collecting).draft_id
    factories.draft_rotation(unit, collecting)
    page = client_of(unit.sergeant).post(f"{OVERVIEW}publish/", {"draft": seen}, follow=True)
    assert "has changed since you opened this page" in page.text
    assert fresh(collecting).stage == Stage.REVIEW


def test_a_month_that_collects_wishes_is_not_solved(unit, collecting, client_of):
    page = client_of(unit.sergeant).post(f"{OVERVIEW}solve/", follow=True)
    assert "Only a closed month" in page.text
    assert not Run.objects.rostering().exists()


def test_a_month_that_is_over_is_not_repaired(unit, published, travel, client_of):
    travel("2027-06-30 12:00")  # Its last duty has begun.
    page = client_of(unit.sergeant).post(f"{OVERVIEW}solve/", follow=True)
    assert "Only the days to come" in page.text
    assert not Run.objects.rostering().exists()


def test_a_month_sent_back_keeps_its_note_until_someone_solves_it(unit, drafted, client_of):
    client_of(unit.sergeant).post(
        f"{OVERVIEW}send-back/", {"draft": drafted.draft_id, "note": "Leave is missing"}
    )
    record_absence(unit, unit.soldiers[0], june(1), june(10))
    assert fresh(drafted).stage == Stage.CLOSED
    assert "Leave is missing" in client_of(unit.admin).get(OVERVIEW).text


def test_a_month_left_without_posts_loses_its_draft_and_blocks_nothing(unit, drafted):
    Post.objects.update(retired_from="2027-01-01")
    record_absence(unit, unit.soldiers[0], june(1), june(10))
    assert fresh(drafted).stage == Stage.CLOSED


def test_a_repair_that_changes_nothing_asks_for_no_approval(unit, published, client_of):
    client_of(unit.sergeant).post(f"{OVERVIEW}solve/")
    run_jobs()
    assert Run.objects.get().state == Run.State.DONE
    assert fresh(published).draft is None
