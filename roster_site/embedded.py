"""Runs background jobs from inside the server, for installations with no broker."""

import logging
import subprocess
import sys
from collections.abc import Callable
from threading import Event, Thread

from django.conf import settings
from django.db import close_old_connections, connection

from roster_site import folders
from scheduling import tasks
from scheduling.models import Run
from scheduling.services import runs

POLL_SECONDS = 0.25
MOST_AT_ONCE = 2

log = logging.getLogger(__name__)


class EmbeddedWorker:
    """Each run gets a process of its own, so that a crash in the solver spares the site."""

    def __init__(self) -> None:
        self._stopping = Event()
        self._processes: dict[int, subprocess.Popen[bytes]] = {}
        self._dispatcher = self._thread(self._dispatch, POLL_SECONDS)

    def start(self) -> None:
        self._dispatcher.start()
        for task in (tasks.keep_house, tasks.send_mail):
            self._thread(task, settings.HOUSEKEEPING_SECONDS).start()

    def stop(self) -> None:
        self._stopping.set()
        self._dispatcher.join()
        for process in self._processes.values():
            process.kill()
            process.wait()
        runs.release(Run.objects.filter(pk__in=self._processes))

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
        for run_id, process in list(self._processes.items()):
            if process.poll() is not None:
                del self._processes[run_id]
                if process.returncode:
                    runs.claim(run_id)  # A process that died before its claim counts as a try too.
                    runs.release(Run.objects.filter(pk=run_id))
        queued = Run.objects.filter(state=Run.State.QUEUED).exclude(pk__in=self._processes)
        # A roster never waits behind advice.
        urgent = list(queued.rostering().order_by("id").values_list("pk", flat=True))
        advice = list(queued.exclude(pk__in=urgent).order_by("id").values_list("pk", flat=True))
        free = MOST_AT_ONCE - len(self._processes)
        for run_id in urgent[: max(free + 1, 0)] or advice[: max(free, 0)]:
            self._processes[run_id] = subprocess.Popen(
                [sys.executable, "-m", "roster_site", "execute_run", str(run_id)],
                cwd=folders.PACKAGE.parent,
                start_new_session=True,  # Ctrl-C is the server's to handle.
            )
