"""A unit that lived in each release opens whole, from its backup and from its database.

Only commands, addresses and models are used here, so that the code behind them is free to move.
"""

import gzip
import json
from contextlib import contextmanager
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property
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

ROLES = ("anonymous", "soldier", "other", "sergeant", "admin")
REFUSALS = (403, 404)
# Release 1 kept these for the admin. Sergeants now record their own members' absences.
OPENED_TO_SERGEANTS = ("/absences/new/", "/absences/5/", "/absences/5/remove/")


@dataclass(frozen=True)
class Release:
    folder: Path

    @cached_property
    def pinned(self):
        return json.loads((self.folder / "facts.json").read_text(encoding="utf-8"))

    @cached_property
    def routes(self):
        return json.loads((self.folder / "routes.json").read_text(encoding="utf-8"))


RELEASES = [Release(folder) for folder in sorted(Path(__file__).parent.glob("release_*/"))]


def name_of(release):
    return release.folder.name


@pytest.fixture(scope="module", params=RELEASES, ids=name_of)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def upgraded(release, tmp_path_factory):
    """An installation that held the release's database, after `escala migrate`."""
    installation = Installation(tmp_path_factory.mktemp("upgraded"))
    database = database_of(installation)
    database.parent.mkdir()
    database.write_bytes(gzip.decompress((release.folder / "escala.sqlite3.gz").read_bytes()))
    installation.run("migrate")
    return installation


@pytest.fixture(params=["backup", "database"])
def _opened(request, release, transactional_db, settings, travel, tmp_path):
    """The site holds the pinned unit, at the moment when it was pinned."""
    travel(release.pinned["now"])
    settings.SECRET_KEY = release.pinned["secret_key"]  # Event ids and slips are made from it.
    settings.PASSWORD_HASHERS = getattr(
        real_settings, "PASSWORD_HASHERS", global_settings.PASSWORD_HASHERS
    )
    if request.param == "backup":
        restore(release.folder / "backup.zip")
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


def client_for(pinned, role):
    client = Client(headers={"Accept-Language": "en"})
    if role != "anonymous":
        client.force_login(person(pinned["roles"][role]))
    return client


def under(headings, rows):
    """Only these columns of a spreadsheet, since a later release may add others."""
    places = [rows[0].index(heading) for heading in headings]
    return [[row[place] for place in places] for row in rows]


@pytest.mark.usefixtures("_opened")
def test_the_unit_is_as_it_was(release):
    pinned = release.pinned
    stored = facts.stored(pinned["stored"])
    for name, rows in pinned["stored"].items():
        assert stored[name] == rows, name
    assert facts.rosters() == pinned["rosters"]

    sergeant = client_for(pinned, "sergeant")
    for address, rows in pinned["spreadsheets"].items():
        assert under(rows[0], facts.spreadsheet(sergeant, address)) == rows, address

    for address, events in pinned["feeds"].items():
        assert facts.events(Client(), address) == events, address

    check_password_login(pinned)
    check_login_with_an_app(pinned)
    check_unused_slip(pinned)


def log_in(pinned, name):
    client = Client()
    client.post("/login/", {"username": name, "password": pinned["password"]}, follow=True)
    return client


def check_password_login(pinned):
    number = pinned["roles"]["soldier"]
    assert log_in(pinned, number).session[SESSION_KEY] == str(person(number).pk)


def check_login_with_an_app(pinned):
    app = pinned["authenticator_app"]
    client = log_in(pinned, app["username"])
    assert client.get("/today/", follow=True).request["PATH_INFO"] == "/login/code/"
    client.post("/login/code/", {"code": f"{totp(bytes.fromhex(app['key'])):06}"})
    assert not client.get("/today/", follow=True).request["PATH_INFO"].startswith("/login/")


def check_unused_slip(pinned):
    slip, password = pinned["slip"], "another invented password"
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


def wrong_answers(pinned, visits):
    clients = {role: client_for(pinned, role) for role in ROLES}
    wrong = []
    for route, role in visits:
        response = visit(route, clients[role])
        if not answers_as_before(route, role, response):
            wrong.append((role, route["method"], route["address"], response.status_code))
    return wrong


# Today's routes are tried for every role elsewhere, so the newest release needs no such walk.
@pytest.mark.parametrize("release", RELEASES[:-1], indirect=True, ids=name_of)
@pytest.mark.parametrize("_opened", ["backup"], indirect=True)
@pytest.mark.usefixtures("_opened")
def test_every_route_answers_those_whom_it_answered_and_no_others(release):
    assert wrong_answers(release.pinned, product(release.routes, ROLES)) == []


@pytest.mark.parametrize("_opened", ["database"], indirect=True)
@pytest.mark.usefixtures("_opened")
def test_every_route_answers_from_the_upgraded_database(release):
    """One visitor each is enough: the other test holds who may enter."""
    visits = [(route, route["allowed"][0]) for route in release.routes if route["allowed"]]
    assert wrong_answers(release.pinned, visits) == []
