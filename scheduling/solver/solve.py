"""The solver's front door. docs/python.md describes it."""

from dataclasses import replace
from math import isnan
from typing import get_args

from scheduling.solver.advice.reasons import find_reasons
from scheduling.solver.methods import DEFAULTS, find_roster, roster_exists
from scheduling.solver.params import Clock, Engine, Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Result, Status

__all__ = ["roster_exists", "solve"]


def solve(problem: Problem, params: Params | None = None) -> Result:
    """The best roster found in the time given, or the reasons why none exists.

    A roster that is returned has passed the checker. The same problem and seed give the same
    roster, unless time runs out. A wrong argument raises `TypeError` or `ValueError`.
    """
    if params is None:
        params = DEFAULTS
    _check_problem(problem)
    _check_params(params)
    clock = Clock(params)
    result = find_roster(problem, params)
    if result.status is Status.INFEASIBLE:
        reasons = find_reasons(problem, replace(params, time_limit=clock.left))
        result = Result(status=result.status, reasons=reasons)
    return result.model_copy(update={"seconds": round(clock.elapsed, 3)})


def _check_problem(problem: object) -> None:
    if not isinstance(problem, Problem):
        raise TypeError(
            f"problem must be a Problem, not {type(problem).__name__}: make one with"
            " Problem(**fields), or with read_problem(text) from a file's contents"
        )


def _check_params(params: object) -> None:
    if not isinstance(params, Params):
        raise TypeError(
            f"params must be a Params, such as Params(time_limit=10), not {type(params).__name__}"
        )
    if not isinstance(params.time_limit, int | float):
        raise TypeError(f"time_limit must be a number of seconds, not {params.time_limit!r}")
    if params.time_limit < 0 or isnan(params.time_limit):
        raise ValueError(f"time_limit must be 0 or more seconds, not {params.time_limit!r}")
    if not isinstance(params.seed, int):
        raise TypeError(f"seed must be a whole number, not {params.seed!r}")
    if params.method not in get_args(Engine):
        raise ValueError(f"method must be 'auto' or 'cp_sat', not {params.method!r}")
    for name in ("should_stop", "on_progress"):
        callback = getattr(params, name)
        if callback is not None and not callable(callback):
            raise TypeError(f"{name} must be a function or None, not {callback!r}")
