import json
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from io import BytesIO, StringIO
from zipfile import ZipFile

import pytest
from django.apps import apps
from django.core.management import CommandError, call_command
from django.db import connection
from django_otp.plugins.otp_totp.models import TOTPDevice

from people.models import AuditEntry, Person, Unit
from preferences.models import Wish
from roster_site.backups import tables
from scheduling.models import Month, Post, Version
from tests import factories
from tests.people.access.test_login import is_in, logged_in
from tests.roster_site import sample_unit

pytestmark = pytest.mark.django_db(transaction=True)
COMMITTED = sorted(sample_unit.FOLDER.glob("*.zip"))


def escala(*arguments):
    call_command(*map(str, arguments), stdout=(output := StringIO()))
    return output.getvalue()


def everything():
    """Read through the real models, with no help from the code under test."""
    rows = {
        model._meta.label: list(model._base_manager.order_by("pk").values())
        for model in apps.get_models(include_auto_created=True)
        if model._meta.app_label not in ("auth", "contenttypes", "sessions", "axes", "roster_site")
    }
    entries = rows["people.AuditEntry"]
    return rows | {"people.AuditEntry": [e for e in entries if "backup" not in e["action"]]}


def rewritten(path, change):
    """The same backup with valid checksums, after `change` has edited its parsed members."""
    with ZipFile(path) as old:
        members = {name: old.read(name) for name in old.namelist()}
    parsed = {name: json.loads(data) for name, data in members.items() if data}
    change(parsed["manifest.json"], parsed)
    with ZipFile(path, "w") as new:
        for name in members:
            new.writestr(name, json.dumps(parsed[name]) if name in parsed else "")


@pytest.fixture
def backup(unit, tmp_path):
    sample_unit.build(unit)
    escala("backup", tmp_path / "unit.zip")
    return tmp_path / "unit.zip"


def test_everything_comes_back_as_it_was_and_no_id_is_given_twice(backup):
    before, spent = everything(), Version.objects.latest("id").pk + 1
    assert any(entry["at"].microsecond % 1000 for entry in before["people.AuditEntry"])
    call_command("flush", interactive=False)
    assert "with 20 people" in escala("restore", backup)
    assert everything() == before
    assert Version.objects.create(month=Month.objects.last(), kind="solved").pk > spent
    assert backup.stat().st_mode & 0o077 == 0


def test_nothing_is_overwritten_unasked_and_what_is_replaced_is_kept(backup):
    Unit.objects.update(name="Renamed since")
    client = logged_in("7000")
    for command in ("backup", "restore"):
        with pytest.raises(CommandError, match="Add --replace"):
            escala(command, backup)
    assert Unit.load().name == "Renamed since"

    kept = escala("restore", backup, "--replace").splitlines()[0].partition(" is in ")[2]
    assert Unit.load().name == "Invented unit"
    assert not is_in(client)
    escala("restore", kept, "--replace")
    assert Unit.load().name == "Renamed since"


def test_a_damaged_or_newer_file_is_refused_and_nothing_changes(backup):
    whole, before = backup.read_bytes(), everything()
    with ZipFile(backup) as archive:
        spot = archive.getinfo("people_person.jsonl").header_offset + 200
    flipped = whole[:spot] + bytes([whole[spot] ^ 1]) + whole[spot + 1 :]
    people, wishes = "people_person.jsonl", "preferences_wish.jsonl"
    damage = [
        (b"", "cut short"),
        (whole[:-100], "cut short"),
        (b"name;rank\n", "another kind of file"),
        (flipped, "damaged or missing"),
        (lambda manifest, _: manifest.pop("tables"), "damaged or missing"),
        (lambda _, rows: rows[people].pop(), "wrong number of rows"),
        (
            lambda manifest, _: manifest["tables"].pop("preferences_wish"),
            "not those of the release",
        ),
        (lambda _, rows: rows[people][-1].__setitem__(0, 99999), "do not fit together"),
        (lambda _, rows: rows[wishes][0].pop(), "do not fit together"),
        (lambda manifest, _: manifest.update(format=2), "newer Escala"),
        (lambda manifest, _: manifest["migrations"].update(people="9999_later"), "newer Escala"),
    ]
    for harm, refusal in damage:
        backup.write_bytes(whole if callable(harm) else harm)
        if callable(harm):
            rewritten(backup, harm)
        with pytest.raises(CommandError, match=refusal):
            escala("restore", backup, "--replace")
    assert everything() == before


def test_a_backup_is_of_one_moment_and_holds_up_no_writer(unit):
    def write():
        Post.objects.create(name="Added meanwhile", on_working_days=1, on_red_days=1)
        connection.close()

    with tables.snapshot(), ThreadPoolExecutor(1) as elsewhere:
        assert Person.objects.exists()
        elsewhere.submit(write).result(timeout=10)
        assert Post.objects.count() == 2
    assert Post.objects.count() == 3


def test_a_restore_asks_for_a_file_of_the_folder_and_counts_who_is_back(tmp_path):
    Person.objects.create(service_number="1", full_name="Invented Alves", war_name="Alves")
    escala("backup", tmp_path / "unit.zip")
    with pytest.raises(CommandError, match="Name one of the"):
        escala("restore", tmp_path, "--replace")
    assert "with 1 person." in escala("restore", tmp_path / "unit.zip", "--replace")


def test_a_backup_goes_into_a_folder_only_if_it_is_there(unit, tmp_path):
    escala("backup", tmp_path)
    assert [file.name[:17] for file in tmp_path.iterdir()] == ["escala-2027-05-20"]
    with pytest.raises(CommandError, match="neither a folder"):
        escala("backup", tmp_path / "unplugged")
    with pytest.raises(CommandError, match="Cannot write"):
        escala("backup", tmp_path / "unplugged" / "unit.zip")


def test_downloading_a_backup_takes_the_password_and_is_audited(unit, client_of):
    client = client_of(unit.admin)
    assert "not your password" in client.post("/status/backup/", {"password": "wrong"}).text
    answer = client.post("/status/backup/", {"password": factories.PASSWORD})
    with ZipFile(BytesIO(answer.getvalue())) as archive:
        assert b"Soldier17" in archive.read("people_person.jsonl")
    assert AuditEntry.objects.get(action="Made a backup").actor == unit.admin
    assert "The last one was made on" in client.get("/status/").text


@pytest.mark.parametrize("file", COMMITTED, ids=lambda file: file.stem)
def test_the_backups_of_every_release_still_open(file, travel, client_of):
    escala("restore", file)
    soldier, june = Person.objects.get(service_number="7000"), Month.objects.first()
    assert (june.first_day, june.current.number) == (factories.JUNE, 2)
    assert factories.days_of(june, soldier) == [1, 8, 13, 19, 25]
    assert Wish.objects.get(person=soldier).date == date(2027, 7, 9)
    assert TOTPDevice.objects.get(user__username="sergeant").key == sample_unit.APP_KEY
    assert Person.objects.filter(full_name=sample_unit.ODD_NAME).exists()
    assert "Soldier03" in client_of(soldier).get("/days/2027-06-07/").text
