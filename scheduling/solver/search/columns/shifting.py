"""From schedules that nearly meet demand to a roster, by moving one shift a person at a time.

Moves lead from crowded cells to short ones, and a minimum-cost flow picks the chains of them that
lose least. It proves nothing, but where many rosters are equally good it finds one at once.
"""

from typing import NamedTuple

import numpy as np
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Bounds, Floats, Ints, by_cell
from scheduling.solver.search.columns.lagrangian import Lagrangian
from scheduling.solver.search.columns.pricing import DualPrices

_PATIENCE = 2
_MOVES_WEIGHED, _MOVES_OFFERED = 400_000, 12_000
_ILLEGAL = 1e12
# Flow costs are whole numbers: this many to a typical price.
_COST_UNITS = 1000


class Moves(NamedTuple):
    """Cells are numbered day by day. One more number, after the last, stands for no shift."""

    people: Ints
    sources: Ints
    targets: Ints
    losses: Floats


def shift_to_demand(
    lagrangian: Lagrangian, schedules: Ints, duals: Floats, clock: Clock
) -> Ints | None:
    """`schedules` should be the best, or nearly, at these duals."""
    if lagrangian.is_repair:
        return None  # a single move cannot see what it costs to disturb someone
    model, prices, schedules = lagrangian.model, lagrangian.prices(duals), schedules.copy()
    least_missed, patience = np.inf, _PATIENCE
    while (surplus := (model.cover(schedules) - model.demand).ravel()).any():
        clock.check()
        missed = np.abs(surplus).sum()
        if missed >= least_missed:
            patience -= 1
        least_missed = min(least_missed, missed)
        if not patience:
            return None
        moves = _legal_moves(lagrangian, schedules, prices)
        _make(moves, _cheapest_chains(moves, surplus, lagrangian.scale), schedules, model.off)
    return schedules if model.accepts(schedules) else None


def _legal_moves(lagrangian: Lagrangian, schedules: Ints, prices: DualPrices) -> Moves:
    model = lagrangian.model
    nowhere = model.demand.size
    shifts_each = 1 + model.demand.sum() / model.size
    affordable = 1 + int(_MOVES_WEIGHED / shifts_each / nowhere)
    some = lagrangian.rng.permutation(model.size)[:affordable]
    rows, days = np.nonzero(schedules[some] != model.off)
    sources = np.append(days * model.off + schedules[some[rows], days], [nowhere] * len(some))
    rows = np.append(rows, np.arange(len(some)))

    gain = by_cell(lagrangian.pricer.gain(some, model.allowed, prices))
    losses = gain[rows, sources][:, None] - gain[rows]
    counted = by_cell(model.counters.astype(np.float32))
    before = model.counts(schedules[some])[rows]
    between = before - counted.T[sources].astype(np.int32)
    for bounds, penalty in _penalties(lagrangian, prices, some[rows]):
        leaving = (bounds.excess(between) - bounds.excess(before)).sum(axis=1)
        one_more = (bounds.excess(between + 1) - bounds.excess(between)).astype(np.float32)
        # Not `@`: the threads of BLAS spin, and would take a core from the site.
        arriving = np.einsum("sc,ct->st", one_more, counted)
        losses += penalty * (leaving[:, None] + arriving)
    losses[np.arange(len(rows)), sources] = np.inf

    legal = np.flatnonzero(losses < _ILLEGAL / 2)
    ranks = (
        losses.ravel()[legal] + lagrangian.rng.random(len(legal)) * lagrangian.scale / _COST_UNITS
    )
    if len(legal) > _MOVES_OFFERED:
        # Not `argpartition`: its order depends on the processor, and so would the roster.
        legal = legal[ranks < np.partition(ranks, _MOVES_OFFERED)[_MOVES_OFFERED]]
    shifts, targets = np.divmod(lagrangian.rng.permutation(legal), nowhere + 1)
    return Moves(some[rows[shifts]], sources[shifts], targets, losses[shifts, targets])


def _penalties(
    lagrangian: Lagrangian, prices: DualPrices, people: Ints
) -> list[tuple[Bounds, Floats | float]]:
    penalties: list[tuple[Bounds, Floats | float]] = [
        (lagrangian.model.bounds.of(people), _ILLEGAL)
    ]
    for goal, multiplier in zip(lagrangian.goals, prices.goals, strict=True):
        for penalty in goal.penalties:
            penalties.append((penalty.bounds.of(people), multiplier * penalty.cost[people, None]))
    return penalties


def _cheapest_chains(moves: Moves, surplus: Ints, scale: float) -> Ints:
    # Every move costs something, so that no chain is longer than it need be, and none is a loop.
    costs = 1 + np.clip(moves.losses * _COST_UNITS / scale, 0, 1e9).astype(np.int64)
    flow = SimpleMinCostFlow()
    arcs = flow.add_arcs_with_capacity_and_unit_cost(
        moves.sources, moves.targets, np.ones(len(costs), np.int64), costs
    )
    flow.set_nodes_supplies(np.arange(len(surplus) + 1), np.append(surplus, -surplus.sum()))
    if flow.solve_max_flow_with_min_cost() != flow.OPTIMAL:
        return np.zeros(0, np.intp)
    return np.flatnonzero(flow.flows(arcs))


def _make(moves: Moves, chosen: Ints, schedules: Ints, posts: int) -> None:
    """Two legal moves of one person may clash, so the second waits for the next round."""
    _, first_of_each = np.unique(moves.people[chosen], return_index=True)
    chosen = chosen[first_of_each]
    for cells, arriving in ((moves.sources[chosen], False), (moves.targets[chosen], True)):
        days, at = np.divmod(cells, posts)
        real = days < schedules.shape[1]
        schedules[moves.people[chosen][real], days[real]] = at[real] if arriving else posts
