"""Runs the site under waitress, on every core where the system lets it."""

import gc
import multiprocessing
import os
import signal
import socket
import sys
from threading import Thread

import waitress
from django.conf import settings
from django.core.wsgi import get_wsgi_application
from django.db import connections

MOST_PROCESSES = 4
THREADS = 4  # In each process. More would only fight over the interpreter.
CONNECTIONS = 400  # A browser keeps up to six open; Windows can watch 512.
IDLE_CONNECTION_SECONDS = 30
YOUNG_OBJECTS = 50_000


class WebServer:
    def __init__(self, host: str, port: int) -> None:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self._listener = socket.create_server((host, port), family=family)
        self.port: int = self._listener.getsockname()[1]
        self._application = get_wsgi_application()

    def spread(self) -> None:
        """Start the other processes. It forks, so it must come before any thread is started."""
        connections.close_all()
        # A full collection over all that Django has loaded would stall a large page.
        gc.collect()
        gc.freeze()
        gc.set_threshold(YOUNG_OBJECTS)
        signal.signal(signal.SIGTERM, lambda *_: sys.exit())
        if sys.platform == "linux":  # Windows cannot fork, and on macOS it is not safe.
            for _ in range(min(len(os.sched_getaffinity(0)), MOST_PROCESSES) - 1):
                multiprocessing.get_context("fork").Process(
                    target=self._run_as_child, daemon=True
                ).start()

    def run(self) -> None:
        """Answer requests until Ctrl-C or SIGTERM."""
        proxy = {
            "trusted_proxy": settings.TRUSTED_PROXY,
            "trusted_proxy_headers": "x-forwarded-for x-forwarded-proto",
        }
        waitress.create_server(
            self._application,
            sockets=[self._listener],
            threads=THREADS,
            connection_limit=CONNECTIONS,
            channel_timeout=IDLE_CONNECTION_SECONDS,
            max_request_body_size=settings.LARGEST_REQUEST_BYTES,
            ident="Escala",
            **(proxy if settings.TRUSTED_PROXY else {}),
        ).run()

    def _run_as_child(self) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)  # The first process ends the others.
        Thread(target=_die_with_parent, daemon=True).start()
        self.run()


def _die_with_parent() -> None:
    """An orphan would keep the port from the next start, and serve a site with no jobs."""
    parent = multiprocessing.parent_process()
    assert parent
    parent.join()
    os._exit(1)
