"""The layered graph whose paths are the legal schedules. Everyone shares it.

A layer is a day, and a state is the running count of every open counter. Posts that all counters
treat alike share an arc, called a move.
"""

from typing import NamedTuple

import numpy as np

from scheduling.solver.search.arrays import Flags, Ints
from scheduling.solver.search.model import Model

DEAD = -1


class TooLargeError(Exception):
    """The graph would be slower than the compact model."""


class Layer(NamedTuple):
    # [move, state]: the state after this day, or DEAD.
    target: Ints
    # For each personal counter that ends today, its count in each of the states after this day.
    closing: dict[int, Ints]
    # The number of states after this day.
    width: int

    def serving_arcs(self) -> list[tuple[Ints, Ints]]:
        """For each move but the day off, the states that it may leave and those that it reaches."""
        arcs = []
        for targets in self.target[1:]:
            sources = np.flatnonzero(targets != DEAD)
            arcs.append((sources, targets[sources]))
        return arcs


class Graph(NamedTuple):
    move_of: Ints  # [choice]; move 0 is the day off
    layers: list[Layer]

    @property
    def states(self) -> int:
        return sum(layer.width for layer in self.layers)


def build_graph(model: Model, soft: Flags, most_states: int) -> Graph:
    """A limit that is the same for all prunes arcs; any other is left for pricing to judge."""
    least, most = model.bounds
    on_day = np.asarray(model.counters.any(axis=2))
    ceiling = np.minimum(most.max(axis=0), on_day.sum(axis=1))
    # A limit of zero needs no counting: its cells are not allowed.
    tighter_for_some = ((most < ceiling) & (most != 0)).any(axis=0)
    personal = soft | (least > 0).any(axis=0) | tighter_for_some
    tracked = np.flatnonzero(personal | (ceiling < on_day.sum(axis=1)))
    counters = model.counters[tracked].astype(np.int16)
    move_of, examples = _moves(counters)
    possible = np.stack(
        [model.allowed[:, :, move_of == m].any(axis=(0, 2)) for m in move_of[examples]]
    )
    last_day = (on_day[tracked] * model.days).max(axis=1, initial=0)
    floor, ceiling, personal = least.min(axis=0)[tracked], ceiling[tracked], personal[tracked]

    layers, total = [], 0
    states = np.zeros((1, len(tracked)), np.int16)
    for day in model.days:
        ends = last_day == day
        after = states + counters[:, day, examples].T[:, None]
        legal = (after <= ceiling).all(axis=2) & (after >= floor)[:, :, ends].all(axis=2)
        legal &= possible[:, day, None]
        after[:, :, ends & ~personal] = 0
        target = np.full(legal.shape, DEAD)
        states, target[legal] = _distinct(after[legal])
        closing = {int(tracked[c]): states[:, c].copy() for c in np.flatnonzero(ends & personal)}
        layers.append(Layer(target, closing, len(states)))
        states[:, ends] = 0
        if (total := total + len(states)) > most_states:
            raise TooLargeError
    return Graph(move_of, _without_dead_ends(layers))


def _moves(counters: Ints) -> tuple[Ints, list[int]]:
    """The move of each choice, and one choice for each move."""
    off = counters.shape[2] - 1
    moves: dict[bytes, int] = {}
    move_of = [moves.setdefault(counters[:, :, p].tobytes(), len(moves) + 1) for p in range(off)]
    return np.array([*move_of, 0]), [off, *(move_of.index(move) for move in moves.values())]


def _distinct(rows: Ints) -> tuple[Ints, Ints]:
    """As `np.unique(axis=0)`, but several times faster."""
    varying = rows.any(axis=0)
    keys = np.zeros((len(rows), varying.sum() + 1), rows.dtype)
    keys[:, 1:] = rows[:, varying]
    packed = keys.view(f"V{keys.shape[1] * keys.itemsize}").ravel()
    _, first, inverse = np.unique(packed, return_index=True, return_inverse=True)
    return rows[first], inverse


def _without_dead_ends(layers: list[Layer]) -> list[Layer]:
    alive = np.ones(layers[-1].width, bool)
    kept = []
    for layer in reversed(layers):
        renumbered = np.append(np.where(alive, np.cumsum(alive) - 1, DEAD), DEAD)
        target = renumbered[layer.target]
        closing = {counter: counts[alive] for counter, counts in layer.closing.items()}
        width = int(alive.sum())
        alive = (target != DEAD).any(axis=0)
        if layer is layers[0]:
            alive[:] = True  # The start stays, even if no schedule leads from it.
        kept.append(Layer(target[:, alive], closing, width))
    return kept[::-1]
