"""Runs background jobs from inside the server, for installations with no broker."""

import logging
import subprocess
import time
from collections.abc import Callable
from threading import Event, Thread
from typing import NamedTuple

from django.conf import settings
from django.db import close_old_connections, connection
from django.db.models import Q
from django.utils.module_loading import import_string

from roster_site.jobs import children
from scheduling.models import Run
from scheduling.runs import services as runs

POLL_SECONDS = 0.25
MOST_AT_ONCE = 2
LONGEST_START_SECONDS = 120

log = logging.getLogger(__name__)


class Child(NamedTuple):
    process: subprocess.Popen[bytes]
    attempts_before: int
    started: float

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()


class EmbeddedWorker:
    """Each run gets a process of its own, so that a crash in the solver spares the site."""

    def __init__(self) -> None:
        self._stopping = Event()
        self._children: dict[int, Child] = {}  # By run id.
        self._dispatcher = self._thread(self._dispatch, POLL_SECONDS)

    def __enter__(self) -> None:
        self._dispatcher.start()
        for task in map(import_string, settings.TIMED_TASKS):
            self._thread(task, settings.HOUSEKEEPING_SECONDS).start()

    def __exit__(self, *error: object) -> None:
        self._stopping.set()
        self._dispatcher.join()
        for child in self._children.values():
            child.kill()
        runs.release(Run.objects.filter(pk__in=self._children))

    def _thread(self, chore: Callable[[], object], seconds: float) -> Thread:
        def repeat() -> None:
            while not self._stopping.is_set():
                try:
                    close_old_connections()
                    chore()
                except Exception:
                    log.exception("A background chore failed.")
                self._stopping.wait(seconds)
            connection.close()

        return Thread(target=repeat, daemon=True)

    def _dispatch(self) -> None:
        self._collect()
        queued = Run.objects.filter(state=Run.State.QUEUED).exclude(pk__in=self._children)
        queued = queued.order_by("id").only("attempts")
        # A roster goes first and has one more place, so that it never waits behind advice.
        waiting, places = list(queued.rostering()), MOST_AT_ONCE + 1
        if not waiting:
            waiting, places = list(queued.advice()), MOST_AT_ONCE
        for run in waiting:
            if len(self._children) >= places:
                break
            self._children[run.pk] = Child(_start(run.pk), run.attempts, time.monotonic())

    def _collect(self) -> None:
        """Deal with the processes that have ended, and end those whose run was taken from them."""
        for run_id, child in list(self._children.items()):
            run = Run.objects.filter(pk=run_id)
            not_yet_claimed = Q(state=Run.State.QUEUED, attempts=child.attempts_before)
            is_late = time.monotonic() - child.started > LONGEST_START_SECONDS
            if is_late and run.filter(not_yet_claimed).exists():
                child.kill()  # It has no heartbeat yet, so nothing else would notice the hang.
            if not run.filter(not_yet_claimed | Q(state=Run.State.RUNNING)).exists():
                child.kill()
            elif child.process.poll() is None:
                continue
            elif child.process.returncode:
                runs.claim(run_id)  # A process that died before its claim counts as a try too.
                runs.release(run)
            del self._children[run_id]


def _start(run_id: int) -> subprocess.Popen[bytes]:
    return children.start("roster_site", "execute_run", str(run_id))
