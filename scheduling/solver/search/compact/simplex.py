"""The linear relaxation of the compact model. Its vertices split few people."""

from typing import NamedTuple

import numpy as np

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Floats
from scheduling.solver.search.compact.formulation import Formulation
from scheduling.solver.search.guide import Guide, ReducedCosts
from scheduling.solver.search.model import Goal, Model

_FRACTION = 1e-5
_NUDGE = 1 / 128


class Relaxed(NamedTuple):
    """With no guide, `bound` is -inf if there is no solution, and inf if none was found."""

    bound: float
    guide: Guide | None = None
    shares: Floats = np.zeros(0)  # [person, day, choice]
    duals: Floats = np.zeros(0)  # as the Lagrangian has them


def relax(model: Model, goal: Goal, clock: Clock) -> Relaxed:
    """The bound is computed here from the duals, so the solver's tolerances cannot spoil it."""
    from scheduling.solver.search.compact.backends import solve_linear  # slow to import

    formulation = Formulation(model, goal)
    programme = formulation.programme
    objective = programme.objective
    if goal.keep is not None and goal.gain is None:
        # With nothing to tell shifts apart, the method wanders. The bound barely suffers.
        programme.objective = objective - _NUDGE * formulation.new_shifts(goal.keep)
    solution = solve_linear(programme, clock)
    programme.objective = objective
    if solution.values is None or solution.duals is None:
        return Relaxed(-np.inf if solution.bound == -np.inf else np.inf)
    bound, profits = programme.dual_bound(solution.duals)
    shares = formulation.by_choice(solution.values)
    is_split = (shares * (1 - shares) > _FRACTION).any(axis=(1, 2))
    schedules = formulation.schedules(solution.values)
    reduced_costs = ReducedCosts(-formulation.by_choice(profits), {})
    guide = Guide(bound, reduced_costs, schedules, np.flatnonzero(is_split))
    cells, floors = model.demand.size, len(model.floors)
    duals = np.append(solution.duals[:cells], -solution.duals[cells : cells + floors])
    return Relaxed(bound, guide, shares, duals)
