"""The forms ask before they undo anything, work once, and keep to a keeper's members."""

from functools import partial

import pytest

from people.models import Absence, AuditEntry
from scheduling.models import ImposedDuty, Keeper, Membership, Roster, WeeklyUnavailability
from tests.factories import june, logged_in
from tests.racing import race
from tests.scheduling.absences.pages import absence, answer, served_by, tally_of
from tests.scheduling.absences.test_hindrances import IMPOSED, WEEKLY, imposed, weekly
from tests.several_rosters import add_roster

NEW = "/absences/new/"


def spans():
    return [(a.first_day.day, a.last_day.day) for a in Absence.objects.order_by("first_day")]


def test_an_absence_over_served_days_says_what_it_undoes_and_asks(unit, published, travel):
    travel("2027-06-28 12:00")
    admin, soldier, before = logged_in(unit.admin), unit.soldiers[0], tally_of(published)
    fields = absence(soldier, june(5), june(20))
    asked = admin.post(NEW, fields)
    assert "leave the tally: 06/07/2027, 06/13/2027, 06/19/2027." in asked.text
    assert (spans(), tally_of(published)) == ([], before)

    longer = absence(soldier, june(5), june(26))
    assert "06/25/2027" in answer(admin, asked, NEW, longer).text
    assert spans() == []

    assert answer(admin, asked, NEW, fields).status_code == 302
    assert served_by(published, soldier) == 2

    removal = f"/absences/{Absence.objects.get().pk}/remove/"
    asked = admin.post(removal)
    assert "count as served again" in asked.text
    assert served_by(published, soldier) == 2
    answer(admin, asked, removal)
    assert tally_of(published) == before


def test_a_past_absence_between_duties_asks_nothing(unit, published, travel):
    travel("2027-06-10 12:00")
    logged_in(unit.admin).post(NEW, absence(unit.soldiers[0], june(9), june(13)))
    assert spans() == [(9, 13)]


def test_an_overlapping_absence_offers_to_extend_the_first(unit):
    admin, soldier = logged_in(unit.admin), unit.soldiers[0]
    admin.post(NEW, absence(soldier, june(3), june(6), note="Beach"))
    admin.post(NEW, absence(soldier, june(9), june(12)))
    bridge = absence(soldier, june(5), june(10), note="Wedding")
    asked = admin.post(NEW, bridge)
    assert "Extend it: 06/03/2027 – 06/12/2027" in asked.text
    assert spans() == [(3, 6), (9, 12)]
    for _ in range(2):
        assert answer(admin, asked, NEW, bridge).status_code == 302
        assert spans() == [(3, 12)]
    assert Absence.objects.get().note == "Beach; Wedding"


def test_an_absence_edited_into_another_can_join_it_or_stay_apart(unit):
    admin, soldier = logged_in(unit.admin), unit.soldiers[0]
    admin.post(NEW, absence(soldier, june(3), june(6)))
    sick = absence(soldier, june(5), june(8), "medical")
    answer(admin, admin.post(NEW, sick), NEW, sick, button=1)
    assert spans() == [(3, 6), (5, 8)]
    address = f"/absences/{Absence.objects.get(reason='medical').pk}/"
    longer = absence(soldier, june(5), june(9), "medical")
    answer(admin, admin.post(address, longer), address, longer)
    assert spans() == [(3, 9)]


def forms_about(person):
    return [
        (Absence, NEW, absence(person, june(3), june(6), note="Private")),
        (WeeklyUnavailability, WEEKLY, weekly(person, 3, 1, note="Private")),
        (ImposedDuty, IMPOSED, imposed(person, june(3))),
    ]


def test_a_form_sent_twice_does_its_work_once(unit):
    admin = logged_in(unit.admin)
    for model, address, fields in forms_about(unit.soldiers[0]):
        assert [admin.post(address, fields).status_code for _ in range(2)] == [302, 302]
        assert model.objects.count() == 1
    assert AuditEntry.objects.filter(area="absences").count() == 3


@pytest.mark.django_db(transaction=True)
def test_two_copies_that_arrive_together_do_their_work_once(unit):
    clients = [logged_in(unit.admin) for _ in range(2)]
    for model, address, fields in forms_about(unit.soldiers[0]):
        race(*(partial(client.post, address, fields) for client in clients))
        assert model.objects.count() == 1


@pytest.fixture
def keeper(unit):
    """The sergeant keeps only a roster of Soldier00."""
    roster = add_roster("Museum").roster
    Roster.objects.filter(pk=roster.pk).update(only_named=True)
    Membership.objects.create(roster=roster, person=unit.soldiers[0])
    Keeper.objects.create(person=unit.sergeant).rosters.add(roster)
    return logged_in(unit.sergeant)


def test_a_keeper_records_and_reads_only_for_their_members(unit, keeper):
    member, stranger = unit.soldiers[:2]
    for model, address, fields in forms_about(stranger):
        assert "valid choice" in keeper.post(address, fields).text
        assert not model.objects.exists()
        logged_in(unit.admin).post(address, fields)
        listing = address.removesuffix("new/")
        assert stranger.war_name not in keeper.get(listing).text
        own = f"{listing}{model.objects.get().pk}/"
        tries = keeper.get(own), keeper.post(own, fields), keeper.post(f"{own}remove/")
        assert {response.status_code for response in tries} == {403}
    for _model, address, fields in forms_about(member):
        assert member.war_name in keeper.post(address, fields, follow=True).text
