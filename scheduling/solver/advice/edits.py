"""A problem reduced to what the advice needs."""

from scheduling.solver.edits import clearing_people
from scheduling.solver.problem import Problem


def without_wishes(problem: Problem) -> Problem:
    """Only what decides whether a roster exists."""
    return clearing_people("wanted", "unwanted", "weight", "balance", "duties_off")(problem)
