"""A running unit, and ways to harm it from outside: signals, locks and its own Redis."""

import os
import shutil
import signal
import socket
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from datetime import date
from functools import cache
from threading import Barrier
from urllib.parse import urlsplit

import pytest
import redis
from celery import Celery

from tests.servers import children_of, free_port, wait_for
from tests.visitor import Visitor

MONTHS = 18
SEEDED_WISHES = 17
LONG_AGO = "'2000-01-01 00:00:00'"


def at_once(*actions):
    start = Barrier(len(actions))

    def act(action):
        start.wait()
        return action()

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(act, actions))


def jobs_of(server):
    return children_of(server, "execute_run")


def send(pids, which):
    for pid in pids:
        with suppress(ProcessLookupError):
            os.kill(pid, which)


class OwnRedis:
    """It keeps nothing on disk, so it always comes back empty."""

    def __init__(self, folder):
        if not shutil.which("redis-server"):
            pytest.skip("redis-server is not on PATH")
        self.port = free_port()
        self.url, self.folder = f"redis://127.0.0.1:{self.port}/0", folder
        self.start()

    def start(self):
        options = ["--bind", "127.0.0.1", "--port", str(self.port), "--save", ""]
        self.process = subprocess.Popen(
            ["redis-server", *options], cwd=self.folder, stdout=subprocess.DEVNULL
        )
        wait_for(self._answers)

    def _answers(self):
        with suppress(redis.RedisError), redis.Redis.from_url(self.url) as client:
            return client.ping()

    def celery(self):
        client = Celery(broker=self.url, set_as_current=False, fixups=[])
        client.conf.broker_transport_options = {"global_keyprefix": "escala:"}
        return client

    def kill(self):
        self.process.kill()
        self.process.wait()


