"""Real servers look after themselves, and say when they cannot."""

import re
import resource
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import pytest

from roster_site.backups import archive
from tests.mail_server import mail_server
from tests.servers import wait_for
from tests.visitor import Visitor

pytestmark = pytest.mark.processes
OWN_MOUNTS = ["unshare", "--user", "--map-root-user", "--mount"]


def with_a_unit(installation):
    installation.migrate()
    installation.python("from tests.faults import seed; seed.unit_with_mail()")
    return installation.folder / "data"


def admin_of(installation):
    admin = Visitor(installation)
    admin.log_in("admin")
    return admin


def health(installation):
    return Visitor(installation).get("/healthz").json()


@pytest.mark.parametrize("kind", ["embedded", "distributed"])
def test_it_proves_the_solver_backs_up_and_takes_up_new_mail_settings_by_itself(request, kind):
    installation = request.getfixturevalue(kind)
    data = with_a_unit(installation)
    (data / "settings.txt").write_text("ESCALA_ALLOWED_HOSTS=escala.example", encoding="utf-16")
    installation.serve()
    if kind == "distributed":
        installation.start("worker", "--concurrency", "1")
    admin = admin_of(installation)
    assert admin.get("/status/", Host="escala.example").status == 200
    wait_for(lambda: installation.sql("SELECT 1 FROM roster_site_savedbackup"))
    wait_for(lambda: installation.sql("SELECT 1 FROM roster_site_finding WHERE part = 'solver'"))
    assert "A trial roster was made on" in admin.get("/status/").text
    with archive.opened(next(data.glob("backups/daily-*.zip"))) as backup:
        assert backup.manifest.tables["people_person"].rows
    with mail_server("coração") as server:
        admin.post("/status/mail/", **server.fields)
        installation.python("from tests.faults import seed; seed.notify_admin()")
        wait_for(lambda: "admin@unit.example" in [mail["To"] for mail in server.received])


def limit_file_size(server, most):
    for stat in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):  # It has ended.
            if stat.read_text().rpartition(")")[2].split()[3] == str(server.pid):  # Its session.
                limits = (most, resource.RLIM_INFINITY)
                resource.prlimit(int(stat.parent.name), resource.RLIMIT_FSIZE, limits)


def test_a_database_that_cannot_grow_is_down_blames_no_address_and_recovers(embedded):
    with_a_unit(embedded)
    server = embedded.serve()
    visitor = Visitor(embedded)
    visitor.get("/login/")
    wait_for(lambda: embedded.sql("SELECT 1 FROM roster_site_savedbackup"))
    wait_for(lambda: embedded.sql("SELECT 1 FROM roster_site_finding WHERE part = 'solver'"))
    limit_file_size(server, 4096)
    assert health(embedded)["database"] == "down"
    assert "its disk full or read-only" in visitor.log_in("admin").text
    limit_file_size(server, resource.RLIM_INFINITY)
    assert health(embedded)["database"] == "up"
    assert visitor.log_in("admin").status == 200


def can_mount():
    trial = [*OWN_MOUNTS, "mount", "-t", "tmpfs", "small", "/tmp"]
    return shutil.which("unshare") and subprocess.run(trial, capture_output=True).returncode == 0


@pytest.fixture
def small_disk(embedded):
    """Moves a unit to a file system of 30 MB, which only the installation's commands see."""
    data, mount = with_a_unit(embedded), embedded.folder / "small"
    mount.mkdir()
    script = 'mount -t tmpfs -o size=30m small "$1" && cp -r "$2"/. "$1" && echo ready && cat'
    with subprocess.Popen(
        [*OWN_MOUNTS, "sh", "-c", script, "sh", mount, data],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
    ) as holder:
        assert holder.stdout.readline() == b"ready\n"
        enter = ["nsenter", f"--target={holder.pid}", "--user", "--mount", "--preserve-credentials"]
        embedded.command = [*enter, f"--wd={embedded.cwd}", *embedded.command]
        embedded.environment["ESCALA_DATA_DIR"] = str(mount)
        yield Path(f"/proc/{holder.pid}/root{mount}")


def fill(disk):
    with pytest.raises(OSError, match="No space"), (disk / "ballast").open("ab") as ballast:
        ballast.write(bytes(31 * 2**20))


def back_up_elsewhere(installation):
    done = installation.run("backup", str(installation.folder))
    with archive.opened(Path(re.search(r"rows to (.+)", done.stdout)[1])) as backup:
        assert backup.manifest.tables["people_person"].rows
    return done.stderr


# Where mounting is forbidden, as in most containers, the limit on file size above stands for it.
if can_mount():

    def test_a_disk_that_really_fills(embedded, small_disk):
        fill(small_disk)
        assert "The backup is whole" in back_up_elsewhere(embedded)
        (small_disk / "ballast").unlink()

        embedded.serve()
        admin, visitor = admin_of(embedded), Visitor(embedded)
        assert "Disk space: running out" in admin.get("/").text
        wait_for(lambda: list(small_disk.glob("backups/daily-*.zip")))
        fill(small_disk)
        assert health(embedded)["database"] == "down"
        assert "Nothing can be saved" in admin.get("/status/").text
        wait_for(lambda: "The disk is full" in visitor.log_in("admin").text)
        back_up_elsewhere(embedded)

        (small_disk / "ballast").unlink()
        wait_for(lambda: health(embedded) == {"database": "up", "worker": "up"})
        assert admin_of(embedded).get("/account/").status == 200
