"""What a solved relaxation tells the search for whole rosters."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from scheduling.solver.search.arrays import Bounds, Floats, Ints
from scheduling.solver.search.model import Model


class ReducedCosts(NamedTuple):
    """The least by which a roster falls short of a bound, if it has a certain thing in it."""

    of_choices: Floats  # [person, day, choice]
    of_counts: dict[int, Floats]  # for some counters: [person, count]

    def within(self, model: Model, gap: float) -> Model:
        """The model without what no roster has that comes within `gap` of the bound."""
        least, most = (side.copy() for side in model.bounds)
        for counter, costs in self.of_counts.items():
            reachable = costs <= gap
            highest = costs.shape[1] - 1 - reachable[:, ::-1].argmax(axis=1)
            least[:, counter] = np.maximum(least[:, counter], reachable.argmax(axis=1))
            most[:, counter] = np.minimum(most[:, counter], highest)
        allowed = model.allowed & (self.of_choices <= gap)
        return replace(model, allowed=allowed, bounds=Bounds(least, most))


class Guide(NamedTuple):
    """What a solved relaxation says about the rosters."""

    bound: float
    reduced_costs: ReducedCosts
    # The solution, which is legal for all but the people whom it splits between schedules.
    schedules: Ints
    split: Ints
