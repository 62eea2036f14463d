"""Demand and floors as prices. Whatever the prices are, they yield a bound on the goal."""

import math
from collections import deque

import numpy as np
from numpy.random import default_rng

from scheduling.solver.fast.pricing import Pricer, Prices
from scheduling.solver.model import Flags, Floats, Goal, Ints, Model
from scheduling.solver.params import Clock

TOLERANCE = 1e-6

# Far above the relative error of the few hundred additions behind one person's profit.
_ROUNDING = 1e-12
# In a small model a round of the linear programme costs little more than a step.
_WARM_STEPS, _WARM_STEPS_IF_SMALL, _SMALL = 20, 14, 10_000
_FIRST_STEP, _FIRST_NOISE, _LAST_FADE = 0.25, 0.3, 0.1
_SLOWER, _FASTER = 0.7, 1.25


class Market:
    """A dual is the price of a row: each (day, post) in turn, then each floor."""

    def __init__(self, model: Model, goal: Goal, seed: int) -> None:
        self.model = model
        self.goals = (goal, *(floor.goal for floor in model.floors))
        self.pricer = Pricer(model, self.goals)
        self.is_repair = any(each.keep is not None for each in self.goals)
        self.everyone = np.arange(model.size)
        self.rng = default_rng(abs(seed))
        self.lowest = np.append(np.full(model.demand.size, -np.inf), [0] * len(model.floors))
        self._sides = np.append(model.demand, [-floor.least for floor in model.floors])
        # Each person keeps one random taste, so that their months differ little from one another.
        self._taste = self.rng.standard_exponential((model.size, *model.demand.shape))
        amounts = goal.amounts()
        # Every roster's value is a multiple of `step`; `scale` is the size of a typical price.
        self.step, self.scale = int(np.gcd.reduce(amounts)), float(amounts.mean())
        self._largest = np.array([each.amounts().max() for each in self.goals])

    def prices(self, duals: Floats, worth: float = 1) -> Prices:
        duals, cells = np.maximum(duals, self.lowest), self.model.demand.size
        return Prices(
            duals[:cells].reshape(self.model.demand.shape), np.append(worth, duals[cells:])
        )

    def best_months(
        self, people: Ints, allowed: Flags, prices: Prices, noise: float = 0
    ) -> tuple[Floats, Ints]:
        """Noise spreads people over equally good days. It can only raise a profit."""
        return self.pricer.best_months(people, allowed, prices, noise * self._taste[people])

    def bound(self, profits: Floats, prices: Prices) -> float:
        """The Lagrangian bound from everyone's best profit, raised to cover rounding errors."""
        owed = np.append(prices.cells, prices.goals[1:]) * self._sides
        largest = np.abs(prices.cells).max() + prices.goals @ self._largest
        magnitude = np.abs(owed).sum() + largest * len(profits) * len(prices.cells)
        return math.fsum([*profits.tolist(), *owed.tolist(), _ROUNDING * magnitude])

    def round_down(self, value: float) -> int:
        """To a value that a roster can have."""
        return self.step * math.floor((value + TOLERANCE) / self.step)

    def proves_impossible(self, duals: Floats, allowed: Flags) -> bool:
        """Whether even everyone's cheapest month costs more than the whole demand is worth."""
        prices = self.prices(duals, worth=0)
        profits, _ = self.best_months(self.everyone, allowed, prices)
        return self.bound(profits, prices) < -TOLERANCE

    def unsettled(self, roster: Ints, duals: Floats, count: int) -> Ints:
        """Some who would rather have another month at these duals, and colleagues to trade with."""
        prices, allowed = self.prices(duals), self.model.allowed
        best, _ = self.best_months(self.everyone, allowed, prices)
        regret = np.maximum(best - self.pricer.profits(self.everyone, roster, prices), 0)
        keenest = np.argsort(-regret * self.rng.random(len(regret)), kind="stable")[: count // 3]
        posts = np.asarray(allowed.any(axis=1))
        theirs = posts[keenest[0]]
        closeness = (posts & theirs).sum(axis=1) / (posts | theirs).sum(axis=1)
        closeness += self.rng.random(len(posts))
        closeness[keenest[regret[keenest] > TOLERANCE]] = np.inf
        return np.argsort(-closeness, kind="stable")[:count]

    def warm_up(self, clock: Clock) -> tuple[Floats, list[Ints]]:
        """Raise the price of crowded cells, step by step. Also gives the last months chosen.

        There are none if somebody has no legal month.
        """
        model = self.model
        duals, pushed = np.zeros(len(self._sides)), np.zeros(len(self._sides))
        steps = np.full(len(duals), _FIRST_STEP * self.scale)
        count = _WARM_STEPS if model.allowed.size > _SMALL else _WARM_STEPS_IF_SMALL
        recent: deque[Ints] = deque(maxlen=count * 3 // 5)
        # Not `geomspace`: its last digit depends on the processor, and so would the roster.
        for fade in [_LAST_FADE**part for part in np.linspace(0, 1, count).tolist()]:
            clock.check()
            noise = _FIRST_NOISE * self.scale * (1 if self.goals[0].is_empty else fade)
            profits, months = self.best_months(
                self.everyone, model.allowed, self.prices(duals), noise
            )
            if np.isinf(profits).any():
                break
            recent.append(months)
            floors = [-model.value(floor.goal, months) for floor in model.floors]
            excess = np.append(model.cover(months), floors) - self._sides
            push = excess / (np.abs(self._sides) + np.abs(excess) / 2 + 1)
            duals = np.maximum(duals + steps * fade * push, self.lowest)
            steps *= np.select([push * pushed < 0, push * pushed > 0], [_SLOWER, _FASTER], 1)
            pushed = push
        return duals, list(recent)
