"""Branch and price: from the linear relaxation to a roster, and to the proof that it is best."""

import heapq
import math
from collections.abc import Callable
from itertools import count

import numpy as np

from scheduling.solver.fast.branching import Branch, opposite_bans
from scheduling.solver.fast.diving import dive
from scheduling.solver.fast.lagrangian import Lagrangian
from scheduling.solver.fast.master import StuckError
from scheduling.solver.fast.relaxation import Node, Relaxation
from scheduling.solver.fast.shifting import shift_to_demand
from scheduling.solver.model import Floats, Found, Goal, Ints, Model
from scheduling.solver.params import Clock

_NODES_BETWEEN_DIVES = 10
_GROUP_SIZES = (50, 120, 400)
# In a smaller unit, branching is quicker than regrouping.
_LARGE_UNIT = 120
# With more, the relaxation is slow to come, so a roster is worth having first.
_MANY_CELLS = 300


class Search:
    """It can be left and resumed at any point; `found` is where it stands."""

    def __init__(
        self,
        model: Model,
        goal: Goal,
        start: Found,
        clock: Clock,
        report: Callable[[Found], None] | None = None,
    ) -> None:
        self._model, self._goal, self._clock, self._report = model, goal, clock, report
        self._roster = known = start.roster
        self._value = -math.inf if known is None else model.value(goal, known)
        self._open = [Branch(-start.bound, 0, (), np.zeros(0))]
        self._ages, self._nodes = count(1), count()

    @property
    def found(self) -> Found:
        if self._open and self._open[0].bound > self._value:
            return Found(self._roster, self._open[0].bound, False)
        return Found(self._roster, 0 if self._roster is None else int(self._value), True)

    def start(self, seed: int) -> None:
        """Find the first duals and columns, and perhaps a roster."""
        self._lagrangian = lagrangian = Lagrangian(self._model, self._goal, seed)
        duals: Floats
        if self._roster is not None and lagrangian.is_repair:
            # Few schedules are of any use in a repair, and those are near the roster in hand.
            duals, rosters = lagrangian.zero_duals(), [self._roster]
        else:
            duals, rosters = lagrangian.subgradient(self._clock)
        if not rosters:
            self._open = []
            return
        if self._goal.is_empty:
            duals[: self._model.demand.size] = 0
        if self._goal.is_empty or self._model.demand.size > _MANY_CELLS:
            self.offer(shift_to_demand(lagrangian, rosters[-1], duals, self._clock))
        if not self.found.proven:
            self._open = [self._open[0]._replace(duals=duals)]
            self._relaxation = Relaxation(lagrangian, rosters, self._clock)

    def explore(self, nodes: int, *, regroup: bool = True) -> None:
        """Expand at most so many branches, diving from some of them."""
        for _ in range(nodes):
            if self.found.proven:
                return
            node = self._expand()
            if node is not None and next(self._nodes) % _NODES_BETWEEN_DIVES == 0:
                for roster in dive(self._relaxation, node, self._wanted, self._clock):
                    self.offer(roster)
                if regroup and self._model.size > _LARGE_UNIT and not self._lagrangian.is_repair:
                    self._regroup(node.duals)

    def offer(self, roster: Ints | None) -> None:
        """Keep the roster if it beats the incumbent."""
        if roster is not None and (value := self._model.value(self._goal, roster)) > self._value:
            self._roster, self._value = roster, value
            if self._report:
                self._report(self.found)

    def _wanted(self) -> float:
        """The least value that would beat the incumbent."""
        return self._value + self._lagrangian.step

    def _expand(self) -> Node | None:
        """Settle the most promising branch, or split it and return its relaxation."""
        # The branch stays in the heap meanwhile, so that an interruption loses nothing.
        branch = self._open[0]
        allowed = branch.narrow(self._model.allowed)
        node = self._relaxation.solve(allowed, branch.bound, branch.duals, self._wanted())
        if node is not None and len(node.split):
            bans = opposite_bans(self._relaxation, node)
            heapq.heappop(self._open)
            for ban in bans:
                child = Branch(-node.bound, -next(self._ages), (*branch.bans, ban), node.duals)
                heapq.heappush(self._open, child)
            return node
        if node is not None:
            if self._model.accepts(node.leading):
                self.offer(node.leading)
            if node.bound >= self._wanted():
                raise StuckError  # a whole solution should have met its own bound
        heapq.heappop(self._open)
        return None

    def _regroup(self, duals: Floats) -> None:
        """Solve again for a few people with the rest fixed; for more when that gains nothing."""
        sizes = list(_GROUP_SIZES)
        while sizes and self._roster is not None and not self.found.proven:
            before, roster = self._value, self._roster.copy()
            group = self._lagrangian.neighbourhood(roster, duals, sizes[0])
            model, goal = self._model.around(roster, group), self._goal.of(group)
            part = Search(model, goal, Found(roster[group], goal.ceiling(), False), self._clock)
            part.start(int(self._lagrangian.rng.integers(2**31)))
            part.explore(1, regroup=False)
            if (schedules := part.found.roster) is not None:
                roster[group] = schedules
                self.offer(roster)
            if self._value == before:
                sizes.pop(0)
