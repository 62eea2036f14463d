import re
from base64 import b32decode

import pytest
from django.test import Client
from django.urls import get_resolver, reverse
from django_otp.oath import totp
from django_otp.plugins.otp_totp.models import TOTPDevice

from people.models import AuditEntry, Unit
from tests.people.access.test_login import is_in, log_in, logged_in

CODE, ADD = "/login/code/", "/account/app/"


def code_of(key, wrong=False):
    return {"code": f"{(totp(key) + wrong) % 10**6:06}"}


def shown_key(client):
    return b32decode(re.search(r'id="key"[^>]*>([^<]+)', client.get(ADD).text)[1].replace(" ", ""))


@pytest.fixture
def key(unit):
    return TOTPDevice.objects.create(user=unit.sergeant).bin_key


def test_an_app_counts_only_once_it_has_given_a_right_code(unit):
    client = logged_in("sergeant")
    key = shown_key(client)
    assert "That code is wrong" in client.post(ADD, code_of(key, wrong=True)).text
    assert is_in(logged_in("sergeant"))
    client.post(ADD, code_of(key))
    assert is_in(client)
    assert not is_in(logged_in("sergeant"))


def test_no_page_opens_between_password_and_code(key):
    client, routes = logged_in("sergeant"), get_resolver().reverse_dict
    private = [
        reverse(name)
        for name in routes
        if isinstance(name, str) and not routes[name][0][0][1]  # Those that take no argument.
        if Client().get(reverse(name)).get("Location", "").startswith("/login/?next=")
    ]
    assert ADD in private
    for path in set(private) - {CODE, "/logout/"}:
        assert client.get(path)["Location"].startswith(CODE), path
        assert client.post(path)["Location"].startswith(CODE), path


@pytest.mark.parametrize(
    ("wanted", "reached"), [("/people/", "/people/"), ("//elsewhere.invalid/", "/"), ("x", "/")]
)
def test_the_code_leads_on_to_the_wanted_page_of_this_site(key, wanted, reached):
    client = logged_in("sergeant")
    session_before = client.session.session_key
    assert client.post(f"{CODE}?next={wanted}", code_of(key))["Location"] == reached
    assert is_in(client)
    assert client.session.session_key != session_before


def test_a_code_works_once(key):
    code, first, second = code_of(key), logged_in("sergeant"), logged_in("sergeant")
    first.post(CODE, code)
    second.post(CODE, code)
    assert (is_in(first), is_in(second)) == (True, False)


def test_logging_in_again_asks_for_a_code_again(key):
    client = logged_in("sergeant")
    client.post(CODE, code_of(key))
    log_in("sergeant", client=client)
    assert not is_in(client)


def test_wrong_codes_earn_a_growing_wait_that_a_new_login_does_not_end(key, travel):
    client = logged_in("sergeant")
    for minute in range(1, 7):
        travel(f"2027-05-20 12:0{minute}")
        assert "That code is wrong" in client.post(CODE, code_of(key, wrong=True)).text
    client = logged_in("sergeant")
    assert re.search(r"Try again in [23]\d seconds", client.post(CODE, code_of(key)).text)
    travel("2027-05-20 12:07")
    client.post(CODE, code_of(key))
    assert is_in(client)


@pytest.mark.parametrize("code", ["", "12345", "abcdef", "１２３４５６", "1" * 5000])
def test_anything_but_six_digits_is_refused(key, code):
    client = logged_in("sergeant")
    assert client.post(CODE, {"code": code}).context["form"].has_error("code")
    assert not is_in(client)


def test_a_unit_can_require_an_app_of_staff_already_logged_in_but_not_of_soldiers(unit):
    client = logged_in("admin")
    Unit.objects.update(requires_second_factor=True)
    assert client.get("/people/")["Location"] == f"{ADD}?next=/people/"
    client.post(ADD, code_of(shown_key(client)))
    assert is_in(client)
    assert is_in(logged_in("7000"))


def test_removing_ones_own_app_takes_its_code_and_a_required_one_must_be_replaced(key, travel):
    Unit.objects.update(requires_second_factor=True)
    client = logged_in("sergeant")
    client.post(CODE, code_of(key))
    client.post("/account/app/remove/", code_of(key, wrong=True))
    assert TOTPDevice.objects.exists()
    travel("2027-05-20 12:02")
    client.post("/account/app/remove/", code_of(key))
    assert client.get("/")["Location"].startswith(ADD)


def test_an_admin_clears_a_lost_phone_and_that_logs_it_out(unit, key, client_of):
    phone, clear = logged_in("sergeant"), reverse("clear_second_factor", args=[unit.sergeant.pk])
    phone.post(CODE, code_of(key))
    assert phone.post(clear).status_code == 403
    client_of(unit.admin).post(clear)
    assert not is_in(phone)
    assert is_in(logged_in("sergeant"))
    assert AuditEntry.objects.get(action="Removed the authenticator app").actor == unit.admin
