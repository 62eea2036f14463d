import socket
from contextlib import contextmanager
from html import unescape

import pytest
import segno
from django.core.management import call_command
from django.db import connection
from django.utils import timezone

from roster_site.diagnosis import disk, findings
from roster_site.status import solver
from scheduling.models import Notice, Run
from scheduling.worker.housekeeping import keep_house
from tests.factories import PASSWORD


@contextmanager
def read_only():
    switch = {
        "sqlite": "PRAGMA query_only = {}",
        "postgresql": "SET default_transaction_read_only = {}",
    }[connection.vendor]
    connection.cursor().execute(switch.format("on"))
    try:
        yield
    finally:
        connection.cursor().execute(switch.format("off"))


def test_the_worker_is_up_while_it_keeps_house(db, travel, client):
    def probe():
        answer = client.get("/healthz", headers={"Host": "any-name.invalid"})
        return answer.status_code, answer.json()

    assert probe() == (503, {"database": "up", "worker": "down"})
    keep_house()
    assert probe() == (200, {"database": "up", "worker": "up"})
    travel("2027-05-20 12:02")
    assert probe() == (503, {"database": "up", "worker": "down"})


def test_the_status_page_says_what_to_do_and_shows_no_password(
    unit, collecting, client_of, settings
):
    settings.SENDS_MAIL = True
    Notice.objects.update(mail_due_at=timezone.now(), mail_attempts=1)
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        settings.REDIS_URL = f"redis://:hunter2@127.0.0.1:{refusing.getsockname()[1]}/0"
        page = client_of(unit.admin).get("/status/").text
    for advice in ("Start Redis again", "Start “escala worker”", "to be sent: 18", "Retrying"):
        assert advice in page
    assert "hunter2" not in page


@pytest.mark.django_db(transaction=True)
def test_a_database_that_only_reads_is_down(unit, client, client_of):
    keep_house()
    admin = client_of(unit.admin)
    admin.get("/")
    admin.raise_request_exception = False
    with read_only():
        probe, status = client.get("/healthz"), admin.get("/status/")
        refusal = admin.post("/status/backups/now/")
    assert (probe.status_code, probe.json()) == (503, {"database": "down", "worker": "up"})
    assert "Nothing can be saved" in status.text
    assert "Escala cannot use its database" in refusal.text


@pytest.mark.parametrize(
    ("fault", "remedy", "detail"),
    [
        (
            "raise FileNotFoundError('Could not find module ortools.dll')",
            "Visual C++",
            "ortools.dll",
        ),
        ("import os; os._exit(9)", "install Escala again", "ended with code 9"),
    ],
)
def test_a_solver_that_cannot_load_shows_everywhere(
    unit, client, client_of, tmp_path, monkeypatch, caplog, fault, remedy, detail
):
    (tmp_path / "ortools.py").write_text(fault)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    keep_house()
    solver.prove()
    assert client.get("/healthz").json() == {"database": "up", "worker": "down"}
    assert remedy in client_of(unit.sergeant).get("/").text
    assert detail in client_of(unit.admin).get("/status/").text
    assert detail in caplog.text


def test_opening_status_or_a_failed_run_has_the_solver_proved_again(
    unit, drafted, client_of, travel
):
    def proves():
        before = findings.of(findings.Part.SOLVER).at
        solver.prove_if_due()
        return findings.of(findings.Part.SOLVER).at != before

    assert proves()
    travel("2027-05-20 13:00")
    assert not proves()
    assert "A trial roster was made on" in client_of(unit.admin).get("/status/").text
    assert proves()
    travel("2027-05-20 14:00")
    Run.objects.update(state=Run.State.FAILED, finished_at=timezone.now())
    assert proves()
    travel("2027-05-20 15:00")
    assert not proves()


def test_staff_are_warned_before_the_disk_fills(unit, client, client_of, monkeypatch):
    keep_house()
    monkeypatch.setattr(disk, "LOW_BYTES", 2 * disk.free_bytes())
    assert "before the disk fills" in client_of(unit.sergeant).get("/").text
    assert client.get("/healthz").status_code == 200


def test_the_admin_is_warned_before_the_first_month_too(unit, client_of, monkeypatch):
    admin = client_of(unit.admin)
    assert "Needs you" not in admin.get("/", follow=True).text
    monkeypatch.setattr(disk, "LOW_BYTES", 2 * disk.free_bytes())
    page = admin.get("/", follow=True)
    assert page.redirect_chain == [("/start/", 302)]
    assert "before the disk fills" in page.text


@pytest.mark.parametrize(
    ("public", "listens_on", "address"),
    [
        ("https://escala.example", ["192.0.2.7"], "https://escala.example/"),
        ("", ["192.0.2.7", "guarda"], "http://192.0.2.7:8000/"),
        ("", [], None),
        ("http://localhost:8000", [], None),
    ],
)
def test_status_shows_the_address_for_phones_not_the_admins_own(
    unit, client_of, settings, public, listens_on, address
):
    settings.PUBLIC_URL, settings.ALLOWED_HOSTS = public, ["127.0.0.1", "localhost", *listens_on]
    for path in ("/status/", "/status/address/"):
        page = unescape(client_of(unit.admin).get(path, headers={"Host": "localhost:8000"}).text)
        if address:
            assert f">{address}<" in page
            assert segno.make_qr(address, error="m").svg_data_uri(scale=5, light="white") in page
        else:
            assert "Only this computer can reach Escala" in page


def test_status_doubts_a_public_address_until_the_admin_comes_by_it(unit, client_of, settings):
    settings.PUBLIC_URL = "http://192.0.2.7:8000"
    settings.ALLOWED_HOSTS = ["localhost", "192.0.2.7"]
    admin = client_of(unit.admin)
    assert "Try it on a phone" in admin.get("/status/", headers={"Host": "localhost:8000"}).text
    assert "Try it on a phone" not in admin.get("/status/", headers={"Host": "192.0.2.7:8000"}).text


@pytest.mark.django_db(transaction=True)
def test_a_backup_that_the_database_cannot_note_still_names_its_file(unit, tmp_path, capsys):
    with read_only():
        call_command("backup", tmp_path / "unit.zip")
    printed = capsys.readouterr()
    assert f"rows to {tmp_path / 'unit.zip'}" in printed.out
    assert "The backup is whole" in printed.err


@pytest.mark.django_db(transaction=True)
def test_a_login_that_cannot_be_renewed_does_not_blame_the_address(
    unit, client, travel, monkeypatch
):
    client.post("/login/", {"username": unit.soldiers[0].service_number, "password": PASSWORD})
    travel("2027-05-20 12:05")
    monkeypatch.setattr(disk, "FULL_BYTES", 2 * disk.free_bytes())
    with read_only():
        page = client.get("/account/")
    assert (page.status_code, "The disk is full" in page.text) == (503, True)
