"""The import and the clock go through the same dated way as the forms."""

from people.models import Person
from scheduling.worker.housekeeping import keep_house
from tests.factories import june, logged_in
from tests.scheduling.imports.test_imports import Wizard
from tests.scheduling.profiles.test_dated_changes import name_on, rank, send


def test_an_imported_rank_changes_no_earlier_day(unit, travel):
    travel("2027-06-10 12:00")
    rows = [
        ["SARAM", "GRAD", "NOME DE GUERRA", "ULT PROM"],
        ["7000", "S1", "Soldier00", "25/05/2027"],
        ["7001", "S1", "Soldier01", "20/06/2027"],
    ]
    Wizard(logged_in(unit.admin)).send(rows).confirm()
    ranks = [[name_on(p, june(day))[:2] for day in (9, 10, 20)] for p in unit.soldiers[:2]]
    assert ranks == [["S2", "S1", "S1"], ["S2", "S2", "S1"]]


def test_an_import_recognises_a_person_as_the_login_does(unit):
    Person.objects.filter(pk=unit.soldiers[0].pk).update(service_number="João-5")
    rows = [["SARAM", "GRAD", "NOME DE GUERRA", "SEÇÃO"], ["JOAO5", "S2", "Soldier00", "Band"]]
    Wizard(logged_in(unit.admin)).send(rows).confirm()
    assert Person.objects.get(section="Band") == unit.soldiers[0]


def test_housekeeping_makes_each_change_on_its_day(unit, travel):
    promoted, leaving = unit.soldiers[:2]
    send(unit, promoted, "promotion/", {"rank": rank("CB").pk, "day": june(1)})
    send(unit, leaving, "leaving/", {"day": june(1)})
    travel("2027-06-01 00:01")
    keep_house()
    listed = logged_in(unit.admin).get("/people/").text
    assert "CB Soldier00" in listed
    assert "Soldier01" not in listed
