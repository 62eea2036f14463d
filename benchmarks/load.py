"""Deadline night, and every page alone, against a real server on this machine.

    python -m benchmarks.load [sqlite] [postgres]

The peer is /healthz on the same server under the same crowd: the least that a request costs.
"""

import json
import random
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from datetime import datetime
from http.client import HTTPConnection
from pathlib import Path
from statistics import median, quantiles
from threading import Event
from urllib.parse import urlencode, urlsplit

from benchmarks.report import table
from tests.servers import REDIS_URL, Installation, new_postgres_database, new_redis_prefix
from tests.site_map import page_views
from tests.site_map.routes import JULY

CROWD = 50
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
        if database == "postgres":
            settings["DATABASE_URL"] = stack.enter_context(new_postgres_database())
            settings["ESCALA_REDIS_PREFIX"] = stack.enter_context(new_redis_prefix())
            settings["REDIS_URL"] = REDIS_URL
        site = Installation(folder, **settings)
        stack.callback(site.stop)
        yield site


def pages_alone(site: Installation, unit: dict) -> list[tuple[float, str]]:
    """The median of five visits to each page, slowest first."""
    times = []
    for role, address in page_views():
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


def deadline_night(site: Installation, unit: dict) -> dict[str, object]:
    def ping(_: int) -> list[float]:
        visitor = Visitor(site.url)
        return [visitor.ask("/healthz")[2] for _ in range(10)]

    over, figures = Event(), {}
    with ThreadPoolExecutor(1 + CROWD) as threads:
        solving = threads.submit(keep_solving, site, unit["roles"]["sergeant"], over)
        try:
            for name, pause in (("a tap a second", 1), ("no pause", 0)):
                measured = crowd_figures(site, unit["soldiers"], pause)
                figures |= {f"{name}: {row}": figure for row, figure in measured.items()}
            pings = [spent for visit in threads.map(ping, range(CROWD)) for spent in visit]
        finally:
            over.set()
    solving.result()
    return figures | {"no pause: p95 of `/healthz`, ms": p95(pings)}


def fill(site: Installation) -> dict:
    site.run("migrate")
    filler = site.start("shell", "--no-imports", "-c", "import benchmarks.load_unit as u; u.fill()")
    assert filler.wait() == 0, filler.log.read_text()
    return json.loads(filler.log.read_text().splitlines()[-1])


def measure(site: Installation, unit: dict) -> dict[str, object]:
    site.serve()
    if site.environment["DATABASE_URL"]:
        site.start("worker")
    time.sleep(25)  # The jobs that a new start sets off are no part of "alone".
    pages = pages_alone(site, unit)
    for spent, page in pages[:5]:
        print(f"{spent:.0f} ms, {page}", file=sys.stderr)
    figures = {
        "pages timed alone": len(pages),
        "median page, ms": round(median(spent for spent, _ in pages)),
        "slowest page, ms": round(pages[0][0]),
    } | deadline_night(site, unit)
    site.stop()
    return figures


def main() -> None:
    databases = sys.argv[1:] or ["sqlite", "postgres"]
    with ExitStack() as stack, ThreadPoolExecutor() as threads:
        sites = [stack.enter_context(installation(database)) for database in databases]
        units = list(threads.map(fill, sites))
        results = [measure(site, unit) for site, unit in zip(sites, units, strict=True)]
    rows = ((row, *(result[row] for result in results)) for row in results[0])
    table("The site under load", ("", *databases), rows)


if __name__ == "__main__":
    main()
