"""One person is known however their login is typed, and two are never shown alike."""

import unicodedata

import pytest
from django.test import Client

from people.models import Person, Qualification, Rank
from people.personnel import changes
from people.personnel.history import History
from tests.factories import PASSWORD, add_person, june, logged_in

SPELLINGS = ["JOÃO", "joao", unicodedata.normalize("NFD", "João"), "612.345-0", "06123450"]


def logs_in_as(login):
    client = Client()
    client.post("/login/", {"username": login, "password": PASSWORD})
    return Person.objects.filter(pk=client.session.get("_auth_user_id")).first()


@pytest.mark.parametrize("typed", SPELLINGS)
def test_a_person_is_recognised_alike_at_login_and_in_forms(unit, typed):
    person = add_person("Silva", 6123450, username="João")
    assert logs_in_as(typed) == person
    fields = {"full_name": "Invented", "war_name": "Other", "service_number": typed}
    assert "already logs in" in logged_in(unit.admin).post("/people/new/", fields).text


def test_old_records_that_differ_by_an_accent_each_keep_their_login(unit):
    accented, plain = add_person("A", 51, username="João"), add_person("B", 52, username="Joao")
    assert [logs_in_as(typed) for typed in ("JOÃO", "JOAO", "jo.ao")] == [accented, plain, None]
    fields = {"full_name": "New", "war_name": "B", "service_number": "52", "username": "Joao"}
    assert logged_in(unit.admin).post(f"/people/{plain.pk}/", fields).status_code == 302


def test_a_new_person_or_qualification_sent_twice_is_added_once(unit):
    admin, fields = logged_in(unit.admin), {"full_name": "A", "war_name": "B", "service_number": 9}
    for name in ("Motorista", "MOTORISTA"):
        admin.post("/people/new/", fields)
        admin.post("/qualifications/new/", {"name": name})
    assert (Person.objects.filter(war_name="B").count(), Qualification.objects.count()) == (1, 1)


def names(*people, day=None):
    stored = Person.objects.filter(pk__in=[person.pk for person in people]).order_by("pk")
    return [str(History().on(person, day) if day else person) for person in stored]


def test_namesakes_show_their_numbers_and_old_days_read_as_they_did(unit, travel):
    first, corporal = add_person("Araújo", 51), add_person("Araújo", 52, "CB")
    assert names(first, corporal) == ["S2 Araújo", "CB Araújo"]
    travel("2027-06-10 12:00")
    second = add_person("ARAUJO", 53)
    assert names(first, corporal, second) == ["S2 Araújo · 51", "CB Araújo", "S2 ARAUJO · 53"]
    assert names(first, second, day=june(9)) == ["S2 Araújo", "S2 ARAUJO · 53"]
    assert second.label == str(second)


def test_a_corrected_name_needs_no_number(unit):
    first, second = add_person("Silva", 51), add_person("Silva", 52)
    second.war_name = "Souza"
    second.save(update_fields=["war_name"])
    assert names(first, second) == ["S2 Silva", "S2 Souza"]


def test_a_coming_promotion_makes_namesakes_too(unit):
    private, corporal = add_person("Silva", 51), add_person("Silva", 52, "CB")
    changes.promote(person=private, rank=Rank.objects.get(code="CB"), day=june(1), actor=None)
    assert names(private, corporal, day=june(1)) == ["CB Silva · 51", "CB Silva · 52"]


def test_a_newcomer_takes_the_plain_name_of_someone_who_left(unit):
    gone, newcomer = add_person("Silva", 51, is_active=False), add_person("Silva", 52)
    assert names(gone, newcomer) == ["S2 Silva · 51", "S2 Silva"]


def test_people_added_in_bulk_are_told_apart(db):
    people = Person.objects.bulk_create(Person(service_number=n, war_name="Silva") for n in "12")
    assert names(*people) == ["Silva · 1", "Silva · 2"]


def test_the_no_show_page_tells_namesakes_apart(unit, published, travel):
    for soldier in unit.soldiers[3:5]:
        soldier.war_name = "Silva"
        soldier.save()
    travel("2027-06-08 08:00")
    address = f"/days/2027-06-08/{unit.guard.pk}/{unit.soldiers[3].pk}/cover/"
    assert "S2 Silva · 7003" in logged_in(unit.sergeant).get(address).text
