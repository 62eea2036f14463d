"""Backing up and restoring 1,000 people with two years of history, each as a whole command.

    python -m benchmarks.backups

The peers are PostgreSQL's own tools, which write a file that only PostgreSQL can read.
"""

import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager

from benchmarks.load import installation
from tests.servers import new_postgres_database


@contextmanager
def timed(name: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    print(f"| {name} | {time.perf_counter() - started:.1f} s |", flush=True)


def main() -> None:
    with installation("sqlite") as sqlite, installation("postgres") as postgres:
        sqlite.run("migrate")
        fill = sqlite.start(
            "shell", "--no-imports", "-c", "import benchmarks.load_unit as u; u.fill()"
        )
        assert fill.wait() == 0, fill.log.read_text()
        file, dump = sqlite.folder / "unit.zip", str(sqlite.folder / "unit.dump")
        with timed("Back up SQLite"):
            report = sqlite.run("backup", str(file)).stdout
        for database in sqlite.folder.glob("data/escala.sqlite3*"):
            database.unlink()
        with timed("Restore into a new SQLite"):
            sqlite.run("restore", str(file))
        with timed("Restore into a new PostgreSQL"):
            postgres.run("restore", str(file))
        with timed("Back up PostgreSQL"):
            postgres.run("backup", str(postgres.folder))
        with timed("Peer: `pg_dump`"):
            source = postgres.environment["DATABASE_URL"]
            subprocess.run(["pg_dump", "--format=custom", "--file", dump, source], check=True)
        with new_postgres_database() as empty, timed("Peer: `pg_restore`"):
            subprocess.run(["pg_restore", "--dbname", empty, dump], check=True)
        print(f"{report.split()[1]} rows, {file.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
