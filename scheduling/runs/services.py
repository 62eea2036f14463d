"""The life of a run. Every step is a conditional update, so a repeated one does nothing."""

import hashlib
import logging
from datetime import timedelta
from typing import Any

from celery import current_app
from django.conf import settings
from django.db import transaction
from django.db.models import F, QuerySet
from django.utils import timezone

from people.models import Person
from scheduling.models import Month, Run
from scheduling.models.run import RunQuerySet
from scheduling.solver.problem import Balance, Problem

MAX_ATTEMPTS = 2
BROKER_TIMEOUT_SECONDS = 2
ROSTER_PRIORITY, ADVICE_PRIORITY = 0, 9  # With Redis, the lowest goes first.

log = logging.getLogger(__name__)


def fingerprint(problem: Problem) -> str:
    """Equal for problems that differ only in the tally, which moves with every call-up."""
    untallied = {"balance": Balance(), "posts_served": {}}
    people = tuple(person.model_copy(update=untallied) for person in problem.people)
    problem = problem.model_copy(update={"people": people})
    return hashlib.sha256(problem.to_json().encode()).hexdigest()


def queue(
    *,
    month: Month,
    kind: Run.Kind,
    problem: Problem,
    actor: Person | None,
    time_limit: int | None = None,
    options: dict[str, Any] | None = None,
) -> Run:
    """Store a run, and hand it to the broker once the transaction commits."""
    run = Run.objects.create(
        month=month,
        kind=kind,
        parent=month.current,
        problem=problem.to_json(),
        fingerprint=fingerprint(problem),
        requested_by=actor,
        time_limit=time_limit or settings.SOLVE_SECONDS,
        options=options or {},
    )
    transaction.on_commit(lambda: send(run.pk))
    return run


def send(run_id: int) -> None:
    """Hand a run to the broker, if there is one. If it fails, housekeeping tries again."""
    if not settings.REDIS_URL:
        return
    is_advice = Run.objects.advice().filter(pk=run_id).exists()
    impatient = {
        "socket_timeout": BROKER_TIMEOUT_SECONDS,
        "socket_connect_timeout": BROKER_TIMEOUT_SECONDS,
        "max_retries": 0,
    }
    try:
        with current_app.connection_for_write(
            settings.REDIS_URL, transport_options=impatient
        ) as broker:
            current_app.send_task(
                "scheduling.tasks.execute_run",
                [run_id],
                connection=broker,
                retry=False,
                priority=ADVICE_PRIORITY if is_advice else ROSTER_PRIORITY,
            )
    except Exception as error:  # noqa: BLE001 - kombu and redis each raise many kinds
        log.warning("Run %s did not reach the broker (%s).", run_id, type(error).__name__)
        Run.objects.filter(pk=run_id).update(sent_at=None)
    else:
        Run.objects.filter(pk=run_id).update(sent_at=timezone.now())


def claim(run_id: int) -> Run | None:
    """Start a queued run, which uses up an attempt. None means that it is not this worker's."""
    now = timezone.now()
    with transaction.atomic():
        won = Run.objects.filter(pk=run_id, state=Run.State.QUEUED).update(
            state=Run.State.RUNNING, attempts=F("attempts") + 1, started_at=now, heartbeat_at=now
        )
        return Run.objects.get(pk=run_id) if won else None


def _still_mine(run: Run) -> QuerySet[Run]:
    """Empty once the run was cancelled, or given to another worker."""
    return Run.objects.filter(pk=run.pk, state=Run.State.RUNNING, attempts=run.attempts)


def beat(run: Run, progress: dict[str, Any]) -> bool:
    """Report that the run is alive, and learn whether to go on."""
    _still_mine(run).update(heartbeat_at=timezone.now(), progress=progress)
    return _still_mine(run).filter(wants_best_so_far=False).exists()


def finish(run: Run, state: Run.State, result: dict[str, Any]) -> bool:
    """False means that nobody wants this result any more."""
    return bool(_still_mine(run).update(state=state, result=result, finished_at=timezone.now()))


def cancel(runs: RunQuerySet) -> None:
    runs.active().update(state=Run.State.CANCELLED, finished_at=timezone.now())


def cancel_rostering(*, month: Month) -> None:
    cancel(month.runs.rostering())


def settle_for_best(*, month: Month) -> None:
    month.runs.rostering().active().update(wants_best_so_far=True)


def release(runs: QuerySet[Run]) -> None:
    """Queue again the runs whose worker died, but give up on one that keeps killing workers."""
    orphans = runs.filter(state=Run.State.RUNNING)
    hopeless = orphans.filter(attempts__gte=MAX_ATTEMPTS)
    for run_id in hopeless.values_list("pk", flat=True):
        log.error(
            "Run %s failed: its worker died or fell silent %s times. The computer may be short of "
            "memory or too busy, or its clock may have been changed.",
            run_id,
            MAX_ATTEMPTS,
        )
    hopeless.update(state=Run.State.FAILED, finished_at=timezone.now())
    orphans.update(state=Run.State.QUEUED, sent_at=None, progress={}, wants_best_so_far=False)


def recover() -> None:
    """Pick up what a dead worker or a forgetful broker has dropped."""
    now, timeout = timezone.now(), timedelta(seconds=settings.HEARTBEAT_TIMEOUT_SECONDS)
    lately = (now - timeout, now + timeout)  # A wrong clock leaves moments in the future.
    release(Run.objects.exclude(heartbeat_at=None).exclude(heartbeat_at__range=lately))
    waiting = Run.objects.filter(state=Run.State.QUEUED).exclude(sent_at__range=lately)
    for run_id in waiting.values_list("pk", flat=True):
        send(run_id)
