"""Maximising one goal over one model: the fast path first, with CP-SAT behind it."""

import math
from collections.abc import Callable
from contextlib import suppress

import numpy as np

from scheduling.solver.fast.graph import TooLargeError
from scheduling.solver.fast.master import StuckError
from scheduling.solver.fast.pooling import Pooling, Pools, alike_posts
from scheduling.solver.fast.search import Search
from scheduling.solver.model import Found, Goal, Ints, Model
from scheduling.solver.params import Clock, OutOfTimeError, Params

# Turns are measured in work, not in seconds, so that a proven roster is the same on any machine.
_FIRST_NODES = 200
_FIRST_EFFORT = 0.5

NO_ROSTER = Found(None, 0, True)

Report = Callable[[Found], None]


def maximise(
    model: Model, goal: Goal, known: Ints | None, params: Params, clock: Clock, report: Report
) -> Found:
    """`known` is a roster that the model accepts, if there is one. `report` hears of better."""
    if obvious := _obvious(model, goal, known):
        return obvious
    pools = alike_posts(model) if params.method == "auto" else []
    while 0 < len(pools) < model.off:
        found, pools = _search_pooled(Pooling(model, goal, pools), known, params, clock, report)
        if found.proven or clock.is_over():
            return found
        known = found.roster
    return _search(model, goal, known, params, clock, report)


def _search_pooled(
    pooling: Pooling, known: Ints | None, params: Params, clock: Clock, report: Report
) -> tuple[Found, Pools]:
    """The best real roster that these pools lead to, and the pools to try if it is unproven."""

    def relay(found: Found) -> None:
        nonlocal known
        if found.roster is not None and (real := pooling.tell_apart(found.roster)[0]) is not None:
            known = real
            report(found._replace(roster=real))

    found = _search(pooling.model, pooling.goal, pooling.pooled(known), params, clock, relay)
    if found.roster is None:
        return found, []
    roster, finer = pooling.tell_apart(found.roster)
    if roster is None:
        return Found(known, found.bound, False), finer
    return found._replace(roster=roster), finer


def _search(
    model: Model, goal: Goal, known: Ints | None, params: Params, clock: Clock, report: Report
) -> Found:
    search = Search(model, goal, known, clock, report)
    if params.method == "auto":
        with suppress(TooLargeError, StuckError, OutOfTimeError):
            return _take_turns(search, model, goal, clock, params.seed)
    return _cp_sat(model, goal, search.found, clock, params.seed, math.inf)


def _obvious(model: Model, goal: Goal, known: Ints | None) -> Found | None:
    if known is not None and model.value(goal, known) == goal.ceiling():
        return Found(known, goal.ceiling(), True)
    if (model.demand < 0).any() or (model.demand > model.allowed[:, :, :-1].sum(axis=0)).any():
        return NO_ROSTER
    if not model.demand.any():
        idle = np.full(model.allowed.shape[:2], model.off, np.int16)
        return Found(idle, model.value(goal, idle), True) if model.accepts(idle) else NO_ROSTER
    return None


def _take_turns(search: Search, model: Model, goal: Goal, clock: Clock, seed: int) -> Found:
    """Nearly always the first turn is the last. If not, each side gets ever longer turns."""
    search.start(seed)
    length = 1
    while True:
        search.explore(_FIRST_NODES * length)
        found = _cp_sat(model, goal, search.found, clock, seed, _FIRST_EFFORT * length)
        if found.proven or clock.is_over():
            return found
        search.offer(found.roster)
        length *= 2


def _cp_sat(
    model: Model, goal: Goal, start: Found, clock: Clock, seed: int, effort: float
) -> Found:
    if start.proven or clock.is_over():
        return start
    from scheduling.solver import cp_sat  # slow to import, and seldom needed

    return cp_sat.search(model, goal, start, clock, seed, effort)
