"""The Lagrangian relaxation: demand and floors get dual prices, and each person is solved alone.

Whatever the prices are, they yield a bound on the goal.
"""

import math
from collections import deque

import numpy as np
from numpy.random import default_rng

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import TOLERANCE, Flags, Floats, Ints
from scheduling.solver.search.columns.pricing import DualPrices, Pricer
from scheduling.solver.search.guide import Guide
from scheduling.solver.search.model import Goal, Model

# Above the relative error that the additions of one day bring into a person's profit.
_ROUNDING = 2e-15
# In a small model a round of the master costs little more than a subgradient step.
_STEPS, _STEPS_IF_SMALL, _SMALL = 20, 14, 10_000
_FIRST_STEP, _FIRST_NOISE, _LAST_FADE = 0.25, 0.3, 0.1
_SLOWER, _FASTER = 0.7, 1.25
_PULLS = (0.1, 0.1, 0.1, 4, 4, 4)


class Lagrangian:
    """`duals` has one price for each row: each (day, post) in turn, then each floor."""

    def __init__(self, model: Model, goal: Goal, seed: int, most_states: int) -> None:
        self.model = model
        self.goals = model.goals(goal)
        self.pricer = Pricer(model, self.goals, most_states)
        self.is_repair = any(each.keep is not None for each in self.goals)
        self.everyone = model.everyone
        self.rng = default_rng(abs(seed))
        # The dual of an equality is free. Those of optional cells and floors are never negative.
        self.lowest_duals = np.append(np.where(model.optional, 0, -np.inf), [0] * len(model.floors))
        self._right_sides = np.append(model.demand, [-floor.least for floor in model.floors])
        # Each person keeps one perturbation, so that their columns differ little from one another.
        self._perturbation = self.rng.standard_exponential((model.size, *model.demand.shape))
        self.scale = goal.scale
        self._largest_amounts = np.array([each.amounts.max() for each in self.goals])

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
        margin = _ROUNDING * len(prices.cells) * (np.abs(priced_sides).sum() + largest_term * terms)
        return math.fsum([*profits.tolist(), *priced_sides.tolist(), margin])

    def proves_impossible(self, duals: Floats, allowed: Flags) -> bool:
        """Farkas: whether everyone's cheapest schedule costs more than the demand is worth."""
        prices = self.prices(duals, goal_multiplier=0)
        profits, _ = self.best_schedules(self.everyone, allowed, prices)
        return self.bound(profits, prices) < -TOLERANCE

    def guide(self, duals: Floats, schedules: Ints, split: Ints) -> Guide:
        """Its reduced costs are exact for each person, which a linear programme's are not."""
        prices = self.prices(duals)
        profits, reduced_costs = self.pricer.reduced_costs(prices)
        return Guide(self.bound(profits, prices), reduced_costs, schedules, split)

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

    def rounded(self, shares: Floats, duals: Floats) -> Ints:
        """Everyone's legal schedule that is nearest to a fractional solution."""
        pull = shares[:, :, :-1] * self.scale
        prices = self.prices(duals)
        return self.pricer.best_schedules(self.everyone, self.model.allowed, prices, pull)[1]

    def scattered(self, shares: Floats, duals: Floats) -> list[Ints]:
        """Other schedules near it, as first columns."""
        pulls = (shares * self.rng.random(shares.shape) * strength for strength in _PULLS)
        return [self.rounded(pull, duals) for pull in pulls]

    def _direction(self, schedules: Ints) -> Floats:
        """By how much each row is exceeded, relative to its size."""
        floors = [-self.model.value(floor.goal, schedules) for floor in self.model.floors]
        excess = np.append(self.model.cover(schedules), floors) - self._right_sides
        direction: Floats = excess / (np.abs(self._right_sides) + np.abs(excess) / 2 + 1)
        return direction
