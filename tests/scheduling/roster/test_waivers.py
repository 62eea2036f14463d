from datetime import date

import pytest

from people.models import Qualification
from scheduling.edits import services as edits
from scheduling.models import Post
from scheduling.publishing import repairing, solving
from scheduling.roster.stored import duties_of
from scheduling.worker import housekeeping
from tests import factories
from tests.factories import days_of, fresh, june, publish_draft, record_absence, run_jobs


@pytest.fixture
def armed(unit):
    """A qualification that the guard needs, and everyone holds."""
    qualification = Qualification.objects.create(name="Armed")
    qualification.people.set(unit.soldiers)
    Post.objects.filter(pk=unit.guard.pk).update(qualification=qualification)
    return qualification


def test_a_waiver_of_rest_does_not_excuse_a_lost_qualification(
    unit, published, armed, slot_of, hand_over
):
    tired = unit.soldiers[3]
    hand_over(slot_of(published, unit.soldiers[0], 19), tired)
    armed.people.remove(tired)
    housekeeping.keep_house()
    run_jobs()
    assert not duties_of(publish_draft(unit, published).current, person=tired, post=unit.guard)


def test_a_waived_post_leaves_no_gap(unit, published, armed, slot_of, hand_over):
    unarmed = unit.soldiers[11]
    armed.people.remove(unarmed)
    hand_over(slot_of(published, unit.soldiers[0], 13), unarmed)
    assert 13 in days_of(published, unarmed)
    assert not repairing.needs_repair(fresh(published))


@pytest.mark.parametrize("pinned", [False, True])
def test_a_repair_lives_with_a_waiver_given_in_the_next_month(
    unit, published, slot_of, hand_over, pinned
):
    july, tired = (
        factories.publish_rotation(unit, factories.open_month(unit, date(2027, 7, 1))),
        unit.soldiers[15],
    )
    slot = slot_of(published, tired, 30)
    edits.set_pinned(slot=slot, base_id=slot.version.pk, pinned=pinned, actor=unit.sergeant)
    hand_over(slot_of(july, unit.soldiers[0], 1), tired)
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    run_jobs()
    assert 30 in days_of(publish_draft(unit, published), tired)


def test_a_draft_with_pins_that_clash_under_a_waiver_solves_again(
    unit, collecting, slot_of, hand_over
):
    month, tired = factories.draft_rotation(unit, collecting), unit.soldiers[9]
    hand_over(slot_of(month, unit.soldiers[0], 7), tired)
    hand_over(slot_of(month, unit.soldiers[3], 8), tired)
    solving.start_solve(month=month, actor=unit.sergeant)
    run_jobs()
    assert {7, 8} <= set(days_of(publish_draft(unit, month), tired))


def test_closing_a_day_releases_even_a_pinned_and_waived_duty(
    unit, published, slot_of, hand_over, set_demand
):
    hand_over(slot_of(published, unit.soldiers[0], 19), unit.soldiers[3])
    set_demand(unit.guard, june(19), 0)
    run_jobs()
    assert not duties_of(publish_draft(unit, published).current, date=june(19), post=unit.guard)
