"""Deadline night, and every page alone, against a real server on this machine.

    python -m benchmarks.load [sqlite] [postgres] [--only SCENARIO] [--keep FOLDER] [--soldiers N]

Inventing the unit takes most of the time. With --keep it is done once, and with --only and
--soldiers 200 a later run takes about a minute for each database.

The peer is /healthz on the same server under the same crowd: the least that a request costs.
"""

import argparse
import json
import random
import select
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import datetime
from functools import partial
from http.client import HTTPConnection
from pathlib import Path
from statistics import median, quantiles
from threading import Event
from urllib.parse import urlencode, urlsplit

from benchmarks.report import table
from common.operating_system import allow_open_files
from tests.servers import (
    REDIS_URL,
    Installation,
    new_postgres_database,
    new_redis_prefix,
    wait_for,
)

DATABASES = ("sqlite", "postgres")
CROWD = 50
PHONES, CONNECTIONS_EACH = 300, 6
NEXT_VISITORS = 20
JULY = "/months/2027-07"
WISHES = "/months/2027-09/wishes/"
TAPS = [("wanted", day) for day in (2, 9, 16)] + [("unwanted", day) for day in range(20, 26)]
WHAT_IF = {"scales": [1, 2, 3, 4], "demands": "135, 140, 145, 155", "top_weights": "1, 120, 600"}
CSRF = "b" * 32
THEN = datetime.fromisoformat("2027-06-10 12:00-03:00")


class Visitor:
    def __init__(self, url: str, session: str = "") -> None:
        self.connection = HTTPConnection(urlsplit(url).netloc, timeout=60)
        self.headers = {"Cookie": f"sessionid={session}; csrftoken={CSRF}", "X-CSRFToken": CSRF}

    def ask(self, address: str, fields: dict | None = None) -> tuple[int, bytes, float]:
        """The status, the body and the milliseconds."""
        headers = dict(self.headers)
        if fields is not None:
            headers["Content-Type"] = "application/x-www-form-urlencoded"
            headers["Accept"] = "application/json"
        started = time.perf_counter()
        method = "GET" if fields is None else "POST"
        self.connection.request(
            method, address, urlencode(fields or {}, doseq=True) or None, headers
        )
        response = self.connection.getresponse()
        return response.status, response.read(), 1000 * (time.perf_counter() - started)


@contextmanager
def installation(database: str) -> Iterator[Installation]:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        # Every process of the installation lives on the day that the invented unit is made for.
        shift = THEN.timestamp() - time.time()
        (folder / "sitecustomize.py").write_text(
            f"import time, time_machine; time_machine.travel(time.time() + {shift}).start()"
        )
        settings = {"PYTHONPATH": str(folder), "ESCALA_HOUSEKEEPING_SECONDS": "20"}
        settings["ESCALA_SECRET_KEY"] = "invented" * 8  # So that kept logins stay good.
        if database == "postgres":
            settings["DATABASE_URL"] = stack.enter_context(new_postgres_database())
            settings["ESCALA_REDIS_PREFIX"] = stack.enter_context(new_redis_prefix())
            settings["REDIS_URL"] = REDIS_URL
        site = Installation(folder, **settings)
        stack.callback(site.stop)
        yield site


def pages_alone(site: Installation, unit: dict) -> list[tuple[float, str]]:
    """The median of five visits to each page, slowest first."""
    listed = site.python(  # There, because the map of the site needs Django's models.
        "import json, tests.site_map as pages; print(json.dumps(list(pages.page_views())))"
    )
    times = []
    for role, address in json.loads(listed):
        visitor, address = (
            Visitor(site.url, unit["roles"].get(role, "")),
            address.format(**unit["ids"]),
        )
        answers = [visitor.ask(address) for _ in range(5)]
        assert all(status == 200 for status, _, _ in answers), address
        times.append((median(spent for _, _, spent in answers), f"`{address}` as {role}"))
    return sorted(times, reverse=True)


