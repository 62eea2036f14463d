"""Promotions, qualifications and leaving take effect on their day, and leave the past alone.

In the published rotation, Soldier00 guards on the 1st, 7th, 13th, 19th and 25th of June, and on
1 July. Duties start at 09:00.
"""

from datetime import date

import pytest

from people.models import Absence, AuditEntry, Person, Qualification, Rank, RankHeld
from people.personnel.history import History
from people.personnel.services import follow_the_date
from scheduling.models import Post, Swap
from scheduling.roster.crew import Crew
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from tests import factories
from tests.factories import days_of, fresh, june, logged_in, run_jobs
from tests.scheduling.absences.pages import (
    answer,
    approve_repair,
    drafted_days,
    served_by,
    share_of,
    tally_of,
)

JULY = date(2027, 7, 1)


def rank(code):
    return Rank.objects.get(code=code)


def record_of(person, **changes):
    """The person's form as the browser would send it back."""
    person = Person.objects.get(pk=person.pk)
    names = ("full_name", "war_name", "service_number", "seniority", "promoted_on", "joined_on")
    fields = {name: getattr(person, name) or "" for name in names}
    held = [each.pk for each in person.qualifications.all()]
    return fields | {"rank": person.rank_id, "is_soldier": True, "qualifications": held} | changes


def send(unit, person, page, fields=None, *, asked_about=None):
    """Post as the admin. It must ask about `asked_about`, which is agreed to, or about nothing."""
    admin, address = logged_in(unit.admin), f"/people/{person.pk}/{page}"
    response = admin.post(address, fields or {})
    if asked_about:
        assert asked_about in response.text
        response = answer(admin, response, address, fields)
    assert response.status_code == 302, response.context["form"].errors
    person.refresh_from_db()


def name_on(person, day):
    return str(History().on(Person.objects.get(pk=person.pk), day))


@pytest.fixture
def soldier(unit):
    return unit.soldiers[0]


@pytest.fixture
def _privates_only(unit):
    for post in (unit.guard, unit.reserve):
        post.ranks.add(rank("S2"))


@pytest.fixture
def driver(unit):
    """Everyone is one, and the guard takes only drivers."""
    qualification = Qualification.objects.create(name="Driver")
    qualification.people.add(*unit.soldiers)
    Post.objects.filter(pk=unit.guard.pk).update(qualification=qualification)
    return qualification


@pytest.mark.usefixtures("_privates_only")
def test_a_promotion_saved_ahead_waits_for_its_date(unit, published, soldier, travel):
    july = factories.publish_rotation(unit, factories.open_month(unit, JULY))
    travel("2027-06-10 12:00")
    before, fields = tally_of(published), record_of(soldier, rank=rank("CB").pk, promoted_on=JULY)
    for _ in range(2):
        send(unit, soldier, "", fields)
    assert AuditEntry.objects.filter(area="people").count() == 1
    assert str(soldier) == "S2 Soldier00"
    assert days_of(approve_repair(unit, july), soldier) == []
    assert share_of(july, soldier) == 0
    assert (fresh(published).draft, tally_of(published)) == (None, before)

    travel("2027-07-01 00:01")
    follow_the_date()
    soldier.refresh_from_db()
    assert (str(soldier), soldier.promoted_on) == ("CB Soldier00", JULY)
    assert name_on(soldier, june(30)) == "S2 Soldier00"
    grid = logged_in(unit.sergeant).get("/months/2027-06/grid/").text
    assert "S2 Soldier00" in grid
    assert "Cannot serve" not in logged_in(unit.sergeant).get("/days/2027-06-25/").text


def test_seniority_follows_on_the_date(unit, collecting):
    junior, july = unit.soldiers[-1], factories.open_month(unit, JULY)
    send(unit, junior, "promotion/", {"rank": rank("S1").pk, "day": JULY})
    assert Crew(collecting).people[-1] == junior
    assert Crew(july).people[0] == junior


def test_a_promotion_in_mid_month_moves_someone_out_of_a_roster(unit, collecting, soldier):
    unit.guard.roster.ranks.add(rank("S2"))
    send(unit, soldier, "promotion/", {"rank": rank("CB").pk, "day": june(16)})
    month = factories.solve_month(unit, collecting)
    assert max(drafted_days(month, soldier)) < june(16)
    month = factories.publish_draft(unit, month)
    assert share_of(month, soldier) == pytest.approx(share_of(month, unit.soldiers[1]) / 2, rel=0.1)


