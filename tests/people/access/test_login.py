import pytest
from axes.models import AccessAttempt
from django.db import connection
from django.test import Client
from django.test.utils import CaptureQueriesContext

from people.models import AuditEntry, Person, Unit
from people.personnel import services as accounts
from people.unit import clock
from tests.factories import PASSWORD

POLLING = {"HX-Request": "true"}


def log_in(name, password=PASSWORD, address="192.0.2.1", client=None, **headers):
    form = {"username": name, "password": password}
    return (client or Client()).post("/login/", form, REMOTE_ADDR=address, headers=headers)


def logged_in(name):
    client = Client()
    assert log_in(name, client=client).status_code == 302
    return client


def is_in(client):
    return client.get("/account/").status_code == 200


def exhaust(name, **options):
    return [log_in(name, "wrong", **options).status_code for _ in range(5)]


def test_five_wrong_passwords_pause_the_account_even_for_the_right_one(unit):
    assert exhaust("7000") == [200, 200, 200, 200, 429]
    assert "up to 15 minutes" in log_in("7000").text


def test_a_pause_spares_other_people_at_that_computer_and_that_person_elsewhere(unit):
    exhaust("7000")
    assert log_in("7001").status_code == 302
    assert log_in("7000", address="192.0.2.2").status_code == 302
    assert log_in("7000").status_code == 429


def test_number_and_user_name_in_any_case_are_one_account(unit):
    for name in ("admin", "ADMIN", " Admin ", "1", "aDmin"):
        log_in(name, "wrong")
    assert log_in("1").status_code == log_in("admin").status_code == 429


def test_a_made_up_forwarded_address_does_not_escape_the_pause(unit):
    exhaust("7000")
    assert log_in("7000", **{"X-Forwarded-For": "192.0.2.9"}).status_code == 429


def test_the_pause_ends_on_time_however_often_one_tries(unit, travel):
    exhaust("7000")
    travel("2027-05-20 12:14")
    assert log_in("7000", "wrong").status_code == 429
    travel("2027-05-20 12:16")
    assert log_in("7000").status_code == 302
    assert AuditEntry.objects.filter(action="Too many wrong passwords").count() == 1


def test_logging_in_forgets_earlier_mistakes(unit):
    for _ in range(4):
        log_in("admin", "wrong")
    log_in("1")
    assert log_in("admin", "wrong").status_code == 200


def test_an_unknown_name_is_paused_like_a_real_one_and_never_stored(unit):
    assert exhaust("my secret phrase") == [200, 200, 200, 200, 429]
    assert "secret" not in str(list(AccessAttempt.objects.values()))


def test_an_open_session_is_no_place_to_guess_the_password(unit, client_of):
    client = client_of(unit.soldiers[0])
    form = {"old_password": "a guess", "new_password1": "novel one", "new_password2": "novel one"}
    answers = [client.post("/account/password/", form).status_code for _ in range(5)]
    assert answers == [200, 200, 200, 200, 429]
    stored = str(list(AccessAttempt.objects.values()))
    assert "guess" not in stored
    assert "novel" not in stored


def test_a_new_password_ends_every_other_login(unit):
    here, elsewhere = logged_in("7000"), logged_in("7000")
    new = "another long phrase"
    here.post(
        "/account/password/", {"old_password": PASSWORD, "new_password1": new, "new_password2": new}
    )
    assert is_in(here)
    assert not is_in(elsewhere)
    assert log_in("7000", new).status_code == 302


def test_an_idle_login_ends_and_says_so(unit, travel):
    client = logged_in("7000")
    travel("2027-05-20 12:31")
    page = client.get("/account/", follow=True)
    assert page.redirect_chain == [("/login/?next=/account/", 302)]
    assert "logged out for safety" in page.text


def test_use_keeps_a_login_alive_but_not_beyond_twelve_hours(unit, travel):
    Unit.objects.update(idle_minutes=300)
    client = logged_in("7000")
    for moment in ("2027-05-20 16:00", "2027-05-20 20:00", "2027-05-20 23:55"):
        travel(moment)
        assert is_in(client)
    travel("2027-05-21 00:05")
    assert not is_in(client)


def test_polling_keeps_nobody_logged_in(unit, travel):
    client = logged_in("7000")
    travel("2027-05-20 12:29")
    assert "HX-Refresh" not in client.get("/account/", headers=POLLING)
    travel("2027-05-20 12:31")
    answer = client.get("/account/", headers=POLLING)
    assert (answer["HX-Refresh"], answer.content) == ("true", b"")
    assert not is_in(client)


def test_requests_in_quick_succession_write_nothing(unit):
    client = logged_in("7000")
    with CaptureQueriesContext(connection) as queries:
        assert is_in(client)
    assert {query["sql"].split()[0] for query in queries} == {"SELECT"}


@pytest.mark.parametrize("path", ["/", "/account/", "/login/", "/nowhere/"])
def test_no_page_is_cached_or_may_load_from_elsewhere(unit, client_of, path):
    page = client_of(unit.soldiers[0]).get(path)
    assert "no-store" in page["Cache-Control"]
    assert "default-src 'self'" in page["Content-Security-Policy"]
    assert "unsafe" not in page["Content-Security-Policy"]


def test_deactivation_ends_logins_at_once_and_reactivation_revives_none(unit):
    soldier, other = Person.objects.get(service_number="7000"), logged_in("7001")
    used, left_in_a_drawer = logged_in("7000"), logged_in("7000")
    accounts.deactivate(person=soldier, free_from=clock.today(), actor=unit.admin)
    assert not is_in(used)
    assert log_in("7000").status_code == 200
    accounts.keep(person=soldier, actor=unit.admin)
    assert (is_in(left_in_a_drawer), is_in(other)) == (False, True)
    assert is_in(logged_in("7000"))
