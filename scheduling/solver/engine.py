"""Maximising one goal over one model: the fast path first, with CP-SAT behind it."""

import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

import numpy as np

from scheduling.solver.fast.graph import TooLargeError
from scheduling.solver.fast.master import StuckError
from scheduling.solver.fast.pooling import Pooling, alike_posts
from scheduling.solver.fast.search import Search
from scheduling.solver.model import NO_ROSTER, Found, Goal, Ints, Model
from scheduling.solver.params import Clock, OutOfTimeError, Params
from scheduling.solver.parts import Part, independent_parts, joined

# Turns are measured in work, not in seconds, so that a proven roster is the same on any machine.
_FIRST_NODES = 200
_FIRST_EFFORT, _FIRST_EFFORT_ALONE = 0.5, 4.0

Report = Callable[[Found], None]
# Where a search stands after each of its turns. The caller stops at a proof or when time is up.
Turns = Iterator[Found]


def maximise(
    model: Model, goal: Goal, known: Ints | None, params: Params, clock: Clock, report: Report
) -> Found:
    """`known` is a roster that the model accepts, if there is one. `report` hears of better."""
    start = _without_search(model, goal, known)
    if start.proven:
        return start
    if params.method == "cp_sat":
        return _cp_sat(model, goal, start, params.seed, clock, math.inf)
    return _search_parts(independent_parts(model, goal, known), params.seed, clock, report)


def _without_search(model: Model, goal: Goal, known: Ints | None) -> Found:
    ceiling = goal.ceiling()
    if known is not None and model.value(goal, known) == ceiling:
        return Found(known, ceiling, True)
    if (model.demand < 0).any() or (model.demand > model.allowed[:, :, :-1].sum(axis=0)).any():
        return NO_ROSTER
    if not model.demand.any():
        idle = np.full(model.allowed.shape[:2], model.off, np.int16)
        return Found(idle, model.value(goal, idle), True) if model.accepts(idle) else NO_ROSTER
    return Found(known, ceiling, False)


def _search_parts(parts: list[Part], seed: int, clock: Clock, report: Report) -> Found:
    """The parts take turns, so that a hard one does not leave the others without a roster."""
    found = [_without_search(part.model, part.goal, part.known) for part in parts]

    def improved(index: int, better: Found) -> None:
        found[index] = better
        report(joined(parts, found))

    queue = deque(
        (n, _pooled_turns(part.model, part.goal, found[n], seed, clock, partial(improved, n)))
        for n, part in enumerate(parts)
    )
    while not (whole := joined(parts, found)).proven and not clock.is_over():
        index, turns = queue.popleft()
        if not found[index].proven:
            found[index] = next(turns)
            queue.append((index, turns))
    return whole


def _pooled_turns(
    model: Model, goal: Goal, best: Found, seed: int, clock: Clock, report: Report
) -> Turns:
    """Pool the posts that are alike, more finely each time that a turn's roster is not real."""

    def relay(pooling: Pooling, found: Found) -> None:
        nonlocal best
        if found.roster is None:
            return
        real, _ = pooling.tell_apart(found.roster)
        if real is not None:
            best = found._replace(roster=real)
            report(best)

    pools = alike_posts(model)
    while len(pools) < model.off:
        pooling = Pooling(model, goal, pools)
        start = best._replace(roster=pooling.pooled(best.roster))
        relayed = partial(relay, pooling)
        for found in _turns(pooling.model, pooling.goal, start, seed, clock, relayed):
            real = None
            if found.roster is not None:
                real, pools = pooling.tell_apart(found.roster)
                if real is None:
                    best = Found(best.roster, found.bound, False)
                    yield best
                    break
            best = found._replace(roster=real)
            yield best
    yield from _turns(model, goal, best, seed, clock, report)


def _turns(
    model: Model, goal: Goal, start: Found, seed: int, clock: Clock, report: Report
) -> Turns:
    """One dive nearly always settles it. If not, branching and CP-SAT get ever longer turns."""
    search, length = Search(model, goal, start, clock, report), 1
    with suppress(TooLargeError, StuckError, OutOfTimeError):
        search.start(seed)
        search.explore(1)
        yield search.found
        while True:
            search.explore(_FIRST_NODES * length)
            found = _cp_sat(model, goal, search.found, seed, clock, _FIRST_EFFORT * length)
            yield found
            search.offer(found.roster)
            length *= 2
    # The fast path gave up.
    found, effort = search.found, _FIRST_EFFORT_ALONE
    while True:
        found = _cp_sat(model, goal, found, seed, clock, effort)
        yield found
        effort *= 4


def _cp_sat(
    model: Model, goal: Goal, start: Found, seed: int, clock: Clock, effort: float
) -> Found:
    if start.proven or clock.is_over():
        return start
    from scheduling.solver import cp_sat  # slow to import, and seldom needed

    return cp_sat.search(model, goal, start, clock, seed, effort)