def test_a_qualification_gained_in_mid_month_opens_its_post_from_then(
    unit, collecting, soldier, driver
):
    driver.people.remove(soldier)
    fields = {"qualification": driver.pk, "is_held": "yes", "day": june(16)}
    send(unit, soldier, "qualification/", fields)
    assert not soldier.qualifications.exists()
    month = factories.publish_draft(unit, factories.solve_month(unit, collecting))
    guards = duties_of(month.current, person=soldier, post=unit.guard)
    assert min(duty.date for duty in guards) >= june(16)
    assert share_of(month, soldier) < 0.7 * share_of(month, unit.soldiers[1])


def test_a_lost_qualification_takes_only_later_duties_and_can_be_taken_back(
    unit, driver, published, soldier, travel
):
    travel("2027-06-10 12:00")
    before = tally_of(published)
    fields = {"qualification": driver.pk, "is_held": "no", "day": june(15)}
    send(unit, soldier, "qualification/", fields, asked_about="others: 06/19/2027, 06/25/2027.")
    run_jobs()
    guards = duties_of(fresh(published).draft, person=soldier, post=unit.guard)
    assert {duty.date.day for duty in guards} == {1, 7, 13}

    send(unit, soldier, f"qualification/{soldier.qualifications_held.last().pk}/remove/")
    assert (fresh(published).draft, tally_of(published)) == (None, before)


def test_a_qualification_unticked_on_the_form_is_lost_from_today(
    unit, driver, published, soldier, travel
):
    travel("2027-06-10 12:00")
    send(unit, soldier, "", record_of(soldier, qualifications=[]))
    assert served_by(approve_repair(unit, published), soldier) == 2
    assert 1 < share_of(published, soldier) < 2
    assert History().qualifications_on(soldier.pk, set(), june(9)) == {driver.pk}


def test_a_promotion_dated_behind_asks_before_it_changes_old_papers(
    unit, published, soldier, travel
):
    travel("2027-06-10 12:00")
    fields = {"rank": rank("S1").pk, "day": june(5)}
    send(unit, soldier, "promotion/", fields, asked_about="another rank: 06/07/2027.")
    send(unit, soldier, "promotion/", fields)
    assert [name_on(soldier, june(day)) for day in (4, 5)] == ["S2 Soldier00", "S1 Soldier00"]
    assert str(soldier) == "S1 Soldier00"

    removal = f"promotion/{RankHeld.objects.last().pk}/remove/"
    send(unit, soldier, removal, asked_about="another rank")
    assert (str(soldier), soldier.seniority) == ("S2 Soldier00", 1)


def test_a_planned_promotion_outlasts_other_edits(unit, soldier, travel):
    send(unit, soldier, "promotion/", {"rank": rank("S1").pk, "day": JULY})
    send(unit, soldier, "", record_of(soldier, seniority=7))
    follow_the_date()
    assert Person.objects.get(pk=soldier.pk).seniority == 7
    assert name_on(soldier, JULY) == "S1 Soldier00"


def test_a_known_leaving_date_frees_later_duties_and_ends_the_login_on_it(
    unit, published, soldier, travel
):
    travel("2027-06-10 12:00")
    send(unit, soldier, "leaving/", {"day": june(15)}, asked_about="06/19/2027, 06/25/2027.")
    assert days_of(approve_repair(unit, published), soldier) == [1, 7, 13]
    before = tally_of(published)
    for moment, is_active in (("06-14 23:59", True), ("06-15 00:00", False)):
        travel(f"2027-{moment}")
        follow_the_date()
        assert Person.objects.get(pk=soldier.pk).is_active == is_active
    send(unit, unit.soldiers[1], "", record_of(unit.soldiers[1]))
    assert tally_of(published) == before


