"""A unit that lived in release 1 opens whole, from its backup and from its database.

Only commands, addresses and models are used here, so that the code behind them is free to move.
"""

import gzip
import json
from contextlib import contextmanager
from copy import deepcopy
from io import StringIO
from itertools import product
from pathlib import Path

import pytest
from django.conf import global_settings
from django.contrib.auth import SESSION_KEY, get_user_model
from django.core.management import call_command
from django.db import connection, transaction
from django.test import Client
from django_otp.oath import totp

from roster_site import settings as real_settings
from tests.releases import facts
from tests.servers import Installation

FOLDER = Path(__file__).parent / "release_1"
PINNED = json.loads((FOLDER / "facts.json").read_text(encoding="utf-8"))
ROUTES = json.loads((FOLDER / "routes.json").read_text(encoding="utf-8"))
ROLES = ("anonymous", *PINNED["roles"])
REFUSALS = (403, 404)
# Release 1 kept these for the admin. Sergeants now record their own members' absences.
OPENED_TO_SERGEANTS = ("/absences/new/", "/absences/5/", "/absences/5/remove/")


@pytest.fixture(scope="module")
def upgraded(tmp_path_factory):
    """An installation that held release 1's database, after `escala migrate`."""
    installation = Installation(tmp_path_factory.mktemp("release-1"))
    database = database_of(installation)
    database.parent.mkdir()
    database.write_bytes(gzip.decompress((FOLDER / "escala.sqlite3.gz").read_bytes()))
    installation.run("migrate")
    return installation


@pytest.fixture(params=["backup", "database"])
def _opened(request, transactional_db, settings, travel, tmp_path):
    """The site holds the pinned unit, at the moment when it was pinned."""
    travel(PINNED["now"])
    settings.SECRET_KEY = PINNED["secret_key"]  # Event ids and slips are made from it.
    settings.PASSWORD_HASHERS = getattr(
        real_settings, "PASSWORD_HASHERS", global_settings.PASSWORD_HASHERS
    )
    if request.param == "backup":
        restore(FOLDER / "backup.zip")
        yield
    elif connection.vendor == "sqlite":
        with on_a_copy_of(request.getfixturevalue("upgraded"), tmp_path / "copy.sqlite3"):
            yield
    else:
        request.getfixturevalue("upgraded").run("backup", tmp_path / "moved.zip")
        restore(tmp_path / "moved.zip")
        yield


def database_of(installation):
    return Path(installation.environment["ESCALA_DATA_DIR"]) / "escala.sqlite3"


def restore(backup):
    call_command("restore", str(backup), stdout=StringIO())


@contextmanager
def on_a_copy_of(installation, copy):
    """The site reads the upgraded SQLite file itself, with no backup in between."""
    installation.sql(f"VACUUM INTO '{copy}'")
    usual = connection.settings_dict["NAME"]
    connection.close()
    connection.settings_dict["NAME"] = str(copy)
    try:
        yield
    finally:
        connection.close()
        connection.settings_dict["NAME"] = usual


def person(service_number):
    return get_user_model().objects.get(service_number=service_number)


def client_for(role):
    client = Client(headers={"Accept-Language": "en"})
    if role != "anonymous":
        client.force_login(person(PINNED["roles"][role]))
    return client


def under(headings, rows):
    """Only these columns of a spreadsheet, since a later release may add others."""
    places = [rows[0].index(heading) for heading in headings]
    return [[row[place] for place in places] for row in rows]


@pytest.mark.usefixtures("_opened")
def test_the_unit_is_as_it_was():
    stored = facts.stored()
    for name, rows in PINNED["stored"].items():
        assert stored[name] == rows, name
    assert facts.rosters() == PINNED["rosters"]

    sergeant = client_for("sergeant")
    for address, rows in PINNED["spreadsheets"].items():
        assert under(rows[0], facts.spreadsheet(sergeant, address)) == rows, address

    for address, events in PINNED["feeds"].items():
        assert facts.events(Client(), address) == events, address

    check_password_login()
    check_login_with_an_app()
    check_unused_slip()


def log_in(name):
    client = Client()
    client.post("/login/", {"username": name, "password": PINNED["password"]}, follow=True)
    return client


def check_password_login():
    number = PINNED["roles"]["soldier"]
    assert log_in(number).session[SESSION_KEY] == str(person(number).pk)


def check_login_with_an_app():
    app = PINNED["authenticator_app"]
    client = log_in(app["username"])
    assert client.get("/today/", follow=True).request["PATH_INFO"] == "/login/code/"
    client.post("/login/code/", {"code": f"{totp(bytes.fromhex(app['key'])):06}"})
    assert not client.get("/today/", follow=True).request["PATH_INFO"].startswith("/login/")


def check_unused_slip():
    slip, password = PINNED["slip"], "another invented password"
    fields = {"code": slip["code"], "password": password, "again": password}
    Client().post("/activate/", fields, follow=True)
    assert person(slip["service_number"]).check_password(password)


def visit(route, client):
    """Follows redirects, so an old address may lead to a new one. It leaves no trace."""
    cookies = deepcopy(client.cookies)
    with transaction.atomic():
        if route["method"] == "POST":
            response = client.post(route["address"], route.get("fields"), follow=True)
        else:
            response = client.get(route["address"], follow=True)
        transaction.set_rollback(True)
    client.cookies = cookies
    return response


def asks_for_login(response):
    return any(url.startswith("/login/?next=") for url, _ in response.redirect_chain)


def answers_as_before(route, role, response):
    if role == "sergeant" and route["address"] in OPENED_TO_SERGEANTS:
        role = "admin"
    if role not in route["allowed"]:
        return asks_for_login(response) or response.status_code in REFUSALS
    first_status = route["status"][role]
    last_status = 200 if first_status == 302 else first_status
    return response.status_code == last_status and not asks_for_login(response)


def wrong_answers(visits):
    clients = {role: client_for(role) for role in ROLES}
    wrong = []
    for route, role in visits:
        response = visit(route, clients[role])
        if not answers_as_before(route, role, response):
            wrong.append((role, route["method"], route["address"], response.status_code))
    return wrong


@pytest.mark.parametrize("_opened", ["backup"], indirect=True)
@pytest.mark.usefixtures("_opened")
def test_every_route_answers_those_whom_it_answered_and_no_others():
    assert wrong_answers(product(ROUTES, ROLES)) == []


@pytest.mark.parametrize("_opened", ["database"], indirect=True)
@pytest.mark.usefixtures("_opened")
def test_every_route_answers_from_the_upgraded_database():
    """One visitor each is enough: the other test holds who may enter."""
    visits = [(route, route["allowed"][0]) for route in ROUTES if route["allowed"]]
    assert wrong_answers(visits) == []
