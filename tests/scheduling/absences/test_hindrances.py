"""Weekly unavailability, imposed duties and duties next to leave, with the real solver.

In the published rotation, Soldier00 guards on the 1st, 7th, 13th, 19th and 25th of June, and on
1 July. Soldier15 guards on the 6th, 12th, 18th, 24th and 30th.
"""

from calendar import FRIDAY, SATURDAY, SUNDAY, THURSDAY, TUESDAY
from datetime import date

import pytest

from people.models import AuditEntry
from scheduling.models import ImposedDuty, Post, Rules, WeeklyUnavailability
from tests import factories
from tests.factories import days_of, fresh, june, logged_in, run_jobs
from tests.scheduling.absences.pages import (
    absence,
    approve_repair,
    drafted_days,
    served_by,
    share_of,
    tally_of,
)

JULY = date(2027, 7, 1)
WEEKLY, IMPOSED = "/absences/weekly/new/", "/absences/imposed/new/"


@pytest.fixture
def admin(unit, client_of):
    return client_of(unit.admin)


def weekly(person, *weekdays, first_day=factories.JUNE, **fields):
    return {"person": person.pk, "weekdays": weekdays, "first_day": first_day, **fields}


def imposed(person, day, starts_at="08:00", hours=4, rest_hours=24):
    timing = {"starts_at": starts_at, "hours": hours, "rest_hours": rest_hours}
    return {"person": person.pk, "name": "Parade", "date": day, **timing}


def test_class_nights_are_kept_free_and_only_the_admin_lowers_a_share(
    unit, collecting, admin, client_of
):
    student, excused, plain = unit.soldiers[:3]
    nights = (TUESDAY, THURSDAY)
    client_of(unit.sergeant).post(WEEKLY, weekly(student, *nights, lowers_share="on"))
    admin.post(WEEKLY, weekly(excused, *nights, lowers_share="on"))
    month = factories.solve_month(unit, collecting)
    for person in (student, excused):
        assert {day.weekday() for day in drafted_days(month, person)}.isdisjoint(nights)
    month = factories.publish_draft(unit, month)
    assert share_of(month, student) == pytest.approx(share_of(month, plain), abs=0.01)
    assert share_of(month, excused) < 0.8 * share_of(month, plain)
    assert "Tuesday, Thursday" in admin.get("/absences/weekly/").text
    assert "Tuesday, Thursday" in AuditEntry.objects.filter(area="absences").first().detail


def test_a_weekly_unavailability_repairs_each_month_within_its_dates(unit, published, july, admin):
    soldier = unit.soldiers[0]
    fields = weekly(soldier, THURSDAY, FRIDAY, SUNDAY, first_day=june(20), last_day=JULY)
    page = admin.post(WEEKLY, fields, follow=True).text
    assert "See the repair for June 2027" in page
    assert "See the repair for July 2027" in page
    assert {13, 25}.intersection(days_of(approve_repair(unit, published), soldier)) == {13}
    assert {1, 25}.intersection(days_of(approve_repair(unit, july), soldier)) == {25}


def test_a_weekly_unavailability_typed_over_the_past_leaves_it_alone(unit, published, july, travel):
    travel("2027-07-01 12:00")
    soldier, before = unit.soldiers[0], tally_of(published)
    admin = logged_in(unit.admin)
    fields = weekly(soldier, *range(7), last_day=JULY, lowers_share="on")
    assert admin.post(WEEKLY, fields).status_code == 302
    run_jobs()
    assert tally_of(published) == before
    assert served_by(july, soldier) == len(days_of(july, soldier))
    assert fresh(july).draft is None


def test_an_imposed_duty_earns_its_rest_across_a_months_end(unit, published, july, admin):
    soldier, before = unit.soldiers[0], tally_of(published)
    admin.post(IMPOSED, imposed(soldier, june(30)))
    assert 1 not in days_of(approve_repair(unit, july), soldier)
    assert fresh(published).draft is None
    assert tally_of(published) == before


def test_a_duty_that_leaves_no_rest_before_an_imposed_one_is_repaired(unit, published, admin):
    soldier = unit.soldiers[15]
    admin.post(IMPOSED, imposed(soldier, date(2027, 7, 2)))
    assert 30 not in days_of(approve_repair(unit, published), soldier)


