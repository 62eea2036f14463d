"""Maximising one goal over one model."""

from collections.abc import Callable

from scheduling.solver.model import Found, Goal, Ints, Model
from scheduling.solver.params import Clock, Params


def maximise(
    model: Model,
    goal: Goal,
    known: Ints | None,
    params: Params,
    clock: Clock,
    report: Callable[[Found], None],
) -> Found:
    """`known` is a roster that the model accepts, if there is one."""
    found = Found(known, goal.ceiling(), False)
    if known is not None and model.value(goal, known) == found.bound:
        return found._replace(proven=True)
    if clock.is_over():
        return found
    from scheduling.solver import cp_sat  # slow to import, and seldom needed

    return cp_sat.search(model, goal, found, clock, params.seed)
