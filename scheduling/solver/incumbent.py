"""Where the search for one goal stands."""

import math
from collections.abc import Callable

from scheduling.solver.model import Found, Goal, Ints, Model

Report = Callable[[Found], None]


class Incumbent:
    """The best roster so far, and a bound that no roster beats. `report` hears of better ones."""

    def __init__(self, model: Model, goal: Goal, start: Found, report: Report) -> None:
        self.model, self.goal, self._report = model, goal, report
        self.roster = start.roster
        self.value = -math.inf if start.roster is None else model.value(goal, start.roster)
        self.bound = start.bound
        self._exhausted = False

    @property
    def wanted(self) -> float:
        """The least value that would be an improvement."""
        return self.value + self.goal.step

    @property
    def proven(self) -> bool:
        return self._exhausted or self.bound < self.wanted

    @property
    def found(self) -> Found:
        if not self.proven:
            return Found(self.roster, self.bound, False)
        return Found(self.roster, 0 if self.roster is None else int(self.value), True)

    def offer(self, roster: Ints | None) -> None:
        """Keep the roster if it is legal and better."""
        if roster is None:
            return
        value = self.model.value(self.goal, roster)
        if value > self.value and self.model.accepts(roster):
            self.roster, self.value = roster, value
            self._report(self.found)

    def tighten(self, bound: float) -> None:
        """Take note that no better roster is worth more than this. -inf says there is none."""
        if bound == -math.inf:
            self._exhausted = True
        elif bound < self.bound:
            self.bound = self.goal.round_down(bound)
