"""Local search by cyclic exchanges: in one round, many people each move one shift.

Each person offers one of their shifts, or none. A minimum-cost circulation then picks the cycles
of moves that gain most: A takes B's place, B takes C's and C takes A's. It proves nothing, but it
needs no graph and no linear programme, and a legal roster stays legal.
"""

from collections.abc import Callable

import numpy as np
from numpy.random import default_rng
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Bounds, Floats, Ints, by_cell
from scheduling.solver.search.model import Goal, Model, Penalty

# From everyone's schedule without the shift that they offer, what each [person, day, choice]
# would add to a second cost, which only decides between moves that are equal on the goal.
TieBreak = Callable[[Ints], Ints]

_ILLEGAL = 1e13
_MOVES_OFFERED = 10_000
# In steps of the goal: the most that a loss counts for, and what meeting demand earns.
_LARGEST_LOSS, _PLACE_FILLED = 10**7, 10**8
# A step of the goal outweighs the tie-breaks of any likely cycle.
_STEP_COST = 5000
_LONGEST_CYCLE = 8
_ADDING = 0.3
_FILLING_ROUNDS, _IMPROVING_ROUNDS = 20, 12
# Improving ends once this many shifts have been offered in vain, within so many rounds.
_OFFERS_IN_VAIN, _LEAST_PATIENCE, _MOST_PATIENCE = 200, 3, 12


def completed(model: Model, goal: Goal, schedules: Ints, seed: int, clock: Clock) -> Ints:
    """Schedules near these that exceed no limit, and mostly meet the demand: the caller checks."""
    exchange = Exchange(model, goal, seed)
    schedules = exchange.legal_part(schedules)
    for _ in range(_FILLING_ROUNDS):
        shortfall = model.demand - model.cover(schedules)
        if not shortfall.any() and model.accepts(schedules):
            break
        clock.check()
        adding = max(_ADDING, shortfall[~model.optional].sum() / model.size)
        schedules = exchange.round(schedules, adding, filling=_PLACE_FILLED)
    return schedules


