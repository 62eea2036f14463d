import os
import resource
from datetime import timedelta
from html import unescape

import pytest

from roster_site.backups import archive, automatic, saving
from roster_site.backups.automatic import SUBFOLDER, back_up_if_due
from roster_site.diagnosis import findings
from roster_site.models import BackupPlan
from scheduling.roster.leaps import take_pulse
from tests import factories

pytestmark = pytest.mark.django_db(transaction=True)


@pytest.fixture(autouse=True)
def own(unit, settings, tmp_path):
    settings.DATA_DIR = tmp_path / "data"
    settings.DATA_DIR.mkdir()
    return settings.DATA_DIR / "backups"


@pytest.fixture
def usb(tmp_path):
    (tmp_path / "Pen drive ç").mkdir()
    return tmp_path / "Pen drive ç"


@pytest.fixture
def plan(unit, client_of):
    def post(folder, kept=14, password=factories.PASSWORD):
        fields = {"second_folder": folder, "kept": kept, "password": password}
        return client_of(unit.admin).post("/status/backups/", fields, follow=True).text

    return post


@pytest.fixture
def home(unit, client_of):
    return lambda: unescape(client_of(unit.sergeant).get("/").text)


def days_in(folder):
    return sorted(path.name.rpartition("-")[0] for path in folder.iterdir())


def test_one_is_made_each_day_and_after_publishing_in_both_folders(unit, own, usb, plan, travel):
    plan(f'"{usb}"')
    back_up_if_due()
    month = factories.open_month(unit)
    back_up_if_due()
    factories.publish_rotation(unit, month)
    for moment in ("2027-05-20 13:00", "2027-05-20 23:50", "2027-05-21 00:01"):
        travel(moment)
        back_up_if_due()
    for folder in (own, usb / SUBFOLDER):
        assert days_in(folder) == ["daily-2027-05-20", "daily-2027-05-21", "published-2027-05-20"]
        assert not [path for path in (folder, *folder.iterdir()) if path.stat().st_mode & 0o077]
        with archive.opened(next(folder.glob("published-*"))) as backup:
            assert backup.manifest.tables["scheduling_assignment"].rows == 90


def test_only_its_own_oldest_files_are_deleted(own, travel):
    BackupPlan.objects.create(kept=2)
    automatic.back_up_now()
    (own / "daily-2020-01-01-000000Z.zip").write_text("Of an earlier installation.")
    (draft := own / ".escala-killed").mkdir()
    os.utime(draft, (0, 0))
    for day in (23, 24, 21):  # The clock was wrong, then set right.
        travel(f"2027-05-{day} 12:00")
        back_up_if_due()
    kept = ["asked-2027-05-20", "daily-2020-01-01", "daily-2027-05-21", "daily-2027-05-24"]
    assert days_in(own) == kept


def test_nothing_is_made_or_deleted_while_the_clock_is_in_doubt(unit, own, travel, client_of):
    BackupPlan.objects.create(kept=1)
    take_pulse()
    automatic.back_up_now()
    travel("2031-01-01 12:00")
    back_up_if_due()
    automatic.back_up_now()
    assert days_in(own) == ["asked-2027-05-20", "asked-2031-01-01"]
    page = client_of(unit.admin).get("/status/").text
    assert "reminders, mail and backups are paused" in page
    assert "The date and time are right" in page


def test_an_unplugged_disk_is_reported_spares_the_first_folder_and_is_caught_up(
    own, usb, plan, home, travel, caplog
):
    plan(usb)
    away = (usb / SUBFOLDER).rename(usb.parent / "in a drawer")
    back_up_if_due()
    assert (days_in(own), days_in(usb)) == (["daily-2027-05-20"], [])
    assert "Plug the disk in" in home()
    travel("2027-05-20 12:06")
    back_up_if_due()
    [logged] = caplog.records
    assert not logged.exc_info
    away.rename(usb / SUBFOLDER)
    travel("2027-05-20 12:12")
    back_up_if_due()
    assert days_in(usb / SUBFOLDER) == ["daily-2027-05-20"]
    assert "Backup" not in home()


def test_a_file_that_does_not_read_back_is_not_kept_and_costs_no_good_one(
    own, home, travel, monkeypatch
):
    BackupPlan.objects.create(kept=1)
    back_up_if_due()
    monkeypatch.setattr(
        saving, "_drop_from_cache", lambda file: os.pwrite(file.fileno(), b"?" * 200, 99)
    )
    travel("2027-05-21 12:00")
    back_up_if_due()
    assert days_in(own) == ["daily-2027-05-20"]
    assert "damaged when read back" in home()


def test_a_backup_with_no_room_says_so_and_leaves_nothing_behind(own, home, monkeypatch):
    save, usual = saving.save, resource.getrlimit(resource.RLIMIT_FSIZE)

    def save_with_no_room(path):
        resource.setrlimit(resource.RLIMIT_FSIZE, (2000, usual[1]))
        try:
            save(path)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)

    monkeypatch.setattr(saving, "save", save_with_no_room)
    back_up_if_due()
    assert days_in(own) == []
    assert "Its disk is full" in home()


def test_staff_are_warned_when_the_last_is_old(unit, home, travel, client_of):
    back_up_if_due()
    travel("2027-05-22 11:00")
    assert "Backup" not in home()
    travel("2027-05-22 13:00")
    assert "Backup: overdue" in home()
    assert str(unit.admin) in client_of(unit.sergeant).get("/status/warnings/").text
    assert "read back" in client_of(unit.admin).post("/status/backups/now/", follow=True).text
    assert "Backup" not in home()


def test_a_second_worker_leaves_a_claimed_backup_alone_until_the_first_has_died(own, travel):
    assert findings.claim(findings.Part.BACKUP, pause=timedelta(minutes=5))
    back_up_if_due()
    assert not own.exists()
    travel("2027-05-20 12:06")
    back_up_if_due()
    assert days_in(own) == ["daily-2027-05-20"]


def test_a_bad_plan_is_refused(own, usb, plan, settings):
    assert "no such folder" in plan(usb / "unplugged")
    assert "no such folder" in plan("docs")
    assert "outside Escala" in plan(settings.DATA_DIR)
    assert "outside Escala" in plan(settings.STATICFILES_DIRS[0])
    assert "not your password" in plan(usb, password="wrong")
    assert "greater than or equal to 2" in plan(usb, kept=0)
    (usb / SUBFOLDER).write_text("A file is in the way.")
    assert "cannot write to that folder" in plan(usb)
    assert not BackupPlan.objects.exists()
