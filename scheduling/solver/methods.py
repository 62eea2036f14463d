"""Making a roster by the problem's method. The advice runs its trials through here."""

from scheduling.solver.optimise import has_roster, optimise
from scheduling.solver.params import Clock, Params
from scheduling.solver.problem import Problem
from scheduling.solver.queue import fill_by_queue
from scheduling.solver.result import Result, Status
from scheduling.solver.rules import Rulebook

DEFAULTS = Params()


def find_roster(problem: Problem, params: Params) -> Result:
    """As `solve`, but it neither times itself nor says why there is no roster."""
    if problem.method == "queue":
        return fill_by_queue(Rulebook(problem), Clock(params))
    return optimise(Rulebook(problem), params)


def roster_exists(problem: Problem, params: Params = DEFAULTS) -> bool | None:
    """Whether `solve` would fill every place, or None if time ran out first."""
    if problem.method == "queue":
        result = find_roster(problem, params)
        if result.status is Status.TIMEOUT:
            return None
        return result.has_roster and not result.unfilled
    return has_roster(Rulebook(problem), params)
