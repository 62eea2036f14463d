"""Making a roster by the problem's method. The advice runs its trials through here."""

from scheduling.solver.optimise import has_roster, optimise
from scheduling.solver.params import Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Result
from scheduling.solver.rules import Rulebook

DEFAULTS = Params()


def find_roster(problem: Problem, params: Params) -> Result:
    """As `solve`, but it neither times itself nor says why there is no roster."""
    return optimise(Rulebook(problem), params)


def roster_exists(problem: Problem, params: Params = DEFAULTS) -> bool | None:
    """Whether `solve` would fill every place, or None if time ran out first."""
    return has_roster(Rulebook(problem), params)
