"""Goals that come in order, weighted into one, so that one search gets near the best on all."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from scheduling.solver.search.arrays import Flags
from scheduling.solver.search.incumbent import Found
from scheduling.solver.search.model import Goal, Model

# The linear programmes lose their precision when a unit of a goal is worth much more.
_LARGEST_WORTH = 1e8
# Where a goal cannot outweigh all that follow, a unit of it is worth so many of the next.
_RATIO = 20


class Blend:
    """`goal` is the weighted sum. `bound` limits it over all the rosters of `model`."""

    def __init__(self, model: Model, goals: Sequence[Goal]) -> None:
        self.model = model
        self._terms = list(zip(_multipliers(model, goals), goals, strict=True))
        self.goal = _weighted_sum(self._terms)
        self.bound = self.goal.ceiling()
        # Once it is proven, perhaps: the only choices that its best rosters make.
        self.choices: Flags | None = None
        self.is_single = len(goals) == 1

    def is_stuck(self, found: Found) -> bool:
        """Whether there is a roster, but more than the last goal lies between it and the bound.

        Such a gap closes far sooner when the goals are taken one by one.
        """
        if found.roster is None or self.is_single:
            return False
        _, last = self._terms[-1]
        gap = found.bound - self.model.value(self.goal, found.roster)
        return bool(gap > _RATIO * last.amounts.max())

    def bound_on(self, goal: Goal, model: Model) -> int:
        """A bound on one goal: what the blend's bound leaves when the others are at their least."""
        multipliers = [multiplier for multiplier, each in self._terms if each is goal]
        if not multipliers or not model.is_inside(self.model):
            return goal.ceiling()
        left = self.bound
        for multiplier, other in self._terms:
            if other is not goal:
                left -= multiplier * model.lowest(other)
        return min(goal.ceiling(), goal.round_down(left // multipliers[0]))


def _multipliers(model: Model, goals: Sequence[Goal]) -> list[int]:
    """From the last goal up, each outweighs all that follow, for as long as there is room."""
    *earlier, last = goals
    multipliers = [1]
    # Of the goals weighted so far: the most that one unit is worth, and how far they can vary.
    worth = float(last.amounts.max())
    spread = last.ceiling() - model.lowest(last)
    for left in reversed(range(len(earlier))):  # So many goals are still to be weighted after it.
        goal = earlier[left]
        largest = int(goal.amounts.max())
        if (spread + 1) * largest * _RATIO**left <= _LARGEST_WORTH:
            multiplier = spread + 1
        else:
            ratio = min(_RATIO, max(2, (_LARGEST_WORTH / worth) ** (1 / (left + 1))))
            multiplier = max(1, round(worth * ratio / largest))
        multipliers.append(multiplier)
        worth = multiplier * largest
        spread += multiplier * (goal.ceiling() - model.lowest(goal))
    return multipliers[::-1]


def _weighted_sum(terms: Sequence[tuple[int, Goal]]) -> Goal:
    """At most one of the goals may have schedules to keep."""
    if len(terms) == 1:
        return terms[0][1]
    total = Goal()
    for multiplier, goal in terms:
        scaled = (each._replace(cost=multiplier * each.cost) for each in goal.penalties)
        total = replace(total, penalties=(*total.penalties, *scaled))
        if goal.gain is not None:
            gain = multiplier * goal.gain.astype(np.int64)
            total = replace(total, gain=gain if total.gain is None else total.gain + gain)
        if goal.keep is not None:
            total = replace(total, keep=goal.keep, change_cost=multiplier * goal.change_cost)
    return total
