"""Real installations: `escala serve` and `escala worker` as processes, on data of their own."""

import os
import re
import signal
import socket
import sqlite3
import subprocess
import sys
import time
import uuid
from contextlib import closing, contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import urlsplit

import psycopg
import pytest
import redis

ROOT = Path(__file__).parent.parent
POSTGRES_URL = os.environ.get("TEST_POSTGRES_URL", "postgres://postgres@127.0.0.1:5432/postgres")
REDIS_URL = os.environ.get("TEST_REDIS_URL", "redis://127.0.0.1:6379/0")


def wait_for(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {condition}"
        time.sleep(0.03)
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as free:
        return free.getsockname()[1]


def children_of(process, argument):
    """The ids of the processes that it started with that argument."""
    table = subprocess.check_output(["ps", "-Aww", "-o", "pid=,ppid=,args="], text=True)
    children = []
    for line in table.splitlines():
        pid, parent, *arguments = line.split()
        if int(parent) == process.pid and argument in arguments:
            children.append(int(pid))
    return children


class Installation:
    def __init__(self, folder, **environment):
        self.folder = folder
        self.environment = {
            **{name: value for name, value in os.environ.items() if not name.startswith("ESCALA_")},
            "DJANGO_SETTINGS_MODULE": "roster_site.settings",
            "ESCALA_DATA_DIR": str(folder / "data"),
            "ESCALA_HOUSEKEEPING_SECONDS": "1",
            "DATABASE_URL": "",
            "PYTHONDONTWRITEBYTECODE": "",  # Or each process would compile the project again.
            **environment,
        }
        self.command = [sys.executable, "-m", "roster_site"]
        self.cwd = ROOT
        self.processes = []
        self.url = None

    @property
    def is_embedded(self):
        return not self.environment["DATABASE_URL"]

    @property
    def database_file(self):
        return self.cwd / self.environment["ESCALA_DATA_DIR"] / "escala.sqlite3"

    def migrate(self):
        """On SQLite it copies a new database, since making one takes most of a first start."""
        if not self.is_embedded:
            self.run("migrate")
        elif not self.database_file.exists():
            self.database_file.parent.mkdir(mode=0o700, exist_ok=True)
            self.database_file.touch(mode=0o600)
            self.database_file.write_bytes(_new_database())

    def run(self, *arguments, check=True):
        """Run an `escala` command to its end."""
        done = subprocess.run(
            [*self.command, *arguments],
            cwd=self.cwd,
            env=self.environment,
            capture_output=True,
            text=True,
            timeout=120,
        )
        assert not (check and done.returncode), done.stderr
        return done

    def connect(self):
        """A connection of the test's own, in autocommit."""
        if self.is_embedded:
            return closing(sqlite3.connect(self.database_file, timeout=30, isolation_level=None))
        return closing(psycopg.connect(self.environment["DATABASE_URL"], autocommit=True))

    def sql(self, statement):
        with self.connect() as database:
            cursor = database.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def python(self, code):
        """Run code against the installation's database, and return what it prints."""
        return self.run("shell", "--no-imports", "--command", code).stdout.strip()

    def start(self, *arguments):
        """Start an `escala` command. Its output goes to the file at `process.log`."""
        log = self.folder / f"{arguments[0]}-{len(self.processes)}.log"
        with log.open("w") as output:
            process = subprocess.Popen(
                [*self.command, *arguments],
                cwd=self.cwd,
                env=self.environment,
                stdout=output,
                stderr=output,
                start_new_session=True,
            )
        process.log = log
        self.processes.append(process)
        return process

    def serve(self, command="serve", *options, port=0):
        if command == "serve" and self.is_embedded:
            self.migrate()
        server = self.start(command, "--port", str(port), *options)
        wait_for(lambda: "Ctrl-C" in server.log.read_text() or server.poll() is not None, 180)
        assert server.poll() is None, server.log.read_text()
        self.url = re.search(r"running at (\S+)/", server.log.read_text())[1]
        return server

    def stop(self):
        for process in self.processes:
            process.terminate()
        for process in self.processes:
            with suppress(subprocess.TimeoutExpired):
                process.wait(5)
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.wait()


@cache
def _new_database():
    with TemporaryDirectory() as folder:
        installation = Installation(Path(folder))
        installation.run("migrate")
        return installation.database_file.read_bytes()


@contextmanager
def new_postgres_database():
    try:
        server = psycopg.connect(POSTGRES_URL, autocommit=True, connect_timeout=3)
    except psycopg.OperationalError:
        pytest.skip("PostgreSQL does not answer at TEST_POSTGRES_URL")
    name = f"escala_test_{uuid.uuid4().hex[:12]}"
    with server:
        server.execute(f"CREATE DATABASE {name} TEMPLATE template0 ENCODING 'UTF8'")
        try:
            yield urlsplit(POSTGRES_URL)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@contextmanager
def new_redis_prefix():
    client, prefix = redis.Redis.from_url(REDIS_URL), f"escala-test-{uuid.uuid4().hex[:12]}:"
    try:
        client.ping()
    except redis.RedisError:
        pytest.skip("Redis does not answer at TEST_REDIS_URL")
    try:
        yield prefix
    finally:
        for key in client.scan_iter(f"{prefix}*"):
            client.delete(key)
        client.close()


@pytest.fixture
def embedded(tmp_path):
    """SQLite, and jobs run by the server. Nothing is started yet."""
    installation = Installation(tmp_path)
    yield installation
    installation.stop()


@pytest.fixture
def distributed(tmp_path_factory):
    """PostgreSQL and Redis, for a Celery worker. Nothing is started yet."""
    with new_postgres_database() as database, new_redis_prefix() as prefix:
        installation = Installation(
            tmp_path_factory.mktemp("distributed"),
            DATABASE_URL=database,
            REDIS_URL=REDIS_URL,
            ESCALA_REDIS_PREFIX=prefix,
        )
        yield installation
        installation.stop()
