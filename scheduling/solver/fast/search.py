"""Branch and price: from the best mix of months to a roster, and to the proof that it is best."""

import heapq
import math
from collections.abc import Callable
from itertools import count

import numpy as np

from scheduling.solver.fast.branching import Branch, opposite_bans
from scheduling.solver.fast.diving import dive
from scheduling.solver.fast.market import Market
from scheduling.solver.fast.master import StuckError
from scheduling.solver.fast.relaxation import Node, Relaxation
from scheduling.solver.fast.shifting import shift_to_demand
from scheduling.solver.model import Floats, Found, Goal, Ints, Model
from scheduling.solver.params import Clock

_NODES_BETWEEN_DIVES = 10
_GROUP_SIZES = (50, 120, 400)
# In a smaller unit, branching is quicker than regrouping.
_LARGE_UNIT = 120
# With more, the best mix is slow to come, so a roster is worth having first.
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
        if self._open and -self._open[0].minus_bound > self._value:
            return Found(self._roster, -self._open[0].minus_bound, False)
        return Found(self._roster, 0 if self._roster is None else int(self._value), True)

    def start(self, seed: int) -> None:
        self._market = market = Market(self._model, self._goal, seed)
        duals: Floats
        if self._roster is not None and market.is_repair:
            # Few months are of any use in a repair, and those are near the roster in hand.
            duals, rosters = np.zeros(len(market.lowest)), [self._roster]
        else:
            duals, rosters = market.warm_up(self._clock)
        if not rosters:
            self._open = []
            return
        if self._goal.is_empty:
            duals[: self._model.demand.size] = 0
        if self._goal.is_empty or self._model.demand.size > _MANY_CELLS:
            self.offer(shift_to_demand(market, rosters[-1], duals, self._clock))
        if not self.found.proven:
            self._open = [self._open[0]._replace(duals=duals)]
            self._relaxation = Relaxation(market, rosters, self._clock)

    def explore(self, nodes: int, *, regroup: bool = True) -> None:
        for _ in range(nodes):
            if self.found.proven:
                return
            node = self._expand()
            if node is not None and next(self._nodes) % _NODES_BETWEEN_DIVES == 0:
                for roster in dive(self._relaxation, node, self._wanted, self._clock):
                    self.offer(roster)
                if regroup and self._model.size > _LARGE_UNIT and not self._market.is_repair:
                    self._regroup(node.duals)

    def offer(self, roster: Ints | None) -> None:
        if roster is not None and (value := self._model.value(self._goal, roster)) > self._value:
            self._roster, self._value = roster, value
            if self._report:
                self._report(self.found)

    def _wanted(self) -> float:
        return self._value + self._market.step

    def _expand(self) -> Node | None:
        """Settle the most promising branch, or split it and return its relaxation."""
        # The branch stays in the heap meanwhile, so that an interruption loses nothing.
        branch = self._open[0]
        allowed = branch.narrow(self._model.allowed)
        node = self._relaxation.solve(allowed, -branch.minus_bound, branch.duals, self._wanted())
        if node is not None and not len(node.split):
            self.offer(node.leading if self._model.accepts(node.leading) else None)
            if node.bound >= self._wanted():
                raise StuckError
            node = None
        bans = [] if node is None else opposite_bans(self._relaxation, node)
        heapq.heappop(self._open)
        if node is not None:
            for ban in bans:
                child = Branch(-node.bound, -next(self._ages), (*branch.bans, ban), node.duals)
                heapq.heappush(self._open, child)
        return node

    def _regroup(self, duals: Floats) -> None:
        """Solve again for a few people with the rest fixed; for more when that gains nothing."""
        sizes = list(_GROUP_SIZES)
        while sizes and self._roster is not None and not self.found.proven:
            before, roster = self._value, self._roster.copy()
            group = self._market.unsettled(roster, duals, sizes[0])
            model, goal = self._model.around(roster, group), self._goal.of(group)
            part = Search(model, goal, Found(roster[group], goal.ceiling(), False), self._clock)
            part.start(int(self._market.rng.integers(2**31)))
            part.explore(1, regroup=False)
            if (months := part.found.roster) is not None:
                roster[group] = months
                self.offer(roster)
            sizes = sizes[self._value == before :]
