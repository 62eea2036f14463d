"""Proofs by counting that a problem has no roster. They need no solve."""

from scheduling.solver.advice.clashes import clashes
from scheduling.solver.advice.room import Unit
from scheduling.solver.advice.shortages import shortages
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason


def counted_reasons(problem: Problem) -> tuple[Reason, ...]:
    """Each is a proof by itself. Finding none proves nothing."""
    unit = Unit(problem)
    found = clashes(unit)
    # Loads that are too low leave the whole period short: that is the same story.
    told = any(each.code == "loads_too_low" for each in found)
    short = [each for each in shortages(unit) if not (told and each.code == "stretch")]
    return (*short, *found)
