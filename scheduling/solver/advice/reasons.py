"""Why a month has no roster."""

from scheduling.solver.params import Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason


def find_reasons(problem: Problem, params: Params) -> tuple[Reason, ...]:
    """Explain a problem that has been proven impossible."""
    message = "No roster meets the demand under these rules, loads, absences and pins."
    return (Reason(code="no_roster", facts={}, message=message),)
