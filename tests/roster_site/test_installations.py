"""What the operations manual promises, with real processes."""

import json
import re
import shutil
import socket
import subprocess
import sys
from zipfile import ZipFile

import psycopg
import pytest

from tests.roster_site import sample_unit
from tests.servers import POSTGRES_URL, ROOT, free_port, wait_for
from tests.visitor import Visitor

pytestmark = pytest.mark.processes


def rows_in(path):
    with ZipFile(path) as archive:
        skipped = ("manifest.json", "people_auditentry.jsonl", "scheduling_pulse.jsonl")
        return {
            name: [row for line in archive.read(name).splitlines() for row in json.loads(line)]
            for name in archive.namelist()
            if name not in skipped
        }


def test_a_unit_is_upgraded_and_its_older_backup_moves_into_a_running_postgresql(
    embedded, distributed
):
    embedded.migrate()
    embedded.run("restore", sample_unit.OF_RELEASE_1)
    embedded.run("migrate", "otp_totp", "0002")  # As an earlier release would have left it.
    server = embedded.serve()
    older = re.search(r"What it held before is in (\S+)", server.log.read_text())[1]
    with ZipFile(older) as archive:
        assert json.loads(archive.read("manifest.json"))["migrations"]["otp_totp"][:4] == "0002"
    data = embedded.folder / "data"
    assert not [path for path in [data, *data.rglob("*")] if path.stat().st_mode & 0o077]

    distributed.serve()
    distributed.run("restore", older)
    distributed.run("backup", str(moved := distributed.folder / "moved.zip"))
    after, before = rows_in(moved), rows_in(older)
    assert after.pop("otp_totp_totpdevice.jsonl") != before.pop("otp_totp_totpdevice.jsonl")
    assert after == before
    assert distributed.sql("SELECT key FROM otp_totp_totpdevice") == [(sample_unit.APP_KEY,)]
    soldier = Visitor(distributed)
    soldier.log_in("7000")
    assert "Soldier03" in soldier.get("/days/2027-06-07/").text

    name = distributed.environment["DATABASE_URL"].rpartition("/")[2]
    with psycopg.connect(POSTGRES_URL, autocommit=True) as postgres:
        postgres.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        postgres.execute(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s",
            [name],
        )
        assert soldier.get("/healthz").json()["database"] == "down"
        assert "What you had saved before is safe" in soldier.get("/feeds/s3cret.ics").text
        postgres.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert soldier.get("/account/").status == 200
    log = distributed.processes[0].log.read_text()
    assert "/feeds/…" in log
    assert "s3cret" not in log


def test_behind_a_tls_proxy(embedded):
    embedded.environment["ESCALA_PUBLIC_URL"] = "https://escala.example"
    assert "no issues (0 silenced)" in embedded.run("check", "--deploy").stdout
    port = free_port()
    embedded.serve(port=port)
    assert embedded.url == "https://escala.example"
    embedded.url = f"http://127.0.0.1:{port}"
    assert Visitor(embedded).get("/login/").headers["Location"] == "https://escala.example/login/"

    def through_proxy(forwarded_for):
        origin = {"Host": "escala.example", "Origin": "https://escala.example"}
        forwarded = {"X-Forwarded-Proto": "https", "X-Forwarded-For": forwarded_for}
        return Visitor(embedded, **origin, **forwarded)

    page = through_proxy("192.0.2.1").get("/login/")
    assert "max-age=31536000" in page.headers["Strict-Transport-Security"]
    assert re.match(r"__Host-.*HttpOnly.*Secure", page.headers["Set-Cookie"].strip())
    # Only the last address is the proxy's word; the visitor wrote the rest.
    for made_up in ("198.51.100.1", "198.51.100.2"):
        through_proxy(f"{made_up}, 192.0.2.1").log_in("7000", "wrong")
    through_proxy("192.0.2.2").log_in("7000", "wrong")
    counted = "SELECT ip_address, failures_since_start FROM axes_accessattempt ORDER BY 1"
    assert embedded.sql(counted) == [("192.0.2.1", 2), ("192.0.2.2", 1)]


def test_bad_settings_and_a_missing_database_get_a_message_not_a_traceback(embedded):
    def refusal(**environment):
        embedded.environment |= environment
        done = embedded.run("serve", "--port", "0", check=False)
        assert done.returncode == 1
        assert "Traceback" not in done.stderr
        assert "s3cret" not in done.stderr
        return done.stderr

    (data := embedded.folder / "data").mkdir()
    (data / "escala.sqlite3").write_text("Not a database. " * 100)
    assert "restore a backup" in refusal()
    with socket.socket() as refusing:
        refusing.bind(("127.0.0.1", 0))
        address = f"postgres://me:s3cret@127.0.0.1:{refusing.getsockname()[1]}/unit"
        assert "that the database is running" in refusal(DATABASE_URL=address)
    assert refusal(DATABASE_URL="me:s3cret@host").startswith("DATABASE_URL must be")
    assert "Check ESCALA_DATA_DIR" in refusal(ESCALA_DATA_DIR=str(data / "escala.sqlite3" / "x"))


def test_a_wheel_runs_the_demo_the_site_and_its_jobs_away_from_the_checkout(embedded):
    target, source = embedded.folder / "site", embedded.folder / "source"
    # Building rewrites the translations, which other tests are reading.
    shutil.copytree(ROOT, source, ignore=shutil.ignore_patterns(".*", "__pycache__", "tests"))
    offline = ["--quiet", "--no-deps", "--no-index", "--no-build-isolation", "--no-compile"]
    subprocess.run(
        [sys.executable, "-m", "pip", "install", *offline, "-t", target, source], check=True
    )
    embedded.command, embedded.cwd = [sys.executable, target / "bin" / "escala"], embedded.folder
    embedded.environment["PYTHONPATH"] = str(target)
    server = embedded.serve("demo")

    admin = Visitor(embedded, **{"Accept-Language": "pt-BR"})
    home = admin.log_in("admin", re.search(r"admin +(\w+)", server.log.read_text())[1])
    assert "Afastamentos" in home.text
    assert admin.get("/static/css/layout.css").status == 200
    server.terminate()
    embedded.environment["ESCALA_DATA_DIR"] = "data/demo"  # Its jobs must find a relative one too.
    embedded.serve()
    month = max(re.findall(r"/months/\d{4}-\d\d/", admin.get("/months/").text))
    admin.post(f"{month}close/")
    wait_for(lambda: embedded.sql("SELECT 1 FROM scheduling_month WHERE draft_id IS NOT NULL"))

    assert admin.get("/login/", Host="foreign.example").status == 400
    assert admin.get("/login/", **{"Content-Length": str(21 * 2**20)}).status == 413
