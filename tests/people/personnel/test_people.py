from datetime import date

import pytest
from django import forms
from django.core.exceptions import ValidationError
from django.urls import reverse

from people.access.first_admin import first_admin_token
from people.audit.services import save_audited
from people.models import Absence, Area, AuditEntry, Person, Rank, Unit
from people.personnel import services as accounts
from people.personnel.forms import PersonForm
from people.personnel.queries import matching, unavailable_days, weights
from people.unit import clock
from scheduling.absences.forms import AbsenceForm
from tests.factories import PASSWORD, add_person, june


def person_form(person, **changes):
    fields = ("full_name", "war_name", "service_number", "username", "is_soldier", "is_admin")
    return {name: getattr(person, name) for name in fields} | {"rank": person.rank_id} | changes


def test_seniority_goes_by_rank_then_promotion_then_enlistment(unit):
    early, late = date(2020, 1, 1), date(2024, 1, 1)
    expected = [
        add_person("Corporal", 14, "CB", promoted_on=late),
        add_person("Promoted first", 13, "S1", promoted_on=early, enlisted_on=late),
        add_person("Enlisted first", 12, "S1", promoted_on=late, enlisted_on=early),
        add_person("Newest", 11, "S1", promoted_on=late, enlisted_on=late),
    ]
    assert list(Person.objects.soldiers().by_seniority()[:4]) == expected


def test_weights_fall_evenly_with_seniority_unless_overridden():
    people = [Person(pk=n) for n in range(4)]
    assert list(weights(people, 10).values()) == [10, 7, 4, 1]
    assert list(weights(people, 1).values()) == [1, 1, 1, 1]
    people[3].weight = 50
    assert weights(people, 10)[3] == 50


def test_search_ignores_case_and_accents(unit):
    person = add_person("Araújo", 99)
    assert matching(Person.objects.all(), "s2 ARAUJO") == [person]


@pytest.mark.parametrize("login", ["1", "admin", "ADMIN"])
def test_people_log_in_by_number_or_user_name(unit, client, login):
    client.post("/login/", {"username": login, "password": PASSWORD})
    assert client.session["_auth_user_id"] == str(unit.admin.pk)


def test_a_user_name_cannot_be_someone_elses_number(unit, client_of):
    soldier = unit.soldiers[0]
    page = client_of(unit.admin).post(
        reverse("person", args=[soldier.pk]), person_form(soldier, username="7001")
    )
    assert "Someone else already logs in with this." in page.text


def test_an_edit_is_audited_with_before_and_after(unit, client_of):
    soldier = unit.soldiers[0]
    promoted = person_form(soldier, rank=Rank.objects.get(code="S1").pk, seniority=1)
    client_of(unit.admin).post(reverse("person", args=[soldier.pk]), promoted)
    entry = AuditEntry.objects.first()
    assert (entry.actor, entry.detail) == (unit.admin, "Rank: S2 → S1")


def test_a_choice_is_audited_by_its_name_and_not_its_code(unit):
    days = {"first_day": june(1), "last_day": june(2)}
    absence = Absence.objects.create(person=unit.soldiers[0], **days)
    form = AbsenceForm(days | {"reason": "medical"}, instance=absence)
    assert form.is_valid()
    save_audited(form=form, actor=unit.admin, area=Area.ABSENCES)
    assert AuditEntry.objects.first().detail == "Reason: Leave → Medical"


def test_the_last_admin_cannot_be_removed(unit, client_of):
    admin = unit.admin
    page = client_of(admin).post(
        reverse("person", args=[admin.pk]), person_form(admin, is_admin=False)
    )
    assert "The unit needs an admin" in page.text
    with pytest.raises(ValidationError, match="needs an admin"):
        accounts.deactivate(person=admin, free_from=clock.today(), actor=admin)
    admin.refresh_from_db()
    assert admin.is_admin
    assert admin.is_active


def test_time_spent_inactive_stays_unavailable_after_coming_back(unit, travel):
    soldier = unit.soldiers[0]
    travel("2027-06-10 12:00")
    accounts.deactivate(person=soldier, free_from=clock.today(), actor=unit.admin)
    travel("2027-06-13 12:00")
    accounts.keep(person=soldier, actor=unit.admin)
    assert unavailable_days([soldier], june(1), june(30))[soldier.pk] == {
        june(10),
        june(11),
        june(12),
    }


def test_the_first_admin_link_works_once(db, client):
    link = reverse("first_admin", args=[first_admin_token()])
    assert client.get(reverse("first_admin", args=["made-up"])).status_code == 404
    fields = {"full_name": "Invented One", "war_name": "One", "service_number": "5"}
    passwords = {"password1": PASSWORD, "password2": PASSWORD}
    client.post(link, fields | passwords, headers={"Accept-Language": "en-US"})
    assert Unit.load().language == "en"
    assert Person.objects.get().roles == {"admin", "sergeant"}
    assert client.get(link).status_code == 404


def test_the_first_admin_cannot_take_an_imported_number_in_another_case(db, client):
    Person.objects.create(service_number="A5")
    link = reverse("first_admin", args=[first_admin_token()])
    assert "Someone else already logs in" in client.post(link, {"service_number": "a5"}).text


def test_the_chosen_language_follows_the_person(unit, client_of):
    client_of(unit.soldiers[0]).post("/language/", {"language": "pt-br"})
    assert "Seu próximo serviço" in client_of(unit.soldiers[0]).get("/").text


def test_a_new_personal_rule_shows_apart_from_the_roles(unit):
    class WithARule(PersonForm):
        no_mondays = forms.BooleanField(required=False)

    groups = WithARule().groups
    assert [field.name for field in groups["rules"]] == ["no_mondays"]
    assert [field.name for field in groups["roles"]] == ["is_soldier", "is_sergeant", "is_admin"]
