"""Column generation: the best mix of months, and a bound that no roster can beat."""

import math
from typing import NamedTuple

import numpy as np

from scheduling.solver.fast.market import TOLERANCE, Market
from scheduling.solver.fast.master import Master, Mix, StuckError
from scheduling.solver.fast.pricing import cost
from scheduling.solver.model import Flags, Floats, Ints, allows
from scheduling.solver.params import Clock

# How far a dual may move from where it starts, in units of the market's scale.
_FIRST_BOX, _LATER_BOX, _WIDEST_BOX = 0.1, 1.0, 1e7
_BOX_GROWTH = 4
_TIE_NOISE = 1e-3

WHOLE = 1 - 1e-5


class Node(NamedTuple):
    """A solved relaxation."""

    allowed: Flags
    bound: int
    duals: Floats
    weights: Floats  # [column]
    leading: Ints  # each person's heaviest month
    lead: Floats  # and its weight
    split: Ints  # the people with more than one month in the mix, the least split first


class Relaxation:
    def __init__(self, market: Market, rosters: list[Ints], clock: Clock) -> None:
        """The last of `rosters` is everyone's base month; the others seed the columns."""
        self.market, self._model, self._clock = market, market.model, clock
        self.master = Master(market.model, market.goals, rosters[-1])
        self._batch = 200 + 2 * market.model.demand.size + market.model.size // 25
        self._box_width = _FIRST_BOX
        some = market.everyone[: self._batch]
        for roster in rosters[:-1]:
            self.master.add(some, roster[some])

    def solve(self, allowed: Flags, bound: int, duals: Floats, wanted: float) -> Node | None:
        """Tighten a known `bound`. None is a proof that no roster reaches `wanted`."""
        market = self.market
        if bound < wanted or not self._restrict(allowed, duals):
            return None
        free = np.flatnonzero((allowed.sum(axis=2) > 1).any(axis=1))
        width, self._box_width = self._box_width * market.scale, _LATER_BOX
        self._box(duals, width)
        while True:
            self._clock.check()
            mix = self.master.solve(self._clock)
            meets_demand = mix.missed < TOLERANCE
            if meets_demand and market.round_down(mix.value) >= bound:
                break
            dual_value, added = self._price(mix, allowed, free)
            if (bound := min(bound, market.round_down(dual_value))) < wanted:
                return None
            if meets_demand and (not added or market.round_down(mix.value) >= bound):
                break
            # When new columns can win little against what is missed, it is the box that binds.
            if not meets_demand and (not added or dual_value - mix.value < width * mix.missed / 2):
                if market.proves_impossible(mix.duals, allowed):
                    return None
                self._box(mix.duals, width := width * _BOX_GROWTH)
        return self._node(allowed, bound, mix)

    def _node(self, allowed: Flags, bound: int, mix: Mix) -> Node:
        heaviest = np.argsort(-mix.weights, kind="stable")
        leaders = heaviest[np.unique(self.master.owners[heaviest], return_index=True)[1]]
        leading, lead = self.master.months[leaders], mix.weights[leaders]
        split = np.argsort(-lead, kind="stable")[(lead > WHOLE).sum() :]
        return Node(allowed, bound, mix.duals, mix.weights, leading, lead, split)

    def _restrict(self, allowed: Flags, duals: Floats) -> bool:
        """Switch off the columns that are ruled out. False if somebody has no legal month."""
        market, master = self.market, self.master
        master.activate(allows(allowed, master.owners, master.months))
        bare = np.delete(market.everyone, master.owners[master.active])
        if len(bare):
            profits, months = market.best_months(bare, allowed, market.prices(duals))
            if np.isinf(profits).any():
                return False
            master.add(bare, months)
        return True

    def _price(self, mix: Mix, allowed: Flags, free: Ints) -> tuple[float, int]:
        """Add the months that beat the mix. Gives the bound at its duals, and how many did."""
        market, master = self.market, self.master
        prices = market.prices(mix.duals)
        used = np.flatnonzero(mix.weights > TOLERANCE)
        profits = np.full(self._model.size, math.inf)
        earned = master.values[used] @ prices.goals - cost(master.months[used], prices)
        profits[master.owners[used]] = earned
        noise = _TIE_NOISE / (self._model.size * len(self._model.days))
        best, months = market.best_months(free, allowed, prices, noise)
        gains = market.pricer.profits(free, months, prices) - profits[free]
        entering = np.argsort(-gains, kind="stable")[: min(self._batch, (gains > TOLERANCE).sum())]
        profits[free] = best
        return market.bound(profits, prices), master.add(free[entering], months[entering])

    def _box(self, centre: Floats, width: float) -> None:
        if width > _WIDEST_BOX * self.market.scale:
            raise StuckError
        self.master.box(np.maximum(centre - width, self.market.lowest), centre + width)
