"""The Lagrangian relaxation: demand and floors get dual prices, and each person is solved alone.

Whatever the prices are, they yield a bound on the goal.
"""

import math
from collections import deque

import numpy as np
from numpy.random import default_rng

from scheduling.solver.fast.pricing import DualPrices, Pricer
from scheduling.solver.model import Flags, Floats, Goal, Ints, Model
from scheduling.solver.params import Clock

TOLERANCE = 1e-6

# Far above the relative error of the few hundred additions behind one person's profit.
_ROUNDING = 1e-12
# In a small model a round of the master costs little more than a subgradient step.
_STEPS, _STEPS_IF_SMALL, _SMALL = 20, 14, 10_000
_FIRST_STEP, _FIRST_NOISE, _LAST_FADE = 0.25, 0.3, 0.1
_SLOWER, _FASTER = 0.7, 1.25


class Lagrangian:
    """`duals` has one price for each row: each (day, post) in turn, then each floor."""

    def __init__(self, model: Model, goal: Goal, seed: int) -> None:
        self.model = model
        self.goals = (goal, *(floor.goal for floor in model.floors))
        self.pricer = Pricer(model, self.goals)
        self.is_repair = any(each.keep is not None for each in self.goals)
        self.everyone = np.arange(model.size)
        self.rng = default_rng(abs(seed))
        # Demand is an equality, so its duals are free. Those of floors are never negative.
        self.lowest_duals = np.append(np.full(model.demand.size, -np.inf), [0] * len(model.floors))
        self._right_sides = np.append(model.demand, [-floor.least for floor in model.floors])
        # Each person keeps one perturbation, so that their columns differ little from one another.
        self._perturbation = self.rng.standard_exponential((model.size, *model.demand.shape))
        amounts = goal.amounts()
        # Every roster's value is a multiple of `step`; `scale` is the size of a typical price.
        self.step = int(np.gcd.reduce(amounts))
        self.scale = float(amounts.mean())
        self._largest_amounts = np.array([each.amounts().max() for each in self.goals])

    def zero_duals(self) -> Floats:
        return np.zeros(len(self._right_sides))

    def prices(self, duals: Floats, goal_multiplier: float = 1) -> DualPrices:
        """The duals in the shape that pricing reads."""
        duals = np.maximum(duals, self.lowest_duals)
        of_demand, of_floors = np.split(duals, [self.model.demand.size])
        return DualPrices(
            cells=of_demand.reshape(self.model.demand.shape),
            goals=np.append(goal_multiplier, of_floors),
        )

    def best_schedules(
        self, people: Ints, allowed: Flags, prices: DualPrices, noise: float = 0
    ) -> tuple[Floats, Ints]:
        """Noise spreads people over equally good days. It can only raise a profit."""
        perturbation = noise * self._perturbation[people]
        return self.pricer.best_schedules(people, allowed, prices, perturbation)

    def bound(self, profits: Floats, prices: DualPrices) -> float:
        """The Lagrangian bound from everyone's best profit, raised to cover rounding errors."""
        priced_sides = np.append(prices.cells, prices.goals[1:]) * self._right_sides
        largest_term = np.abs(prices.cells).max() + prices.goals @ self._largest_amounts
        terms = len(profits) * len(prices.cells)
        margin = _ROUNDING * (np.abs(priced_sides).sum() + largest_term * terms)
        return math.fsum([*profits.tolist(), *priced_sides.tolist(), margin])

    def round_down(self, value: float) -> int:
        """To a value that a roster can have."""
        return self.step * math.floor((value + TOLERANCE) / self.step)

    def proves_impossible(self, duals: Floats, allowed: Flags) -> bool:
        """Farkas: whether everyone's cheapest schedule costs more than the demand is worth."""
        prices = self.prices(duals, goal_multiplier=0)
        profits, _ = self.best_schedules(self.everyone, allowed, prices)
        return self.bound(profits, prices) < -TOLERANCE

    def neighbourhood(self, roster: Ints, duals: Floats, size: int) -> Ints:
        """Some people whose schedule has a reduced cost, and colleagues to trade with."""
        prices, allowed = self.prices(duals), self.model.allowed
        best, _ = self.best_schedules(self.everyone, allowed, prices)
        reduced_costs = np.maximum(best - self.pricer.profits(self.everyone, roster, prices), 0)
        urgency = reduced_costs * self.rng.random(len(reduced_costs))
        costliest = np.argsort(-urgency, kind="stable")[: size // 3]

        posts = np.asarray(allowed.any(axis=1))
        shared = (posts & posts[costliest[0]]).sum(axis=1)
        either = (posts | posts[costliest[0]]).sum(axis=1)
        closeness = shared / either + self.rng.random(len(posts))
        closeness[costliest[reduced_costs[costliest] > TOLERANCE]] = np.inf
        return np.argsort(-closeness, kind="stable")[:size]

    def subgradient(self, clock: Clock) -> tuple[Floats, list[Ints]]:
        """Rough duals, by raising the price of crowded cells, and the last schedules chosen.

        There are no schedules if somebody has no legal one.
        """
        model = self.model
        duals, last_direction = self.zero_duals(), self.zero_duals()
        step_sizes = np.full(len(duals), _FIRST_STEP * self.scale)
        steps = _STEPS if model.allowed.size > _SMALL else _STEPS_IF_SMALL
        recent: deque[Ints] = deque(maxlen=steps * 3 // 5)
        for progress in np.linspace(0, 1, steps).tolist():
            clock.check()
            # Not `geomspace`: its last digit depends on the processor, and so would the roster.
            fade = _LAST_FADE**progress
            noise = _FIRST_NOISE * self.scale * (1 if self.goals[0].is_empty else fade)
            prices = self.prices(duals)
            profits, schedules = self.best_schedules(self.everyone, model.allowed, prices, noise)
            if np.isinf(profits).any():
                break
            recent.append(schedules)
            direction = self._direction(schedules)
            duals = np.maximum(duals + step_sizes * fade * direction, self.lowest_duals)
            agreement = direction * last_direction
            step_sizes *= np.select([agreement < 0, agreement > 0], [_SLOWER, _FASTER], 1)
            last_direction = direction
        return duals, list(recent)

    def _direction(self, schedules: Ints) -> Floats:
        """By how much each row is exceeded, relative to its size."""
        floors = [-self.model.value(floor.goal, schedules) for floor in self.model.floors]
        excess = np.append(self.model.cover(schedules), floors) - self._right_sides
        direction: Floats = excess / (np.abs(self._right_sides) + np.abs(excess) / 2 + 1)
        return direction
