"""Proofs by counting that a problem has no roster. They need no solve."""

from contextlib import suppress

from scheduling.solver.advice.clashes import clashes
from scheduling.solver.advice.room import Unit
from scheduling.solver.advice.shortages import shortages
from scheduling.solver.params import Clock, OutOfTimeError
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason


def counted_reasons(problem: Problem, clock: Clock) -> tuple[Reason, ...]:
    """Each is a proof by itself. Finding none, or none in time, proves nothing."""
    found: list[Reason] = []
    with suppress(OutOfTimeError):
        unit = Unit(problem, clock)
        found = clashes(unit)
        # Loads that are too low leave the whole period short: that is the same story.
        told = any(each.code == "loads_too_low" for each in found)
        found[:0] = [each for each in shortages(unit) if not (told and each.code == "stretch")]
    return tuple(found)
