import re

import pytest
import segno
from django.urls import reverse

from people.models import Activation, AuditEntry, Person
from people.personnel import services as accounts
from people.unit import clock

NEW = "a new invented password"


@pytest.fixture
def admin_client(unit, client_of):
    return client_of(unit.admin)


@pytest.fixture
def code(unit, admin_client):
    return codes_on(admin_client.post(reverse("slip", args=[unit.soldiers[0].pk])))[0]


def codes_on(page):
    return re.findall("<samp>(.*?)</samp>", page.text)


def activate(client, code, password=NEW, again=None):
    data = {"code": code, "password": password, "again": again or password}
    return client.post(reverse("activate"), data)


def has_new_password(person):
    return Person.objects.get(pk=person.pk).check_password(NEW)


def test_a_code_sets_the_password_once_and_logs_nobody_in(unit, client, code, client_of):
    old_login = client_of(unit.soldiers[0])
    assert activate(client, code.lower().replace("-", " ").replace("0", "o")).url == "/login/"
    assert has_new_password(unit.soldiers[0])
    assert [each.get("/").status_code for each in (client, old_login)] == [302, 302]
    assert "wrong, used or out of date" in activate(client, code, "yet another password").text


def test_the_code_is_stored_nowhere(code):
    stored = f"{list(Activation.objects.values())} {list(AuditEntry.objects.values())}"
    assert code not in stored
    assert code.replace("-", "") not in stored


@pytest.mark.parametrize("event", ["expired", "replaced", "deactivated", "password changed"])
def test_a_code_lapses(event, unit, client, code, admin_client, travel):
    soldier = unit.soldiers[0]
    if event == "expired":
        travel("2027-06-03 12:01")
    elif event == "replaced":
        admin_client.post(reverse("slip", args=[soldier.pk]))
    elif event == "deactivated":
        accounts.deactivate(person=soldier, free_from=clock.today(), actor=unit.admin)
    else:
        soldier.set_password("remembered after all")
        soldier.save()
    assert list(activate(client, code).context["form"].errors) == ["code"]
    assert not has_new_password(soldier)


def test_a_weak_or_mistyped_password_does_not_use_the_code_up(unit, client, code):
    assert list(activate(client, code, "12345678").context["form"].errors) == ["password"]
    assert list(activate(client, code, again="other").context["form"].errors) == ["again"]
    activate(client, code)
    assert has_new_password(unit.soldiers[0])


def test_slips_for_all_spare_passwords_and_slips_already_handed_out(unit, admin_client):
    Person.objects.filter(pk__in=[each.pk for each in unit.soldiers[:3]]).update(password="!")
    admin_client.post(reverse("slip", args=[unit.soldiers[0].pk]))
    assert len(codes_on(admin_client.post(reverse("slips")))) == 2
    assert "Nobody needs a slip" in admin_client.post(reverse("slips"), follow=True).text
    assert len(set(codes_on(admin_client.post(reverse("slips"), {"again": ""})))) == 3


def test_the_qr_code_has_the_public_address_with_the_code_as_its_fragment(
    unit, admin_client, settings
):
    settings.PUBLIC_URL = "https://escala.example"
    page = admin_client.post(reverse("slip", args=[unit.soldiers[0].pk]))
    link = f"https://escala.example/activate/#{codes_on(page)[0]}"
    drawn = re.search(' d="(.*?)"', segno.make_qr(link, error="m", mask=2).svg_inline())[1]
    assert drawn in page.text
    assert "no-store" in page["Cache-Control"]


def test_slips_printed_at_the_server_carry_its_address_on_the_network(unit, admin_client, settings):
    settings.ALLOWED_HOSTS = ["localhost", "192.0.2.7"]
    page = admin_client.post(f"/people/{unit.admin.pk}/slip/", headers={"Host": "localhost:8000"})
    assert "http://192.0.2.7:8000/activate/" in page.text
