"""Whether the database takes writes, a worker can solve, and the broker answers."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import timedelta

import redis
from django.conf import settings
from django.db import Error, connection, transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from redis.backoff import NoBackoff
from redis.retry import Retry

from roster_site.diagnosis import disk, findings
from roster_site.diagnosis.findings import Part
from scheduling.models import Pulse

PROBE_PATHS = ("/healthz", "/healthz/")
BROKER_TIMEOUT_SECONDS = 1
LOCK_TIMEOUT_MILLISECONDS = 100
MISSED_ROUNDS = 3

Handler = Callable[[HttpRequest], HttpResponse]


def parts() -> dict[str, bool]:
    """A worker that cannot solve is down. An installation with no broker has no such part."""
    try:
        can_work = worker_is_alive() and not findings.of(Part.SOLVER).has_failed
    except Error:
        found = {"database": False, "worker": False}
    else:
        found = {"database": not why_unwritable(), "worker": can_work}
    return found | ({"broker": broker_answers()} if settings.REDIS_URL else {})


def worker_is_alive() -> bool:
    allowed = timedelta(seconds=max(MISSED_ROUNDS * settings.HOUSEKEEPING_SECONDS, 10))
    return Pulse.objects.filter(at__gte=timezone.now() - allowed).exists()


def why_unwritable() -> str:
    """Really write to the database. If that fails, say why in its own words."""
    # One small write may still fit in SQLite's journal when nothing else does.
    if connection.vendor == "sqlite" and disk.is_full():
        return "database or disk is full"
    try:
        with _impatience(), transaction.atomic():
            findings.note_success(Part.DATABASE)
    except Error as error:
        is_busy = getattr(error.__cause__, "sqlite_errorname", "") == "SQLITE_BUSY"
        # Somebody else is writing. If that never ends, the worker's pulse stops.
        return "" if is_busy and worker_is_alive() else str(error).partition("\n")[0]
    return ""


@contextmanager
def _impatience() -> Iterator[None]:
    """A probe must not queue for SQLite's one lock behind a restore."""
    if connection.vendor != "sqlite":
        yield
        return
    with connection.cursor() as cursor:
        [usual] = cursor.execute("PRAGMA busy_timeout").fetchone()
        cursor.execute(f"PRAGMA busy_timeout = {LOCK_TIMEOUT_MILLISECONDS}")
        try:
            yield
        finally:
            cursor.execute(f"PRAGMA busy_timeout = {usual}")


def broker_answers() -> bool:
    try:
        with redis.Redis.from_url(
            settings.REDIS_URL,
            socket_timeout=BROKER_TIMEOUT_SECONDS,
            socket_connect_timeout=BROKER_TIMEOUT_SECONDS,
            retry=Retry(NoBackoff(), 0),
        ) as broker:
            return bool(broker.ping())
    except redis.RedisError:
        return False


def probe_middleware(get_response: Handler) -> Handler:
    """Answers /healthz ahead of all other middleware, which needs the database and a known host."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path not in PROBE_PATHS:
            return get_response(request)
        found = parts()
        return JsonResponse(
            {part: "up" if is_up else "down" for part, is_up in found.items()},
            status=200 if all(found.values()) else 503,
            headers={"Cache-Control": "no-store"},
        )

    return middleware
