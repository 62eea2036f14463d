"""Celery beat's scheduler for `escala worker`."""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import Any

from celery import platforms
from celery.beat import Scheduler
from django.db import connection


class InPlaceScheduler(Scheduler):
    """Runs timed tasks in the clock's own process.

    Sent through the broker, they would wait behind long solves, and stop when Redis does: just
    when runs need recovering.
    """

    producer: Any = None  # Asking for one would wait for the broker.

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        self._threads = ThreadPoolExecutor()
        self._latest: dict[str, Future[None]] = {}
        super().__init__(*args, **kwargs)

    def setup_schedule(self) -> None:
        # A clock that outlived its worker would pass for a live one.
        platforms.set_pdeathsig("SIGKILL")  # type: ignore[attr-defined]
        super().setup_schedule()

    def apply_entry(self, entry: Any, producer: Any = None) -> None:
        latest = self._latest.get(entry.task)
        if latest is None or latest.done():
            self._latest[entry.task] = self._threads.submit(self._run, entry.task)

    def _run(self, task: str) -> None:
        try:
            self.app.tasks[task].apply()  # Celery logs a failure.
        finally:
            connection.close()
