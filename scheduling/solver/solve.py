"""The solver's front door. docs/python.md describes it."""

from dataclasses import replace

from scheduling.solver.advice.reasons import find_reasons
from scheduling.solver.methods import DEFAULTS, find_roster, roster_exists
from scheduling.solver.params import Clock, Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Result, Status

__all__ = ["roster_exists", "solve"]


def solve(problem: Problem, params: Params = DEFAULTS) -> Result:
    """The best roster found in the time given, or the reasons why none exists.

    A roster that is returned has passed the checker. The same problem and seed give the same
    roster whenever the status is `optimal`.
    """
    clock = Clock(params)
    result = find_roster(problem, params)
    if result.status is Status.INFEASIBLE:
        reasons = find_reasons(problem, replace(params, time_limit=clock.left))
        result = Result(status=result.status, reasons=reasons)
    return result.model_copy(update={"seconds": round(clock.elapsed, 3)})
