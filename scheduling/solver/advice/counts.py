"""Proofs by counting that a problem has no roster. They need no solve."""

from contextlib import suppress

from scheduling.solver.advice.clashes import clashes
from scheduling.solver.advice.shortages import shortages
from scheduling.solver.advice.supply import Supply
from scheduling.solver.params import Clock, OutOfTimeError
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason


def counted_reasons(problem: Problem, clock: Clock) -> tuple[Reason, ...]:
    """Each is a proof by itself. Finding none, or none in time, proves nothing."""
    clashing: list[Reason] = []
    short: list[Reason] = []
    with suppress(OutOfTimeError):
        supply = Supply(problem, clock)
        clashing = clashes(supply)
        short = shortages(supply)
    if any(each.code == "loads_too_low" for each in clashing):
        # Loads that are too low leave the whole period short: that is the same story.
        short = [each for each in short if each.code != "stretch"]
    return (*short, *clashing)