def polished(
    model: Model,
    goal: Goal,
    roster: Ints,
    seed: int,
    clock: Clock,
    tie_break: TieBreak | None = None,
    rounds: int = _IMPROVING_ROUNDS,
) -> Ints:
    """A roster that the model accepts and that is no worse. It stops early when time is up."""
    exchange = Exchange(model, goal, seed, tie_break)
    value, idle_rounds = model.value(goal, roster), 0
    patience = np.clip(_OFFERS_IN_VAIN // model.size, _LEAST_PATIENCE, _MOST_PATIENCE)
    adding = _ADDING / 2 if tie_break is None else 0
    for _ in range(rounds):
        if idle_rounds == patience or clock.is_over():
            break
        moved = exchange.round(roster, adding, filling=0)
        idle_rounds += 1
        if np.array_equal(moved, roster):
            continue
        moved_value = model.value(goal, moved)
        if moved_value >= value and model.accepts(moved):
            roster, value, idle_rounds = moved, moved_value, 0
    return roster


class Exchange:
    """Cells are numbered day by day. One more number, after the last, stands for no shift."""

    def __init__(
        self, model: Model, goal: Goal, seed: int, tie_break: TieBreak | None = None
    ) -> None:
        self._model, self._goal, self._tie_break = model, goal, tie_break
        self._rng = default_rng(abs(seed))
        self._nowhere = model.demand.size
        gain = np.zeros(model.allowed.shape) if goal.gain is None else goal.gain
        self._gain = by_cell(np.where(model.allowed, gain, -np.inf))
        # Cells that the same counters count are weighed once.
        counted = by_cell(model.counters)
        self._kinds, self._kind_of = np.unique(counted, axis=1, return_inverse=True)
        self._penalties = (Penalty(model.bounds, np.full(model.size, _ILLEGAL)), *goal.penalties)

    def legal_part(self, schedules: Ints) -> Ints:
        """Without the shifts that are not allowed, or that go over a limit."""
        model, kept = self._model, self._model.idle()
        counts = np.zeros(model.bounds.most.shape, np.int32)
        for day in model.days:
            choices = np.where(schedules[:, day] < 0, model.off, schedules[:, day])
            after = counts + model.counters[:, day, choices].T
            fits = model.allowed[model.everyone, day, choices] & (after <= model.bounds.most).all(1)
            kept[fits, day], counts[fits] = choices[fits], after[fits]
        return kept

    def round(self, schedules: Ints, adding: float, filling: int) -> Ints:
        """`adding` is the chance that a person offers no shift, and so may take one more.

        Each place that brings a cell nearer to its demand earns `filling`.
        """
        model = self._model
        sources = self._offered(schedules, adding)
        others = schedules.copy()
        self._place(others, model.everyone, sources, serving=False)
        losses = self._losses(schedules, others, sources)
        people, targets = self._candidates(losses)
        steps = np.clip(losses[people, targets] / self._goal.step, -_LARGEST_LOSS, _LARGEST_LOSS)
        costs = steps.astype(np.int64)
        if self._tie_break is not None:
            second = by_cell(self._tie_break(others))
            costs = _STEP_COST * costs + second[people, targets] - second[people, sources[people]]
        shortfall = (model.demand - model.cover(schedules)).ravel()
        chosen = self._circulation(sources, people, targets, costs, shortfall, filling)

        moved = schedules.copy()
        moved[people[chosen]] = others[people[chosen]]
        self._place(moved, people[chosen], targets[chosen], serving=True)
        return moved

    def _offered(self, schedules: Ints, adding: float) -> Ints:
        """For each person, the cell of a random shift. Whoever has too few is likelier to add."""
        model = self._model
        has_too_few = (model.counts(schedules) < model.bounds.least).any(axis=1)
        chances = np.where(has_too_few, (1 + adding) / 2, adding)
        days = (self._rng.random(schedules.shape) * (schedules != model.off)).argmax(axis=1)
        posts = schedules[model.everyone, days]
        offers_none = (posts == model.off) | (self._rng.random(model.size) < chances)
        return np.where(offers_none, self._nowhere, days * model.off + posts)

    def _place(self, schedules: Ints, people: Ints, cells: Ints, serving: bool) -> None:
        real = cells != self._nowhere
        days, posts = np.divmod(cells[real], self._model.off)
        schedules[people[real], days] = posts if serving else self._model.off

    def _losses(self, schedules: Ints, others: Ints, sources: Ints) -> Floats:
        """What the goal loses if a person moves their shift there: [person, cell]."""
        model, goal = self._model, self._goal
        counts = model.counts(others)
        one_more = np.zeros(counts.shape)
        for bounds, cost, _ in self._penalties:
            one_more += cost[:, None] * _marginal_excess(bounds, counts)
        # Not `@`: the threads of BLAS spin, and would take a core from the site.
        by_kind = np.einsum("pc,ck->pk", one_more, self._kinds.astype(float))
        costs: Floats = by_kind[:, self._kind_of] - self._gain
        losses = costs - costs[model.everyone, sources][:, None]
        if goal.keep is not None:
            losses += goal.change_cost * goal.is_kept(schedules)[:, None]
        over = (counts >= model.bounds.most).astype(np.float32)
        goes_over = np.einsum("pc,ck->pk", over, self._kinds.astype(np.float32)) > 0
        losses[goes_over[:, self._kind_of]] = np.inf
        losses[model.everyone, sources] = np.inf
        return losses

    def _candidates(self, losses: Floats) -> tuple[Ints, Ints]:
        """The people and targets of the legal moves. Of too many, the cheaper are likelier."""
        legal = np.flatnonzero(losses < _ILLEGAL / 2)
        if len(legal) > _MOVES_OFFERED:
            rarity = np.bincount(legal % losses.shape[1])[legal % losses.shape[1]]
            odds = np.choose(np.sign(losses.ravel()[legal]).astype(int) + 1, (1, 4, 8))
            ranks = self._rng.random(len(legal)) * rarity * odds
            # Not `argpartition`: its order depends on the processor, and so would the roster.
            legal = legal[ranks < np.partition(ranks, _MOVES_OFFERED)[_MOVES_OFFERED]]
        people, targets = np.divmod(legal, losses.shape[1])
        return people, targets

    def _circulation(
        self, sources: Ints, people: Ints, targets: Ints, costs: Ints, shortfall: Ints, filling: int
    ) -> Ints:
        """Which moves to make. Flow runs from a cell through a person to another cell."""
        flow = SimpleMinCostFlow()

        def add_arcs(
            tails: Ints | int, heads: Ints | int, room: Ints | int, cost: Ints | int
        ) -> Ints:
            columns = np.broadcast_arrays(tails, heads, room, cost)
            arcs: Ints = flow.add_arcs_with_capacity_and_unit_cost(*map(np.array, columns))
            return arcs

        nodes = self._nowhere + 1 + self._model.everyone
        # Every move costs a little, so that nobody moves for nothing.
        moves = add_arcs(nodes[people], targets, 1, _LONGEST_CYCLE * costs + 1)
        add_arcs(sources, nodes, 1, 0)
        short, crowded = np.flatnonzero(shortfall > 0), np.flatnonzero(shortfall < 0)
        add_arcs(short, self._nowhere, shortfall[short], -_LONGEST_CYCLE * filling)
        add_arcs(self._nowhere, crowded, -shortfall[crowded], -_LONGEST_CYCLE * filling)
        if flow.solve() != flow.OPTIMAL:
            return np.zeros(0, np.intp)
        return np.flatnonzero(flow.flows(moves))


def _marginal_excess(bounds: Bounds, counts: Ints) -> Ints:
    return (counts >= bounds.most).astype(np.int64) - (counts < bounds.least)