class Site:
    def __init__(self, installation, broker=None):
        self.installation, self.broker, self.sql = installation, broker, installation.sql
        self.person = cache(self._log_in)
        if broker:
            self.start_worker()
            # It was started first, so it must wait for the server to migrate.
            wait_for(lambda: "yet to migrate" in self.worker.log.read_text())
        self.server = installation.serve()
        seeded = installation.python(f"from tests.faults import seed; seed.closed_months({MONTHS})")
        self.months = [Month(self, *line.split()) for line in seeded.splitlines()]
        wait_for(lambda: self.health()["worker"] == "up")

    def _log_in(self, name):
        visitor = Visitor(self.installation)
        visitor.log_in(name)
        return visitor

    def next_month(self):
        """Closed and unsolved, once no job of an earlier test is left."""
        wait_for(lambda: not self.sql("SELECT 1 FROM scheduling_run WHERE finished_at IS NULL"))
        return self.months.pop(0)

    def health(self):
        return Visitor(self.installation).get("/healthz").json()

    def is_deaf(self):
        address = urlsplit(self.installation.url)
        with socket.socket() as probe:
            return probe.connect_ex((address.hostname, address.port)) != 0

    def start_worker(self):
        """One job at a time, so that one stuck job fills it."""
        self.worker = self.installation.start("worker", "--concurrency=1")

    def kill_worker(self):
        os.killpg(self.worker.pid, signal.SIGKILL)
        self.worker.wait()

    def let_time_pass(self):
        """As if the heartbeat's time-out had run out."""
        self.sql(f"UPDATE scheduling_run SET heartbeat_at = {LONG_AGO} WHERE state = 'running'")
        self.sql(f"UPDATE scheduling_run SET sent_at = {LONG_AGO} WHERE sent_at IS NOT NULL")

    def freeze_when_solving(self, start):
        """Call `start`, and stop the process that claims the run before it can finish."""
        running = "SELECT 1 FROM scheduling_run WHERE state = 'running'"
        with self.installation.connect() as database:
            if self.installation.is_embedded:
                start()
                # With the write lock in our hands, the process cannot be frozen holding it.
                while not self._locked_sees(database, running):
                    time.sleep(0.01)
                frozen = jobs_of(self.server)
            else:
                self._hold_back_claim(database, start)
                wait_for(lambda: self.sql(running))
                frozen = self._solvers()
            send(frozen, signal.SIGSTOP)
            database.execute("ROLLBACK")
        assert frozen
        return frozen

    @staticmethod
    def _locked_sees(database, query):
        database.execute("BEGIN IMMEDIATE")
        if database.execute(query).fetchall():
            return True
        active = database.execute("SELECT 1 FROM scheduling_run WHERE state = 'queued'").fetchall()
        database.execute("ROLLBACK")
        assert active, "the run ended before it could be caught"
        return False

    def _hold_back_claim(self, database, start):
        """A job reads its month right after the claim, and waits there for this lock."""
        self.worker.send_signal(signal.SIGSTOP)
        start()
        database.execute("BEGIN")
        database.execute("LOCK TABLE scheduling_month")
        self.worker.send_signal(signal.SIGCONT)

    def _solvers(self):
        """The worker's pool, without its clock."""
        with self.broker.celery() as celery:
            [stats] = wait_for(celery.control.inspect(limit=1, timeout=5).stats).values()
        assert stats["pid"] == self.worker.pid
        return stats["pool"]["processes"]

    @contextmanager
    def publishing_stalls(self):
        """Holds up a publication at its last step, the notices. Yields a test for that moment."""
        if not self.installation.is_embedded:
            with self._postgres_holds_back_notices():
                yield lambda: self.sql(
                    "SELECT 1 FROM pg_locks waiting JOIN pg_locks held USING (pid)"
                    " WHERE NOT waiting.granted AND held.mode = 'RowExclusiveLock'"
                    " AND held.relation = 'scheduling_version'::regclass"
                    " AND held.database = (SELECT oid FROM pg_database"
                    " WHERE datname = current_database())"
                )
            return
        self.sql(
            "CREATE TRIGGER stall BEFORE INSERT ON scheduling_notice WHEN new.kind = 'published'"
            " BEGIN SELECT count(*) FROM (WITH RECURSIVE forever AS"
            " (SELECT 1 UNION ALL SELECT 1 FROM forever) SELECT * FROM forever); END"
        )
        try:
            yield self._sqlite_stays_locked
        finally:
            self.sql("DROP TRIGGER stall")

    @contextmanager
    def _postgres_holds_back_notices(self):
        """A lock on the whole table would stop housekeeping first, with the unit in its hands."""
        self.sql(
            "CREATE FUNCTION stall() RETURNS trigger LANGUAGE plpgsql"
            " AS 'BEGIN PERFORM pg_advisory_xact_lock(1); RETURN new; END';"
            " CREATE TRIGGER stall BEFORE INSERT ON scheduling_notice"
            " FOR EACH ROW WHEN (new.kind = 'published') EXECUTE FUNCTION stall()"
        )
        try:
            with self.installation.connect() as database:
                database.execute("SELECT pg_advisory_lock(1)")
                yield
        finally:
            self.sql("DROP FUNCTION stall CASCADE")

    def _sqlite_stays_locked(self):
        with self.installation.connect() as database:
            database.execute("PRAGMA busy_timeout = 1000")
            try:
                database.execute("BEGIN IMMEDIATE")
            except database.OperationalError:
                return True
        return False


class Month:
    def __init__(self, site, pk, first_day):
        self.site, self.pk, self.first_day = site, int(pk), date.fromisoformat(first_day)
        self.path = f"/months/{self.first_day:%Y-%m}/"

    def page(self):
        return self.site.person("admin").get(self.path).text

    def open(self):
        where = f"id = {self.column('window_id')}"
        self.site.sql(f"UPDATE preferences_window SET is_open = true WHERE {where}")

    def solve(self):
        self.site.person("admin").twin().post(f"{self.path}solve/")

    def close(self):
        return self.site.person("admin").twin().post(f"{self.path}close/").text

    def publish(self, draft):
        return self.site.person("sergeant").twin().post(f"{self.path}publish/", draft=draft).text

    def column(self, name):
        return self.site.sql(f"SELECT {name} FROM scheduling_month WHERE id = {self.pk}")[0][0]

    def rows(self, table, columns):
        where = f"month_id = {self.pk} AND kind != 'check' ORDER BY id"
        return self.site.sql(f"SELECT {columns} FROM scheduling_{table} WHERE {where}")

    def runs(self):
        return self.rows("run", "state, attempts")

    def wishes(self):
        where = f"window_id = {self.column('window_id')}"
        return self.site.sql(f"SELECT person_id, date FROM preferences_wish WHERE {where}")

    def draft(self):
        """Waits for it. Whatever went before, it is the only one, and no wish is lost."""
        draft = wait_for(lambda: self.column("draft_id"))
        assert self.rows("version", "id") == [(draft,)]
        assert len(self.wishes()) >= SEEDED_WISHES
        return draft
