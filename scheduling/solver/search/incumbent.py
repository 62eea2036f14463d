"""Where the search for one goal stands."""

import math
from collections.abc import Callable
from typing import NamedTuple

from scheduling.solver.search.arrays import TOLERANCE, Flags, Ints
from scheduling.solver.search.guide import Guide
from scheduling.solver.search.model import Goal, Model

# In steps of the goal: a newer guide is preferred unless its bound is looser by more.
_HARDLY_LOOSER = 0.25


class Found(NamedTuple):
    """How a search ended. `proven` with no roster means that none exists."""

    roster: Ints | None
    bound: int
    proven: bool
    # With a proof, perhaps: no roster that is as good makes any other [person, day, choice].
    choices: Flags | None = None


NO_ROSTER = Found(None, 0, True)

Report = Callable[[Found], None]


def ignore(found: Found) -> None:
    """The report of a search that nobody follows."""


class Incumbent:
    """The best roster so far, and a bound that no roster beats. `report` hears of better ones."""

    def __init__(self, model: Model, goal: Goal, start: Found, report: Report) -> None:
        self.model, self.goal, self._report = model, goal, report
        self.roster = start.roster
        self.value = -math.inf if start.roster is None else model.value(goal, start.roster)
        self.bound = start.bound
        self.guide: Guide | None = None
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
        if self.roster is None:
            return NO_ROSTER
        choices = None
        if self.guide is not None:
            choices = self.reaching(self.value).allowed
        return Found(self.roster, int(self.value), True, choices)

    def reaching(self, target: float) -> Model:
        """The model without what, by the guide, no roster worth `target` has."""
        if self.guide is None:
            return self.model
        return self.guide.reduced_costs.within(self.model, self.guide.bound - target + TOLERANCE)

    def consider(self, guide: Guide) -> None:
        """Keep the guide if it is no looser than the one in hand."""
        if self.guide is None or guide.bound <= self.guide.bound + _HARDLY_LOOSER * self.goal.step:
            self.guide = guide
        self.tighten(guide.bound)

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
