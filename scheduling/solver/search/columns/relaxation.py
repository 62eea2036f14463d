"""Column generation: the linear relaxation, and a bound that no roster can beat."""

import math
from typing import NamedTuple

import numpy as np

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import TOLERANCE, Flags, Floats, Ints, allows
from scheduling.solver.search.columns.lagrangian import Lagrangian
from scheduling.solver.search.columns.master import Master, MasterSolution, StuckError
from scheduling.solver.search.columns.pricing import cost

# How far a dual may move from where it starts, in units of a typical price.
_FIRST_BOX, _LATER_BOX, _WIDEST_BOX = 0.1, 1.0, 1e7
_BOX_GROWTH = 4
_TIE_NOISE = 1e-3

WHOLE = 1 - 1e-5


class Node(NamedTuple):
    """A solved relaxation."""

    allowed: Flags
    bound: int
    duals: Floats
    tightest_duals: Floats  # those that gave the lowest Lagrangian bound
    weights: Floats  # [column]
    leading: Ints  # each person's heaviest schedule
    lead: Floats  # and its weight
    split: Ints  # the people with more than one schedule in the solution, the least split first


class Relaxation:
    """The master and the pricing that feeds it. Columns are kept from one node to the next."""

    def __init__(self, lagrangian: Lagrangian, rosters: list[Ints], clock: Clock) -> None:
        """The last of `rosters` is everyone's base schedule; the others seed the columns."""
        self.lagrangian, self._model, self._clock = lagrangian, lagrangian.model, clock
        self.master = Master(lagrangian.model, lagrangian.goals, rosters[-1])
        self._batch = 200 + 2 * lagrangian.model.demand.size + lagrangian.model.size // 25
        self._box_width = _FIRST_BOX
        some = lagrangian.everyone[: self._batch]
        for roster in rosters[:-1]:
            self.master.add(some, roster[some])

    def solve(self, allowed: Flags, bound: int, duals: Floats, wanted: float) -> Node | None:
        """Tighten a known `bound`. None is a proof that no roster reaches `wanted`."""
        lagrangian, goal = self.lagrangian, self.lagrangian.goals[0]
        if bound < wanted or not self._restrict(allowed, duals):
            return None
        free = np.flatnonzero((allowed.sum(axis=2) > 1).any(axis=1))
        width, self._box_width = self._box_width * lagrangian.scale, _LATER_BOX
        self._box(duals, width)
        tightest = math.inf
        while True:
            self._clock.check()
            solution = self.master.solve(self._clock)
            meets_demand = solution.missed < TOLERANCE
            if meets_demand and goal.round_down(solution.value) >= bound:
                break
            dual_value, added = self._price(solution, allowed, free)
            if dual_value < tightest:
                tightest, duals = dual_value, solution.duals
            if (bound := min(bound, goal.round_down(dual_value))) < wanted:
                return None
            if meets_demand and (not added or goal.round_down(solution.value) >= bound):
                break
            # When new columns can win little against what is missed, it is the box that binds.
            little_to_win = dual_value - solution.value < width * solution.missed / 2
            if not meets_demand and (not added or little_to_win):
                if lagrangian.proves_impossible(solution.duals, allowed):
                    return None
                width *= _BOX_GROWTH
                self._box(solution.duals, width)
        return self._node(allowed, bound, solution, duals)

    def _node(self, allowed: Flags, bound: int, solution: MasterSolution, tightest: Floats) -> Node:
        heaviest = np.argsort(-solution.weights, kind="stable")
        _, first_of_each = np.unique(self.master.owners[heaviest], return_index=True)
        leaders = heaviest[first_of_each]
        leading, lead = self.master.schedules[leaders], solution.weights[leaders]
        least_split_first = np.argsort(-lead, kind="stable")
        split = least_split_first[lead[least_split_first] <= WHOLE]
        return Node(
            allowed, bound, solution.duals, tightest, solution.weights, leading, lead, split
        )

    def _restrict(self, allowed: Flags, duals: Floats) -> bool:
        """Switch off the columns that are ruled out. False if somebody has no legal schedule."""
        lagrangian, master = self.lagrangian, self.master
        master.activate(allows(allowed, master.owners, master.schedules))
        bare = np.delete(lagrangian.everyone, master.owners[master.active])
        if len(bare):
            profits, schedules = lagrangian.best_schedules(bare, allowed, lagrangian.prices(duals))
            if np.isinf(profits).any():
                return False
            master.add(bare, schedules)
        return True

    def _price(self, solution: MasterSolution, allowed: Flags, free: Ints) -> tuple[float, int]:
        """Add the columns that improve the master. Gives the bound at its duals, and how many."""
        lagrangian, master = self.lagrangian, self.master
        prices = lagrangian.prices(solution.duals)
        used = np.flatnonzero(solution.weights > TOLERANCE)
        profits = np.full(self._model.size, math.inf)
        earned = master.values[used] @ prices.goals - cost(master.schedules[used], prices)
        profits[master.owners[used]] = earned
        noise = _TIE_NOISE / (self._model.size * len(self._model.days))
        best, schedules = lagrangian.best_schedules(free, allowed, prices, noise)
        gains = lagrangian.pricer.profits(free, schedules, prices) - profits[free]
        improving = (gains > TOLERANCE).sum()
        entering = np.argsort(-gains, kind="stable")[: min(self._batch, improving)]
        profits[free] = best
        return lagrangian.bound(profits, prices), master.add(free[entering], schedules[entering])

    def _box(self, centre: Floats, width: float) -> None:
        if width > _WIDEST_BOX * self.lagrangian.goals[0].amounts.max():
            raise StuckError
        self.master.box(np.maximum(centre - width, self.lagrangian.lowest_duals), centre + width)
