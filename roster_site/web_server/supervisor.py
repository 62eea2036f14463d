"""Starts Granian's processes, replaces one that dies, and ends them on Ctrl-C."""

import multiprocessing
import os
import socket
import sys
import time
from collections.abc import Callable
from copy import deepcopy
from functools import partial
from threading import Event, Thread

from django.conf import settings
from granian.constants import HTTPModes, Interfaces, Loops, SSLProtocols
from granian.http import HTTP1Settings
from granian.log import LogLevels
from granian.server.mp import MPServer

from common import operating_system
from roster_site import network
from roster_site.web_server import gateway
from roster_site.web_server.certificate import Certificate

MOST_PROCESSES = 4
CONNECTIONS = 4096  # In each process. A browser keeps up to six open.
SPARE_FILES = 256
STOP_SECONDS = 3  # For the requests under way.
POLL_SECONDS = 0.1


class WebServer:
    """Holds its port from the moment it is made, or raises OSError."""

    def __init__(self, host: str, port: int, certificate: Certificate | None) -> None:
        # Granian shares a port with whoever has it, and does not tell which one 0 became.
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        self._reservation = socket.create_server((host, port), family=family)
        self._address: str = self._reservation.getsockname()[0]
        self.port: int = self._reservation.getsockname()[1]
        self._names = network.names_for(host)
        self._certificate = certificate

    def run(self, when_listening: Callable[[], None]) -> None:
        """Answer requests until Ctrl-C or SIGTERM."""
        # A fork would copy the embedded worker's locks and its open database.
        multiprocessing.set_start_method("spawn", force=True)
        operating_system.allow_open_files(CONNECTIONS + SPARE_FILES)
        granian = self._configure()
        granian.main_loop_interrupt = _InterruptibleEvent()
        self._reservation.close()
        Thread(target=self._announce, args=[when_listening], daemon=True).start()
        granian.serve(target_loader=partial(gateway.load, self._names), wrap_loader=False)

    def _configure(self) -> MPServer:
        return MPServer(
            "escala",
            address=self._address,
            port=self.port,
            interface=Interfaces.ASGINL,
            loop=Loops.asyncio,
            http=HTTPModes.http1,
            websockets=False,
            workers=_processes(),
            respawn_failed_workers=True,
            workers_kill_timeout=STOP_SECONDS,
            backlog=CONNECTIONS,
            backpressure=CONNECTIONS,
            http1_settings=HTTP1Settings(header_read_timeout=gateway.IDLE_SECONDS * 1000),
            ssl_cert=self._certificate.chain if self._certificate else None,
            ssl_key=self._certificate.key if self._certificate else None,
            ssl_protocol_min=SSLProtocols.tls12,  # Old phones know no later one.
            log_level=LogLevels.error,
            log_dictconfig=deepcopy(settings.LOGGING),
        )

    def _announce(self, when_listening: Callable[[], None]) -> None:
        while not network.is_listening(self._address, self.port):
            time.sleep(POLL_SECONDS)
        when_listening()


def _processes() -> int:
    """Only Linux spreads a port's connections over several."""
    if sys.platform == "linux":
        return min(len(os.sched_getaffinity(0)), MOST_PROCESSES)
    return 1


class _InterruptibleEvent(Event):
    """On Windows, Python does not notice Ctrl-C during an endless wait."""

    def wait(self, timeout: float | None = None) -> bool:
        if timeout is not None:
            return super().wait(timeout)
        while not super().wait(POLL_SECONDS):
            pass
        return True