def test_leaving_can_be_called_off_or_corrected(unit, published, soldier, travel):
    travel("2027-06-10 12:00")
    before = tally_of(published)
    send(unit, soldier, "leaving/", {"day": june(15)}, asked_about="go to others")
    send(unit, soldier, "active/", {"activate": ""})
    assert (soldier.leaves_on, tally_of(published)) == (None, before)

    send(unit, soldier, "leaving/", {"day": june(5)}, asked_about="leave the tally: 06/07/2027.")
    assert (soldier.is_active, served_by(published, soldier)) == (False, 1)
    send(unit, soldier, "leaving/", {"day": date(2027, 7, 5)}, asked_about="as served again")
    assert (soldier.is_active, tally_of(published)) == (True, before)


def test_the_only_admin_cannot_be_set_to_leave(unit):
    page = logged_in(unit.admin).post(f"/people/{unit.admin.pk}/leaving/", {"day": JULY})
    assert "The unit needs an admin" in page.text
    assert Person.objects.get(pk=unit.admin.pk).leaves_on is None


def test_a_clock_that_leaps_ahead_and_back_changes_nobody(unit, soldier, travel):
    send(unit, soldier, "promotion/", {"rank": rank("S1").pk, "day": june(5)})
    send(unit, soldier, "leaving/", {"day": june(15)})
    before = Person.objects.values().get(pk=soldier.pk)
    for moment, is_as_before in (("2027-06-20 12:00", False), ("2027-05-20 12:01", True)):
        travel(moment)
        follow_the_date()
        assert (Person.objects.values().get(pk=soldier.pk) == before) == is_as_before


def test_deactivating_asks_first_and_leaves_the_duty_under_way(unit, published, soldier, travel):
    travel("2027-06-07 15:00")
    [duty] = duties_of(published.current, person=soldier, date=june(13))
    swap = swaps.ask(month=published, duty=duty, taker=unit.soldiers[9], returned=None)
    before = tally_of(published)
    asked = logged_in(unit.admin).post(f"/people/{soldier.pk}/active/").text
    assert "go to others: 06/13/2027, 06/19/2027, 06/25/2027." in asked
    assert "asked for 06/13/2027 is cancelled" in asked
    assert Person.objects.get(pk=soldier.pk).is_active
    assert Swap.objects.pending().get() == swap

    send(unit, soldier, "active/", asked_about="go to others")
    assert (soldier.is_active, served_by(published, soldier)) == (False, 2)
    travel("2027-06-08 08:00")
    send(unit, soldier, "active/", {"activate": ""})
    assert (tally_of(published), Absence.objects.count()) == (before, 0)


def test_the_tally_follows_at_once_when_soldier_is_unticked(unit, published, soldier, travel):
    travel("2027-06-07 15:00")
    send(unit, soldier, "", record_of(soldier, is_soldier=""))
    assert served_by(published, soldier) == 2
    assert share_of(published, soldier) < 1
    assert days_of(approve_repair(unit, published), soldier) == [1, 7]


def test_the_tally_follows_available_from_even_in_a_month_that_is_over(
    unit, published, soldier, travel
):
    travel("2027-07-10 12:00")
    before = tally_of(published)
    send(unit, soldier, "", record_of(soldier, joined_on=june(10)), asked_about="leave the tally")
    assert served_by(published, soldier) == 3
    send(unit, soldier, "", record_of(soldier, joined_on=""), asked_about="as served again")
    assert tally_of(published) == before


def bulletin_of(unit, day):
    """It names the next day's guard."""
    page = logged_in(unit.sergeant).get("/print/", {"day": day})
    return page.context["bulletin"].splitlines()[:-1]


def test_an_old_bulletin_keeps_the_old_rank(unit, published, soldier, travel):
    travel("2027-06-10 12:00")
    before = bulletin_of(unit, june(6))
    send(unit, unit.soldiers[1], "promotion/", {"rank": rank("S1").pk, "day": june(10)})
    assert bulletin_of(unit, june(6)) == before
    assert "• S1 Soldier01 · 7001" in bulletin_of(unit, june(12))


def test_ticking_many_people_dates_their_qualification(unit, soldier, driver):
    fields = {"qualification": "Driver", "takes_away": "on", "qualified_from": june(15)}
    logged_in(unit.admin).post("/people/several/", fields | {"person": soldier.pk})
    held = [History().qualifications_on(soldier.pk, {driver.pk}, june(day)) for day in (14, 15)]
    assert held == [{driver.pk}, set()]
