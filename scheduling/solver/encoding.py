"""From a problem's limits to the model's arrays, and from schedules back to assignments.

Pins and facts are taken out here: the model holds only what is still to be decided.
"""

import random
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from scheduling.solver.loads import Targets
from scheduling.solver.model import UNLIMITED, Bounds, Flags, Goal, Ints, Model, Penalty
from scheduling.solver.problem import Assignment, Mark
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook

# Limits are hard, or belong to one of these sets that may give way.
HARD, BREAKABLE, LOADS, RED_LOADS = range(4)
EVERYONE = slice(None)


class Tier(NamedTuple):
    """Limits that may give way, and what it costs when they do."""

    bounds: Bounds
    goal: Goal
    # Only for loads: as `goal`, but whoever strays by more than one day pays double for the rest.
    steep_goal: Goal | None = None

    @property
    def is_load(self) -> bool:
        return self.steep_goal is not None


class Encoding:
    """Rows are people in a seeded random order, so that no tie goes by place in the list."""

    def __init__(self, book: Rulebook, targets: Targets, seed: int) -> None:
        problem = book.problem
        self.book = book
        self.places = random.Random(seed).sample(range(len(problem.people)), len(problem.people))
        self.people = [problem.people[place] for place in self.places]
        self.days = problem.days
        self.day_index = {day: index for index, day in enumerate(self.days)}
        self.post_index = {post.id: index for index, post in enumerate(problem.posts)}
        self.shape = (len(self.people), len(self.days), len(problem.posts) + 1)
        self.fixed = [book.fixed(person) for person in self.people]
        self._facts = [book.facts(person) for person in self.people]
        self._masks: dict[frozenset[Cell], Flags] = {}
        self._counters: dict[tuple[Rule, frozenset[Cell]], int] = {}
        self._entries: list[tuple[int, int | slice, int, int, int]] = []
        self._allowed = np.ones(self.shape, bool)
        self._read_limits(targets)
        self.model, soft = self._build()
        self.tiers = self._in_order(soft)
        self.in_period = np.ones(self.model.demand.shape, bool)

    def mark(self, cells: Iterable[Iterable[Cell]]) -> Flags:
        """Each person's cells as [person, day, choice]."""
        marked = np.zeros(self.shape, bool)
        for row, own in enumerate(cells):
            for day, post in own:
                marked[row, self.day_index[day], self.post_index[post]] = True
        return marked

    def marked(self, marks: Iterable[Mark]) -> Flags:
        """The cells that these marks are about, as [day, choice]."""
        marked = np.zeros(self.shape[1:], bool)
        for mark in marks:
            posts = slice(-1) if mark.post is None else self.post_index[mark.post]
            marked[self.day_index[mark.date], posts] = True
        return marked

    def assignments(self, roster: Ints) -> tuple[Assignment, ...]:
        """The whole roster, by day, post and seniority."""
        served = self.mark(self.fixed)
        np.put_along_axis(served, roster[:, :, None], True, axis=2)
        problem = self.book.problem
        cells = np.argwhere(served[np.argsort(self.places), :, :-1].transpose(1, 2, 0))
        return tuple(
            Assignment(
                person=problem.people[place].id, date=self.days[day], post=problem.posts[post].id
            )
            for day, post, place in cells.tolist()
        )

    def _read_limits(self, targets: Targets) -> None:
        book = self.book
        for limit in book.common:
            self._count(self._tier(limit), EVERYONE, limit)
        for row, (place, person) in enumerate(zip(self.places, self.people, strict=True)):
            for limit in book.personal(person):
                self._add_personal(row, limit)
            for kind, spans in targets.items():
                if place in spans:
                    limit = book.load_limit(kind, *spans[place])
                    self._count(RED_LOADS if kind == "red" else LOADS, row, limit)

    def _tier(self, limit: Limit) -> int:
        return BREAKABLE if limit.rule in self.book.breakable else HARD

    def _add_personal(self, row: int, limit: Limit) -> None:
        if limit.rule is Rule.PIN and limit.least:
            self._allowed[row, self.day_index[min(limit.days)], :-1] = False
        elif limit.most or self._tier(limit) != HARD:
            self._count(self._tier(limit), row, limit)
        elif limit.among(self.fixed[row] - self._facts[row]):
            self._allowed[row] = False  # pinned where they may not serve: no schedule is legal
        else:
            self._allowed[row] &= ~self.mask(limit.cells)

    def _count(self, tier: int, rows: int | slice, limit: Limit) -> None:
        key = (limit.rule, limit.cells)
        counter = self._counters.setdefault(key, len(self._counters))
        self._entries.append((tier, rows, counter, limit.least, limit.most))

    def mask(self, cells: frozenset[Cell]) -> Flags:
        if cells not in self._masks:
            mask = np.zeros(self.shape[1:], bool)
            for day, post in cells:
                mask[self.day_index[day], self.post_index[post]] = True
            self._masks[cells] = mask
        return self._masks[cells]

    def _build(self) -> tuple[Model, dict[int, Bounds]]:
        counters = np.array([self.mask(cells) for _, cells in self._counters])
        fixed, facts = self.mark(self.fixed), self.mark(self._facts)
        used, settled = (self._tally(cells, counters) for cells in (fixed, facts))
        bounds = {
            tier: Bounds(least - used, np.maximum(most, settled) - used)
            for tier, (least, most) in self._bounds().items()
        }
        demand = self._demand(facts) - fixed.sum(axis=0)[:, :-1]
        self._allowed[:, :, :-1] &= demand > 0
        model = Model(
            self._allowed, demand, np.zeros(demand.shape, bool), counters, bounds.pop(HARD)
        )
        return model.without_spent_cells(), bounds

    def _in_order(self, soft: dict[int, Bounds]) -> list[Tier]:
        """What matters most comes first."""
        alike = np.ones(len(self.people), np.int64)
        seniority = len(self.places) - np.array(self.places, np.int64)
        order = (
            (BREAKABLE, alike, False),
            (LOADS, alike, True),
            (BREAKABLE, seniority, False),
            (RED_LOADS, alike, True),
        )
        tiers = []
        for name, cost, is_load in order:
            if name in soft:
                penalty, beyond = Penalty(soft[name], cost), Penalty(soft[name].widened(1), cost)
                steep_goal = Goal(penalties=(penalty, beyond)) if is_load else None
                tiers.append(Tier(soft[name], Goal(penalties=(penalty,)), steep_goal))
        return tiers

    def _tally(self, cells: Flags, counters: Flags) -> Ints:
        counts = np.zeros((len(cells), len(counters)), np.int32)
        rows, days, posts = np.nonzero(cells)
        np.add.at(counts, rows, counters[:, days, posts].T)
        return counts

    def _bounds(self) -> dict[int, Bounds]:
        shape = (len(self.people), len(self._counters))
        bounds = {
            tier: Bounds(np.zeros(shape, np.int32), np.full(shape, UNLIMITED, np.int32))
            for tier in sorted({entry[0] for entry in self._entries})
        }
        # Limits on the same cells share a counter, as duties and red days do if every day is red.
        for tier, rows, counter, least, most in self._entries:
            at, (lows, highs) = (rows, counter), bounds[tier]
            lows[at], highs[at] = np.maximum(lows[at], least), np.minimum(highs[at], most)
        return bounds

    def _demand(self, facts: Flags) -> Ints:
        asked = [[self.book.demand(day, post) for post in self.post_index] for day in self.days]
        demand: Ints = np.maximum(np.array(asked, np.int64), facts.sum(axis=0)[:, :-1])
        return demand