def test_removing_an_imposed_duty_withdraws_its_repair(unit, published, admin):
    admin.post(IMPOSED, imposed(unit.soldiers[0], june(13)))
    run_jobs()
    assert fresh(published).draft
    address = f"/absences/imposed/{ImposedDuty.objects.get().pk}/remove/"
    assert [admin.post(address).status_code for _ in range(2)] == [302, 302]
    assert fresh(published).draft is None


def test_an_imposed_duty_that_is_rested_from_in_time_needs_no_repair(unit, published, admin):
    admin.post(IMPOSED, imposed(unit.soldiers[0], june(12), "05:00"))
    run_jobs()
    assert ImposedDuty.objects.exists()
    assert fresh(published).draft is None


def test_a_second_imposed_duty_on_one_day_is_refused_by_name(unit, admin):
    soldier = unit.soldiers[0]
    for day in (3, 4):
        admin.post(IMPOSED, imposed(soldier, june(day)))
    moved = f"/absences/imposed/{ImposedDuty.objects.last().pk}/"
    for address in (IMPOSED, moved):
        assert "on this day already" in admin.post(address, imposed(soldier, june(3), "15:00")).text


def test_bad_weekly_input_is_refused_with_its_cause(unit, admin):
    soldier = unit.soldiers[0]
    assert "required" in admin.post(WEEKLY, weekly(soldier)).text
    assert "valid choice" in admin.post(WEEKLY, weekly(soldier, 7)).text
    backwards = weekly(soldier, SATURDAY, first_day=june(9), last_day=june(8))
    assert "cannot come before" in admin.post(WEEKLY, backwards).text
    assert not WeeklyUnavailability.objects.exists()


@pytest.mark.parametrize(
    ("setting", "kept"), [("off", {13, 19}), ("before", {19}), ("both", set())]
)
def test_no_duty_runs_into_leave(unit, published, admin, setting, kept):
    Rules.objects.update(around_absences=setting)
    soldier = unit.soldiers[0]
    admin.post("/absences/new/", absence(soldier, june(14), june(18)))
    if setting != "off":
        approve_repair(unit, published)
    assert {13, 19}.intersection(days_of(published, soldier)) == kept
    assert not fresh(published).runs.active().exists()


def test_leave_frees_its_eve_and_its_morrow_in_other_months(unit, published, july, admin):
    Rules.objects.update(around_absences="both")
    leaving, returning = unit.soldiers[15], unit.soldiers[0]
    admin.post("/absences/new/", absence(leaving, JULY, date(2027, 7, 2)))
    admin.post("/absences/new/", absence(returning, june(29), june(30)))
    assert 30 not in days_of(approve_repair(unit, published), leaving)
    assert 1 not in days_of(approve_repair(unit, july), returning)


def test_a_duty_that_ends_by_midnight_does_not_run_into_leave(unit, admin):
    Rules.objects.update(around_absences="before")
    Post.objects.update(hours=15)
    month = factories.publish_rotation(unit, factories.open_month(unit))
    admin.post("/absences/new/", absence(unit.soldiers[0], june(14), june(18)))
    run_jobs()
    assert fresh(month).draft is None


@pytest.mark.parametrize(("setting", "is_given"), [("off", True), ("before", False)])
def test_a_first_roster_gives_no_wanted_day_that_runs_into_leave(
    unit, collecting, admin, setting, is_given
):
    Rules.objects.update(around_absences=setting)
    soldier = unit.soldiers[0]
    collecting.window.wishes.create(person=soldier, date=june(30), kind="wanted")
    admin.post("/absences/new/", absence(soldier, JULY, date(2027, 7, 9)))
    month = factories.solve_month(unit, fresh(collecting))
    assert (june(30) in drafted_days(month, soldier)) == is_given


def test_a_lowered_share_comes_back_for_the_days_to_come(unit, published, travel):
    soldier, before = unit.soldiers[0], tally_of(published)
    fields = weekly(soldier, TUESDAY, THURSDAY, lowers_share="on")

    def record_and_remove(removed_at):
        logged_in(unit.admin).post(WEEKLY, fields)
        lowered = share_of(published, soldier)
        travel(removed_at)
        address = f"/absences/weekly/{WeeklyUnavailability.objects.get().pk}/remove/"
        logged_in(unit.admin).post(address)
        return lowered

    record_and_remove("2027-05-21 12:00")
    assert tally_of(published) == before
    whole = share_of(published, soldier)
    assert record_and_remove("2027-06-16 12:00") < share_of(published, soldier) < whole