def keep_solving(site: Installation, session: str, over: Event) -> None:
    """Solves one whole month, and then keeps the solver busy with what-ifs."""
    sergeant = Visitor(site.url, session)
    sergeant.ask(f"{JULY}/solve/", {})
    sergeant.headers["HX-Request"] = "true"
    while not over.wait(1):
        if not sergeant.ask(f"{JULY}/what-if/")[1]:
            started = Visitor(site.url, session).ask(f"{JULY}/what-if/", WHAT_IF)
            assert started[0] == 302, "the what-if was refused"


def mark_days(site: Installation, session: str, pause: float) -> list[tuple[bool, float]]:
    """One soldier opens the page and taps nine days: (went well, milliseconds) for each."""
    soldier, dice, outcomes = Visitor(site.url, session), random.Random(session), []
    for tap in [None, *({"mode": mode, "day": f"2027-09-{day:02}/"} for mode, day in TAPS)]:
        time.sleep(dice.uniform(0, 2 * pause))
        status, body, spent = soldier.ask(WISHES, tap)
        outcomes.append((status == 200 and (not tap or json.loads(body)["saved"]), spent))
    return outcomes


def crowd_figures(site: Installation, sessions: list[str], pause: float) -> dict[str, object]:
    started = time.perf_counter()
    with ThreadPoolExecutor(CROWD) as crowd:
        visits = list(crowd.map(lambda session: mark_days(site, session, pause), sessions))
    seconds = time.perf_counter() - started
    taps = [spent for visit in visits for _, spent in visit[1:]]
    stored = site.python(
        "from preferences.models import Wish\n"
        "print(Wish.objects.filter(date__year=2027, date__month=9).delete()[0])"
    )
    return {
        "errors": sum(not went_well for visit in visits for went_well, _ in visit),
        "lost taps": len(taps) - int(stored),
        "everyone done in, s": round(seconds),
        "median tap, ms": round(median(taps)),
        "p95 of taps, ms": p95(taps),
        "p95 of opening the page, ms": p95([visit[0][1] for visit in visits]),
    }


def p95(times: list[float]) -> int:
    return round(quantiles(times, n=20)[-1])


def deadline_night(site: Installation, unit: dict, pause: float) -> dict[str, object]:
    def ping(_: int) -> list[float]:
        visitor = Visitor(site.url)
        return [visitor.ask("/healthz")[2] for _ in range(10)]

    over = Event()
    with ThreadPoolExecutor(1 + CROWD) as threads:
        solving = threads.submit(keep_solving, site, unit["roles"]["sergeant"], over)
        try:
            figures = crowd_figures(site, unit["soldiers"], pause)
            if not pause:
                pings = [spent for visit in threads.map(ping, range(CROWD)) for spent in visit]
                figures["p95 of `/healthz`, ms"] = p95(pings)
        finally:
            over.set()
    solving.result()
    return figures


def every_page(site: Installation, unit: dict) -> dict[str, object]:
    pages = pages_alone(site, unit)
    for spent, page in pages[:5]:
        print(f"{spent:.0f} ms, {page}", file=sys.stderr)
    return {
        "pages timed": len(pages),
        "median page, ms": round(median(spent for spent, _ in pages)),
        "slowest page, ms": round(pages[0][0]),
    }


def next_visitors(site: Installation, session: str) -> list[float]:
    """The milliseconds of Home, each time on a new connection."""
    times = []
    for _ in range(NEXT_VISITORS):
        status, _body, spent = Visitor(site.url, session).ask("/")
        assert status == 200
        times.append(spent)
    return times


