from datetime import date

import pytest

from people.models import Absence
from scheduling.models import Keeper, LastDuty
from scheduling.roster.stored import duties_of
from scheduling.tally.last_served import last_served
from tests import factories
from tests.factories import fresh, june, run_jobs
from tests.scheduling.imports.test_imports import Wizard
from tests.several_rosters import add_roster

JULY = date(2027, 7, 1)


def page(roster):
    return f"/queue/{roster.pk}/last-duties/"


def guards_on(month, unit, day):
    month = fresh(month)
    duties = duties_of(month.current or month.draft, date=june(day), post=unit.guard)
    return {duty.person_id for duty in duties}


def test_typed_dates_order_the_draft_and_count_for_rest(unit, roster, client_of):
    month = factories.solve_month(unit, factories.open_month(unit))
    *_others, third, second, first = (soldier.pk for soldier in unit.soldiers)
    assert guards_on(month, unit, 1) == {first, second}
    # A red day leaves the black queue as it is, and takes its rest all the same.
    typed = {f"black-{first}": "2027-05-03", f"red-{second}": "2027-05-30"}
    client_of(unit.sergeant).post(page(roster), typed)
    run_jobs()
    assert guards_on(month, unit, 1) == {third, unit.soldiers[14].pk}
    assert second in guards_on(month, unit, 2)


def test_a_blank_removes_a_date_and_one_that_was_not_sent_stays(unit, roster, client_of):
    client, pk = client_of(unit.admin), unit.soldiers[0].pk
    client.post(page(roster), {f"black-{pk}": "2027-05-03", f"red-{pk}": "2027-05-01"})
    assert 'value="2027-05-03"' in client.get(page(roster)).text
    client.post(page(roster), {f"black-{pk}": ""})
    assert list(LastDuty.objects.values_list("colour", "date")) == [("red", date(2027, 5, 1))]


@pytest.mark.parametrize(
    ("day", "fault"),
    [("2027-05-01", "so it is a red day"), ("2028-05-03", "too far ahead"), ("x", "valid date")],
)
def test_a_date_that_cannot_be_saves_nothing(unit, roster, client_of, day, fault):
    typed = {f"black-{unit.soldiers[0].pk}": day, f"black-{unit.soldiers[1].pk}": "2027-05-04"}
    text = client_of(unit.admin).post(page(roster), typed).text
    assert fault in text
    assert 'value="2027-05-04"' in text
    assert not LastDuty.objects.exists()


def test_a_keeper_types_only_for_their_rosters_and_members(unit, roster, client_of):
    other = add_roster("Museum").roster
    other.only_named = True
    other.save()
    Keeper.objects.create(person=unit.sergeant).rosters.add(other)
    client, typed = client_of(unit.sergeant), {f"black-{unit.soldiers[0].pk}": "2027-05-03"}
    assert client.post(page(roster), typed).status_code == 403
    assert client.post(page(other), typed).status_code == 302
    assert not LastDuty.objects.exists()


def test_dates_are_imported_into_the_roster_that_was_chosen(unit, client_of):
    other = add_roster("Museum", rules={"method": "queue"}).roster
    month = factories.solve_month(unit, factories.open_month(unit))
    wizard = Wizard(client_of(unit.admin))
    rows = [["SARAM", "Última preta", "Último serviço na vermelha"], ["7017", "14/05/2027", ""]]
    wizard.send([*rows, ["7001", "", "15/05/2027"]], "import_last_duties", other.pk).confirm()
    assert last_served(other.pk, before=june(1)) == {
        unit.soldiers[17].pk: {"black": date(2027, 5, 14)},
        unit.soldiers[1].pk: {"red": date(2027, 5, 15)},
    }
    assert not last_served(month.roster_id, before=june(1))
    assert other.months.get().draft is None  # It is being solved again.
    assert "in Escala already" in wizard.send(rows, "import_last_duties", other.pk).text
    swapped = [rows[0], ["7017", "15/05/2027", "14/05/2027"]]
    assert "so it is a red day" in wizard.send(swapped, "import_last_duties", other.pk).text


def test_a_duty_missed_through_absence_keeps_ones_place(unit, published):
    soldier = unit.soldiers[0]
    assert last_served(published.roster_id, before=JULY)[soldier.pk]["black"] == june(25)
    Absence.objects.create(person=soldier, first_day=june(25), last_day=june(25), reason="medical")
    days = last_served(published.roster_id, before=JULY)[soldier.pk]
    assert days == {"black": june(7), "red": june(19)}


def test_a_call_up_counts_for_whoever_served(unit, published, travel, slot_of, call_up):
    absent, called = unit.soldiers[0], unit.soldiers[2]
    travel("2027-06-07 09:30")
    call_up(slot_of(published, absent, 7), called)
    days = last_served(published.roster_id, before=june(8))
    assert (days[absent.pk], days[called.pk]) == ({"black": june(1)}, {"black": june(7)})
