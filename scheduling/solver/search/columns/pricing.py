"""Pricing: everyone's best schedule at given duals, in one backward pass over the graph."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from scheduling.solver.search.arrays import Bounds, Flags, Floats, Ints
from scheduling.solver.search.columns.graph import DEAD, TooLargeError, build_graph
from scheduling.solver.search.guide import ReducedCosts
from scheduling.solver.search.model import Goal, Model

# States times people: what one batch holds in memory.
_BATCH = 1_000_000


class DualPrices(NamedTuple):
    cells: Floats  # [day, post]: what serving there costs
    goals: Floats  # what a unit of each goal is worth: the goal in hand, then the floors


class Pricer:
    """A schedule's *profit* is what the goals give for it, less the price of its cells."""

    def __init__(self, model: Model, goals: Sequence[Goal], most_states: int) -> None:
        self._model, self._goals = model, goals
        soft = np.zeros(len(model.counters), bool)
        for goal in goals:
            if goal.keep is not None and goal.keep.shape[1] < len(model.days):
                raise TooLargeError  # there would be many ways to keep a schedule
            for penalty in goal.penalties:
                if penalty.groups is not None:
                    raise TooLargeError  # a state would have to remember a whole group's excess
                soft |= penalty.bounds.binding().any(axis=0)
        self._graph = graph = build_graph(model, soft, most_states)
        self._batch = max(16, _BATCH // max(1, graph.states))
        self._choices = [np.flatnonzero(graph.move_of == m) for m in range(graph.move_of.max() + 1)]
        self._arcs = [layer.serving_arcs() for layer in graph.layers]
        self._rests = [np.append(layer.target[0], DEAD) for layer in graph.layers]
        self._keep = next((goal.keep for goal in goals if goal.keep is not None), None)

    def best_schedules(
        self, people: Ints, allowed: Flags, prices: DualPrices, noise: Floats
    ) -> tuple[Floats, Ints]:
        """The profit and the schedule of each of these people; -inf for who has no legal schedule.

        `noise` is added to the gain of each [person, day, post], and is never negative.
        """
        profits = np.empty(len(people))
        schedules = np.empty((len(people), len(self._model.days)), np.int16)
        for first in range(0, len(people), self._batch):
            part = slice(first, first + self._batch)
            gain = self.gain(people[part], allowed, prices)
            gain[:, :, :-1] += noise[part]
            profits[part], schedules[part] = self._best(people[part], gain, prices)
        if self._keep is not None:
            keep = self._keep[people]
            penalties, kept = self._keeping(people, allowed, prices, keep)
            profits -= penalties
            better = np.isfinite(kept) & (kept >= profits)
            profits[better], schedules[better] = kept[better], keep[better]
        return profits, schedules

    def profits(self, people: Ints, schedules: Ints, prices: DualPrices) -> Floats:
        model = self._model
        values = np.array([model.values(goal, schedules, people) for goal in self._goals])
        profits: Floats = prices.goals @ values - cost(schedules, prices)
        return profits

    def gain(self, people: Ints, allowed: Flags, prices: DualPrices) -> Floats:
        """What each [person, day, choice] earns after its price."""
        gain = np.where(allowed[people], 0.0, -np.inf)
        gain[:, :, :-1] -= prices.cells
        for goal, multiplier in zip(self._goals, prices.goals, strict=True):
            if goal.gain is not None:
                gain += multiplier * goal.gain[people]
        return gain

    def reduced_costs(self, prices: DualPrices) -> tuple[Floats, ReducedCosts]:
        """Everyone's best profit, and how far below it each choice and each count must fall."""
        model = self._model
        # First they hold the best profit of a schedule with that choice, or with that count.
        choices = np.empty(model.allowed.shape)
        counts: dict[int, Floats] = {}
        for layer in self._graph.layers:
            for counter, at_state in layer.closing.items():
                counts[counter] = np.full((model.size, at_state.max(initial=0) + 1), -np.inf)
        for first in range(0, model.size, self._batch):
            people = model.everyone[first : first + self._batch]
            choices[people] = self._through(people, prices, counts)
        if self._keep is not None:
            self._allow_for_keeping(self._keep, prices, choices, counts)
        profits = choices[:, 0].max(axis=1)
        best = np.where(np.isinf(profits), 0, profits)[:, None]
        of_counts = {counter: best - through for counter, through in counts.items()}
        return profits, ReducedCosts(best[:, :, None] - choices, of_counts)

    def _through(self, people: Ints, prices: DualPrices, counts: dict[int, Floats]) -> Floats:
        """A forward pass meets the backward one on each day. It also fills in `counts`."""
        gain = self.gain(people, self._model.allowed, prices)
        move_gain = self._move_gain(gain)
        values = self._backward(people, move_gain, prices)
        behind = np.zeros((1, len(people)))
        for day, layer in enumerate(self._graph.layers):
            reached = np.full((layer.width, len(people)), -np.inf)
            for move, choices in enumerate(self._choices):
                sources = np.flatnonzero(layer.target[move] != DEAD)
                targets, before = layer.target[move, sources], behind[sources]
                other_days = (before + values[day + 1][targets]).max(axis=0, initial=-np.inf)
                gain[:, day, choices] += other_days[:, None]
                _raise_rows(reached, targets, before + move_gain[day, move])
            behind = reached.copy() if layer.closing else reached
            for counter, at_state in layer.closing.items():
                whole = reached + values[day + 1][:DEAD]
                for count in np.unique(at_state):
                    counts[counter][people, count] = whole[at_state == count].max(axis=0)
                behind += self._closing_gain(people, counter, at_state, prices)
        return gain

    def _allow_for_keeping(
        self, keep: Ints, prices: DualPrices, choices: Floats, counts: dict[int, Floats]
    ) -> None:
        model = self._model
        penalties, kept = self._keeping(model.everyone, model.allowed, prices, keep)
        choices -= penalties[:, None, None]
        own = (model.everyone[:, None], model.days, keep)
        choices[own] = np.maximum(choices[own], kept[:, None])
        keepers = np.flatnonzero(np.isfinite(kept))
        kept_counts = model.counts(keep[keepers])
        for counter, through in counts.items():
            through -= penalties[:, None]
            at = (keepers, kept_counts[:, counter])
            through[at] = np.maximum(through[at], kept[keepers])

    def _move_gain(self, gain: Floats) -> Floats:
        """From [person, day, choice] to [day, move, person]."""
        by_day = np.ascontiguousarray(gain.transpose(1, 2, 0))
        return np.stack([by_day[:, choices].max(axis=1) for choices in self._choices], axis=1)

    def _best(self, people: Ints, gain: Floats, prices: DualPrices) -> tuple[Floats, Ints]:
        move_gain = self._move_gain(gain)
        values = self._backward(people, move_gain, prices)
        moves = self._follow(values, move_gain)
        schedules = np.empty(moves.shape, np.int16)
        for move, choices in enumerate(self._choices):
            chosen = moves == move
            best = 0 if len(choices) == 1 else gain[chosen][:, choices].argmax(axis=1)
            schedules[chosen] = choices[best]
        return values[0][0], schedules

    def _backward(self, people: Ints, move_gain: Floats, prices: DualPrices) -> list[Floats]:
        """For each day, the best that is still to be had from each [state, person]."""
        layers = self._graph.layers
        # Each array has one more row than states, at -inf, which DEAD points to.
        ahead = np.zeros((layers[-1].width + 1, len(people)))
        ahead[DEAD] = -np.inf
        values: list[Floats] = [ahead]
        for day in reversed(range(len(layers))):
            for counter, counts in layers[day].closing.items():
                ahead[:DEAD] += self._closing_gain(people, counter, counts, prices)
            here = ahead.take(self._rests[day], axis=0)
            here += move_gain[day, 0]
            for move, (sources, targets) in enumerate(self._arcs[day], start=1):
                through = ahead.take(targets, axis=0)
                through += move_gain[day, move]
                here[sources] = np.maximum(through, here.take(sources, axis=0), out=through)
            values.append(ahead := here)
        return values[::-1]

    def _closing_gain(self, people: Ints, counter: int, counts: Ints, prices: DualPrices) -> Floats:
        every_count = np.arange(counts.max(initial=0) + 1)[:, None]

        def excess(bounds: Bounds) -> Ints:
            own = Bounds(bounds.least[people, counter], bounds.most[people, counter])
            return own.excess(every_count)

        gain = np.where(excess(self._model.bounds), -np.inf, 0.0)
        for goal, multiplier in zip(self._goals, prices.goals, strict=True):
            for penalty in goal.penalties:
                gain -= multiplier * penalty.cost[people] * excess(penalty.bounds)
        return gain[counts]

    def _follow(self, values: list[Floats], move_gain: Floats) -> Ints:
        everyone = np.arange(move_gain.shape[2])
        state = np.zeros(len(everyone), np.intp)
        moves = np.zeros((len(move_gain), len(everyone)), np.intp)
        if not self._graph.layers[0].width:
            return moves.T
        for day, layer in enumerate(self._graph.layers):
            targets = layer.target.take(state, axis=1)
            ahead = values[day + 1].take(targets * len(everyone) + everyone)
            moves[day] = move = (ahead + move_gain[day]).argmax(axis=0)
            state = targets[move, everyone]
        return moves.T

    def _keeping(
        self, people: Ints, allowed: Flags, prices: DualPrices, keep: Ints
    ) -> tuple[Floats, Floats]:
        """What the graph lacks: each person's penalty for a change, and their profit without."""
        penalty = 0.0
        for goal, multiplier in zip(self._goals, prices.goals, strict=True):
            if goal.keep is not None:
                penalty += multiplier * goal.change_cost
        has_one_to_keep = keep[:, 0] >= 0
        legal = has_one_to_keep & self._model.legal(keep, people, allowed)
        kept = np.where(legal, self.profits(people, keep, prices), -np.inf)
        return has_one_to_keep * penalty, kept


def _raise_rows(table: Floats, rows: Ints, values: Floats) -> None:
    """As `np.maximum.at(table, rows, values)`, but many times faster."""
    left = np.arange(len(rows))
    while len(left):
        distinct, first = np.unique(rows[left], return_index=True)
        table[distinct] = np.maximum(table[distinct], values[left[first]])
        left = np.delete(left, first)


def cost(schedules: Ints, prices: DualPrices) -> Floats:
    """The price of the cells of each schedule."""
    with_off = np.hstack([prices.cells, np.zeros((len(prices.cells), 1))])
    total: Floats = with_off[np.arange(len(with_off)), schedules].sum(axis=1)
    return total