def idle_phones(site: Installation, unit: dict) -> dict[str, object]:
    session = unit["soldiers"][0]
    next_visitors(site, session)  # Each process loads its templates.
    alone = next_visitors(site, session)
    allow_open_files(2 * PHONES * CONNECTIONS_EACH)
    hung_up = select.poll()
    with ExitStack() as phones:
        for _ in range(PHONES * CONNECTIONS_EACH):
            phone = Visitor(site.url)
            phones.callback(phone.connection.close)
            assert phone.ask("/static/css/layout.css")[0] == 200
            hung_up.register(phone.connection.sock, select.POLLIN)
        among_phones = next_visitors(site, session)
        still_open = PHONES * CONNECTIONS_EACH - len(hung_up.poll(0))
    return {
        "connections held throughout": still_open,
        "median visitor alone, ms": round(median(alone)),
        "median visitor among them, ms": round(median(among_phones)),
        "slowest visitor alone, ms": round(max(alone)),
        "slowest visitor among them, ms": round(max(among_phones)),
    }


# By the name that --only takes: the title of its rows, and what measures them.
SCENARIOS = {
    "pages": ("alone", every_page),
    "phones": (f"{PHONES} phones", idle_phones),
    "taps": ("a tap a second", partial(deadline_night, pause=1)),
    "rush": ("no pause", partial(deadline_night, pause=0)),
}


def invent_unit(folder: Path) -> None:
    """Write the unit's backup, its logins and its ids there."""
    with installation("sqlite") as site:
        site.run("migrate")
        fill = "import benchmarks.load_unit as unit; unit.fill()"
        filler = site.start("shell", "--no-imports", "-c", fill)
        assert filler.wait() == 0, filler.log.read_text()
        folder.mkdir(parents=True, exist_ok=True)
        site.run("backup", str(folder / "unit.zip"), "--replace")
        site.run("dumpdata", "sessions", "--output", str(folder / "logins.json"))
        (folder / "unit.json").write_text(filler.log.read_text().splitlines()[-1])


def measure(database: str, folder: Path, unit: dict, scenarios: list[str]) -> dict[str, object]:
    figures = {}
    with installation(database) as site:
        site.run("restore", str(folder / "unit.zip"))
        site.run("loaddata", str(folder / "logins.json"))
        if not site.is_embedded:
            site.sql("ANALYZE")  # As PostgreSQL would have done by itself in two years.
            site.start("worker")
        site.serve()
        # The jobs that a new start sets off are no part of any scenario.
        wait_for(lambda: Visitor(site.url).ask("/healthz")[0] == 200)
        time.sleep(5)
        wait_for(
            lambda: not site.sql("SELECT 1 FROM scheduling_run WHERE finished_at IS NULL"), 300
        )
        for name in scenarios:
            title, scenario = SCENARIOS[name]
            for row, figure in scenario(site, unit).items():
                figures[f"{title}: {row}"] = figure
    return figures


def main() -> None:
    parser = argparse.ArgumentParser()
    parser.add_argument("databases", nargs="*", metavar="DATABASE", help=" or ".join(DATABASES))
    parser.add_argument("--only", choices=SCENARIOS, action="append", help="may be repeated")
    parser.add_argument("--keep", type=Path, help="a folder for the invented unit, to use again")
    parser.add_argument("--soldiers", type=int, help="how many take their turn; default: all")
    options = parser.parse_args()
    databases = options.databases or DATABASES
    if not set(databases) <= set(DATABASES):
        parser.error(f"the databases are {' and '.join(DATABASES)}")
    with tempfile.TemporaryDirectory() as scratch:
        folder = (options.keep or Path(scratch)).resolve()
        if not (folder / "unit.json").exists():
            invent_unit(folder)
        unit = json.loads((folder / "unit.json").read_text())
        unit["soldiers"] = unit["soldiers"][: options.soldiers]
        scenarios = options.only or list(SCENARIOS)
        results = [measure(database, folder, unit, scenarios) for database in databases]
    rows = ((row, *(result[row] for result in results)) for row in results[0])
    table("The site under load", ("", *databases), rows)


if __name__ == "__main__":
    main()
