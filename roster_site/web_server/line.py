"""The line in which requests wait for one of the site's threads."""

import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import count
from queue import PriorityQueue
from typing import Any, TypeVar

T = TypeVar("T")


class Line:
    """First come, first served, except that some work may count as having come earlier."""

    def __init__(self, threads: int) -> None:
        self._threads = ThreadPoolExecutor(threads)
        self._waiting = PriorityQueue[tuple[float, int, Callable[[], Any], Future[Any]]]()
        self._tickets = count()  # Settles ties.

    def submit(self, work: Callable[[], T], *, head_start: float = 0) -> Future[T]:
        """`head_start` is in seconds, so nothing is overtaken for longer than that."""
        result = Future[T]()
        self._waiting.put((time.monotonic() - head_start, next(self._tickets), work, result))
        self._threads.submit(self._serve_next)
        return result

    def _serve_next(self) -> None:
        _since, _ticket, work, result = self._waiting.get()
        if not result.set_running_or_notify_cancel():
            return
        try:
            result.set_result(work())
        except BaseException as error:  # noqa: BLE001 - whoever waits for the result gets it
            result.set_exception(error)
