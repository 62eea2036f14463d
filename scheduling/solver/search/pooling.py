"""Solving for posts that are alike as if they were one, and telling them apart afterwards.

A day in a pool is open if any of its posts is, and earns as much as the best of them. That only
loosens the model, so a bound or a proof holds for the real one. The people chosen for a pool may
be unable to fill its posts without loss; the pooled roster is then of no use.
"""

from collections import defaultdict
from dataclasses import replace

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow

from scheduling.solver.search.arrays import Flags, Ints
from scheduling.solver.search.model import Floor, Goal, Model

Pools = list[list[int]]

_SOURCE, _SINK, _FIRST_CELL = 0, 1, 2


def alike_posts(model: Model) -> Pools:
    """Posts that have the same people, and that every limit counts alike."""
    serves = np.asarray(model.allowed.any(axis=1))
    pools: defaultdict[tuple[bytes, ...], list[int]] = defaultdict(list)
    for post in range(model.off):
        traits = (serves[:, post], model.counters[:, :, post], model.optional[:, post])
        pools[tuple(trait.tobytes() for trait in traits)].append(post)
    return list(pools.values())


class Pooling:
    """`model` and `goal` have one post for each pool."""

    def __init__(self, model: Model, goal: Goal, pools: Pools) -> None:
        self._real, self._choices = model, [*pools, [model.off]]
        self._pool_of = np.empty(model.off + 1, np.int16)
        for index, pool in enumerate(self._choices):
            self._pool_of[pool] = index
        self._allowed = np.stack(
            [model.allowed[:, :, p].any(axis=2) for p in self._choices], axis=2
        )
        self.goal = self._pooled_goal(goal)
        self.model = Model(
            allowed=self._allowed,
            demand=np.stack([model.demand[:, pool].sum(axis=1) for pool in pools], axis=1),
            optional=model.optional[:, [pool[0] for pool in pools]],
            counters=model.counters[:, :, [pool[0] for pool in self._choices]],
            bounds=model.bounds,
            floors=tuple(Floor(self._pooled_goal(each), least) for each, least in model.floors),
        )
        floors = zip(model.floors, self.model.floors, strict=True)
        self._goals = [(goal, self.goal), *((real.goal, pooled.goal) for real, pooled in floors)]

    def pooled(self, schedules: Ints | None) -> Ints | None:
        if schedules is None:
            return None
        return np.where(schedules < 0, schedules, self._pool_of[schedules])

    def real(self, pooled: Ints | None) -> Ints | None:
        """Match each shift to a post of its pool, if that can be done without loss."""
        if pooled is None:
            return None
        real, flow = self._real, SimpleMaxFlow()
        people, days = np.nonzero(pooled != self.model.off)
        shifts, posts = np.nonzero(self._lossless(pooled)[people, days])
        cells = _FIRST_CELL + np.arange(real.demand.size).reshape(real.demand.shape)
        nodes = _FIRST_CELL + cells.size + np.arange(len(people))
        arcs = flow.add_arcs_with_capacity(
            nodes[shifts], cells[days[shifts], posts], np.full(len(shifts), 2)
        )
        flow.add_arcs_with_capacity(np.full_like(nodes, _SOURCE), nodes, np.ones_like(nodes))
        flow.add_arcs_with_capacity(cells.ravel(), np.full(cells.size, _SINK), real.demand.ravel())
        flow.solve(_SOURCE, _SINK)
        if flow.optimal_flow() < len(people):
            return None
        roster, used = np.full_like(pooled, real.off), flow.flows(arcs) > 0
        roster[people[shifts[used]], days[shifts[used]]] = posts[used]
        return roster

    def _pooled_goal(self, goal: Goal) -> Goal:
        gain = goal.gain
        if gain is not None:
            open_gain = np.where(self._real.allowed, gain, gain.min())
            gain = np.stack([open_gain[:, :, pool].max(axis=2) for pool in self._choices], axis=2)
            gain *= self._allowed
        return replace(goal, gain=gain, keep=self.pooled(goal.keep))

    def _lossless(self, pooled: Ints) -> Flags:
        """The real choices that are worth all that the pooled roster was credited with."""
        choices: Flags = self._real.allowed & (self._pool_of == pooled[:, :, None])
        for real, loose in self._goals:
            if real.gain is not None and loose.gain is not None:
                choices &= real.gain == loose.gain[:, :, self._pool_of]
            if real.keep is not None:
                kept, days = loose.is_kept(pooled), real.keep.shape[1]
                choices[kept, :days] &= real.keep[kept, :, None] == np.arange(len(self._pool_of))
        return choices
