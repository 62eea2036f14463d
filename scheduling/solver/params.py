"""How to run a solve."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

Engine = Literal["auto", "cp_sat"]


@dataclass(frozen=True)
class Progress:
    """`stage` is "searching", "relaxing", "repairing" or "improving"."""

    stage: str
    has_roster: bool = False
    objective: int | None = None
    bound: int | None = None


@dataclass(frozen=True)
class Params:
    """Both callbacks are only ever called on the thread that called `solve`."""

    time_limit: float = 60.0
    seed: int = 0
    should_stop: Callable[[], bool] | None = None
    on_progress: Callable[[Progress], None] | None = None
    method: Engine = "auto"
    # Not public: the advice needs only a roster's figures, and skips spreading.
    spread: bool = True


class OutOfTimeError(Exception):
    """The time limit has passed, or the caller asked to stop."""


class Clock:
    """The time that a solve has left. A request to stop is never forgotten."""

    def __init__(self, params: Params) -> None:
        self._params = params
        self._started = time.monotonic()
        self._stopped = False

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self._started

    @property
    def left(self) -> float:
        return max(0.0, self._params.time_limit - self.elapsed)

    def is_over(self) -> bool:
        should_stop = self._params.should_stop
        self._stopped = self._stopped or bool(should_stop and should_stop())
        return self._stopped or not self.left

    def check(self) -> None:
        if self.is_over():
            raise OutOfTimeError
