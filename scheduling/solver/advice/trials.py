"""Many solves on one clock."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from scheduling.solver.advice.counts import counted_reasons
from scheduling.solver.methods import find_roster, roster_exists
from scheduling.solver.params import Clock, Params, Progress
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason, Result, Status

Item = TypeVar("Item")


@dataclass(frozen=True)
class Headway(Progress):
    done: int = 0
    total: int = 0


class Trials:
    """No solve gets more than its `share` of the time, so a hard one cannot starve the rest."""

    def __init__(self, params: Params, share: float) -> None:
        self._params, self._clock = params, Clock(params)
        self._each = params.time_limit * share
        self.timeouts = 0

    def exists(self, problem: Problem) -> bool | None:
        """Whether there is a roster, or None if time ran out."""
        answer = None
        if not self._clock.is_over():
            answer = False if self._counted(problem) else roster_exists(problem, self.turn())
        if answer is None:
            self.timeouts += 1
        return answer

    def works(self, problem: Problem) -> bool:
        return self.exists(problem) is True

    def solve(self, problem: Problem) -> Result:
        """An infeasible result has reasons only if a count proved it."""
        if self._clock.is_over():
            result = Result(status=Status.TIMEOUT)
        elif problem.method == "queue" or problem.allow_unfilled:
            result = find_roster(problem, self.turn())  # Where a count fails, it leaves gaps.
        elif reasons := self._counted(problem):
            result = Result(status=Status.INFEASIBLE, reasons=reasons)
        else:
            result = find_roster(problem, self.turn())
        is_unproven = result.status is Status.FEASIBLE and problem.method != "queue"
        if is_unproven or result.status is Status.TIMEOUT:
            self.timeouts += 1
        return result

    def report(self, done: int, total: int) -> None:
        if self._params.on_progress:
            self._params.on_progress(Headway("searching", done=done, total=total))

    def turn(self) -> Params:
        """What the next solve may spend."""
        time_limit = min(self._each, self._clock.left)
        return replace(self._params, time_limit=time_limit, on_progress=None, spread=False)

    def _counted(self, problem: Problem) -> tuple[Reason, ...]:
        return counted_reasons(problem, Clock(self.turn()))


def needed(items: tuple[Item, ...], enough: Callable[[tuple[Item, ...]], bool]) -> tuple[Item, ...]:
    """Of items that are enough together, a part of which none can be spared."""
    size = len(items)
    while size > 1:
        size = (size + 1) // 2
        batches = [items[first : first + size] for first in range(0, len(items), size)]
        for spared in batches:
            others = tuple(item for item in items if item not in spared)
            if others and enough(others):
                items = others
    return items


def smallest(works: Callable[[int], bool], most: int) -> int | None:
    """The least number from 1 to `most` that works, given that every larger one does too."""
    failed, enough = 0, 1
    while failed < most and not works(enough):
        failed, enough = enough, min(2 * enough, most)
    if failed >= most:
        return None
    while enough - failed > 1:
        middle = (failed + enough) // 2
        if works(middle):
            enough = middle
        else:
            failed = middle
    return enough
