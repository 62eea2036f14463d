from datetime import date

import pytest

from scheduling.edits.call_ups import on_call_options
from scheduling.models import Origin
from scheduling.roster.duties import KEPT_ON
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.tally.queries import accounts, second_days_owed
from scheduling.viewing.days import office_day_off
from tests import factories
from tests.factories import days_of, fresh, june, record_absence


@pytest.fixture
def cover(unit, published, client_of, travel):
    """Opens the "did not show" page for a guard of today, the 10th, or confirms on it."""
    travel("2027-06-10 09:30")
    client = client_of(unit.sergeant)

    def visit(person, **choice):
        address = f"/days/2027-06-10/{unit.guard.pk}/{person.pk}/cover/"
        if not choice:
            return client.get(address)
        return client.post(address, {"base": fresh(published).current_id, **choice}, follow=True)

    return visit


def test_the_soldier_on_call_takes_the_place_and_the_credit(unit, published, cover, client_of):
    missing, on_call = unit.soldiers[9], unit.soldiers[11]
    assert "Call S2 Soldier11" in cover(missing).text
    cover(missing, call=on_call.pk)
    [duty] = duties_of(fresh(published).current, person=on_call, date=june(10))
    assert (duty.post_id, duty.rostered_id, duty.credited_id) == (
        unit.guard.pk,
        missing.pk,
        on_call.pk,
    )
    assert 10 not in days_of(published, missing)
    assert "in place of S2 Soldier09" in client_of(unit.soldiers[0]).get("/days/2027-06-10/").text
    assert "Removed: Thu 10 Jun, Guard" in client_of(missing).get("/").text
    assert "Added: Thu 10 Jun, Guard" in client_of(on_call).get("/").text


def test_the_most_junior_eligible_on_call_comes_first(db, travel, slot_of):
    unit = factories.small_unit(size=24, guards=1, on_call=3)
    month = factories.publish_rotation(unit, factories.open_month(unit))
    record_absence(unit, unit.soldiers[3], june(1), june(1))
    slot = slot_of(month, unit.soldiers[0], 1)
    called = [option.person for option in on_call_options(slot)]
    assert called == [unit.soldiers[2], unit.soldiers[1]]


def test_with_nobody_on_call_legal_substitutes_are_listed(unit, published, cover):
    cover(unit.soldiers[9], call=unit.soldiers[11].pk)
    page = cover(unit.soldiers[10])
    rested = unit.soldiers[2::-1]  # They served on the 7th and serve on the 13th; junior first.
    assert [option.person for option in page.context["substitutes"]] == rested
    assert "This breaks the rules" in cover(unit.soldiers[10], call=unit.soldiers[12].pk).text
    cover(unit.soldiers[10], call=rested[0].pk)
    assert 10 in days_of(published, rested[0])


def test_as_a_last_resort_the_outgoing_guard_stays_under_a_waiver(unit, published, cover):
    assert "not in the outgoing guard" in cover(unit.soldiers[9], keep=unit.soldiers[8].pk).text
    cover(unit.soldiers[9], keep=unit.soldiers[7].pk)
    [duty] = duties_of(fresh(published).current, person=unit.soldiers[7], date=june(10))
    assert (duty.origin, duty.waiver) == (Origin.KEPT_ON, KEPT_ON)

    record_absence(unit, unit.soldiers[0], june(13), june(13))
    factories.run_jobs()
    assert factories.publish_draft(unit, published).current.number == 3


def test_those_on_call_can_cover_a_long_absence(unit, published, travel, client_of):
    travel("2027-06-10 12:00")
    record_absence(unit, unit.soldiers[0], june(11), june(30))
    client_of(unit.sergeant).post(
        "/months/2027-06/cover-with-on-call/", {"base": published.current_id}
    )
    called = duties_of(fresh(published).current, origin=Origin.CALL_UP)
    assert sorted((d.date.day, d.person_id) for d in called) == [
        (day, unit.soldiers[2].pk) for day in (13, 19, 25)
    ]


def test_only_those_who_served_earn_the_office_day_off(unit, published, cover):
    cover(unit.soldiers[9], call=unit.soldiers[11].pk)
    assert office_day_off(june(11)) == (june(11), unit.soldiers[10:12])
    weekend_guards = [unit.soldiers[n] for n in (0, 1, 12, 13, 15, 16)]
    assert office_day_off(june(13)) == (june(14), weekend_guards)


def test_a_repair_does_not_put_the_missing_soldier_on_call(
    unit, published, travel, slot_of, call_up
):
    travel("2027-06-13 08:00")
    missing = unit.soldiers[0]
    published.window.wishes.create(person=missing, date=june(13), kind="wanted")
    call_up(slot_of(published, missing, 13), unit.soldiers[2])
    factories.run_jobs()
    assert 13 not in days_of(factories.publish_draft(unit, published), missing)


def test_a_special_load_does_not_stop_a_call_up(unit, published, slot_of, call_up):
    on_call = unit.soldiers[2]
    published.special_loads.create(person=on_call, duties=0, on_call_days=5)
    call_up(slot_of(published, unit.soldiers[0], 13), on_call)
    assert slot_of(published, on_call, 13).post == unit.guard


def test_a_second_day_reaches_next_months_draft(unit, published, travel, slot_of, call_up):
    july, kept = (
        factories.solve_month(unit, factories.open_month(unit, date(2027, 7, 1))),
        unit.soldiers[6],
    )
    before = len(duties_of(july.draft, person=kept, post=unit.guard))
    travel("2027-06-28 10:00")
    call_up(slot_of(published, unit.soldiers[9], 28), kept, keep_on=True)
    factories.run_jobs()
    july = factories.publish_draft(unit, july)
    assert len(duties_of(july.current, person=kept, post=unit.guard)) == before - 1
    assert second_days_owed(factories.open_month(unit, date(2027, 8, 1))) == {}


def test_a_second_day_too_late_for_next_month_is_repaid_after(
    unit, published, july, travel, slot_of, call_up
):
    travel("2027-06-28 10:00")
    call_up(slot_of(published, unit.soldiers[9], 28), unit.soldiers[6], keep_on=True)
    assert second_days_owed(factories.open_month(unit, date(2027, 8, 1))) == {
        unit.soldiers[6].pk: 1
    }


def test_a_duty_missed_through_absence_earns_no_credit_and_no_day_off(unit, published, travel):
    sick = unit.soldiers[0]
    travel("2027-06-14 08:00")
    record_absence(unit, sick, june(13), june(13))
    assert sick not in office_day_off(june(14))[1]
    assert accounts(Period(), [sick.pk])[sick.pk].served.duties == 4
    assert accounts(Period(june(2), june(29)), [sick.pk])[sick.pk].served.duties == 3
