"""Whether the database, the broker and a worker are up."""

from collections.abc import Callable
from datetime import timedelta

import redis
from django.conf import settings
from django.db import Error
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.utils import timezone
from redis.backoff import NoBackoff
from redis.retry import Retry

from scheduling.models import Pulse

PROBE_PATHS = ("/healthz", "/healthz/")
BROKER_TIMEOUT_SECONDS = 1
MISSED_ROUNDS = 3

Handler = Callable[[HttpRequest], HttpResponse]


def parts() -> dict[str, bool]:
    """An installation with no broker has no such part."""
    allowed = timedelta(seconds=max(MISSED_ROUNDS * settings.HOUSEKEEPING_SECONDS, 10))
    try:
        worker = Pulse.objects.filter(at__gte=timezone.now() - allowed).exists()
    except Error:
        found = {"database": False, "worker": False}
    else:
        found = {"database": True, "worker": worker}
    return found | ({"broker": _broker_answers()} if settings.REDIS_URL else {})


def _broker_answers() -> bool:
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
