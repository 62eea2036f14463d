"""From a problem's limits to the model's arrays, and from schedules back to assignments.

Pins and facts are taken out here: the model holds only what is still to be decided.
"""

import random
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from scheduling.solver.loads import Targets
from scheduling.solver.problem import Assignment, LoadKind, Mark
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook
from scheduling.solver.rules.horizon import Horizon
from scheduling.solver.search.arrays import UNLIMITED, Bounds, Flags, Ints
from scheduling.solver.search.model import Goal, Model, Penalty

# Limits are hard, or belong to a tier that may give way: these, a rule's own, or a kind of load.
HARD, BREAKABLE, LOADS = "hard", "breakable", "loads"
# The limits of breakable rules on the days ahead. They are kept all together, or not at all.
BREAKABLE_AHEAD = "breakable ahead"
EVERYONE = slice(None)


class Tier(NamedTuple):
    """Limits that may give way, and what it costs when they do."""

    name: str
    bounds: Bounds
    goal: Goal
    # Only for loads: as `goal`, but whoever strays by more than one day pays double for the rest.
    steep_goal: Goal | None = None
    # Whether it counts the breaches of a rule, which looking ahead may not add to.
    counts_breaches: bool = False

    @property
    def is_load(self) -> bool:
        return self.steep_goal is not None


class Encoding:
    """Rows are people in a seeded random order, so that no tie goes by place in the list.

    With a horizon, its days follow those of the period. `tiers` has what matters most first.
    """

    def __init__(
        self, book: Rulebook, targets: Targets, seed: int, horizon: Horizon | None = None
    ) -> None:
        problem = book.problem
        self.book, self._horizon = book, horizon
        self.places = random.Random(seed).sample(range(len(problem.people)), len(problem.people))
        self.people = [problem.people[place] for place in self.places]
        self.days = (*problem.days, *(horizon.days if horizon else ()))
        self.days_ahead = len(self.days) - len(book.days)
        self.day_index = {day: index for index, day in enumerate(self.days)}
        self.post_index = {post.id: index for index, post in enumerate(problem.posts)}
        self.shape = (len(self.people), len(self.days), len(problem.posts) + 1)
        self.fixed = [book.fixed(person) for person in self.people]
        self._facts = [book.facts(person) for person in self.people]
        self._masks: dict[frozenset[Cell], Flags] = {}
        self._counters: dict[tuple[Rule, frozenset[Cell], Hashable], int] = {}
        self._entries: list[tuple[str, int | slice, int, int, int]] = []
        self._allowed = np.ones(self.shape, bool)
        self._read_limits(targets)
        self.model, soft = self._build()
        self.tiers = list(self._in_order(soft))
        self.breakable_ahead = soft.get(BREAKABLE_AHEAD)
        self.in_period = self.mask(book.cells())[:, :-1]

    @cached_property
    def wishes(self) -> Goal:
        gain = np.zeros(self.shape, np.int32)
        for row, person in enumerate(self.people):
            for marks, worth in ((person.wanted, person.weight), (person.unwanted, -person.weight)):
                for day, post in {(mark.date, mark.post) for mark in marks}:
                    posts = slice(-1) if post is None else self.post_index[post]
                    gain[row, self.day_index[day], posts] += worth
        return Goal(gain=gain * self.model.allowed)

    def reaching(self, days_ahead: int) -> Model:
        """The model with no demand beyond so many days after the period."""
        last = len(self.book.days) + days_ahead
        allowed, demand = self.model.allowed.copy(), self.model.demand.copy()
        allowed[:, last:, :-1], demand[last:] = False, 0
        return replace(self.model, allowed=allowed, demand=demand)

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
        """The roster of the period, by day, post and seniority."""
        served = self.mark(self.fixed)
        np.put_along_axis(served, roster[:, :, None], True, axis=2)
        problem = self.book.problem
        served = served[np.argsort(self.places), : len(self.book.days), :-1]
        cells = np.argwhere(served.transpose(1, 2, 0))
        return tuple(
            Assignment(
                person=problem.people[place].id, date=self.days[day], post=problem.posts[post].id
            )
            for day, post, place in cells.tolist()
        )

    def _read_limits(self, targets: Targets) -> None:
        book, horizon = self.book, self._horizon
        for limit in book.common:
            self._count(self._tier(limit), EVERYONE, limit)
        for limit in horizon.common if horizon else ():
            self._count(self._tier_ahead(limit), EVERYONE, limit)
        for row, (place, person) in enumerate(zip(self.places, self.people, strict=True)):
            for limit in book.personal(person):
                self._add_personal(self._tier(limit), row, limit)
            for limit in horizon.personal(person) if horizon else ():
                self._add_personal(self._tier_ahead(limit), row, limit)
            for kind, spans in targets.items():
                if place in spans:
                    self._count(_load_tier(kind), row, book.load_limit(kind, *spans[place]))

    def _tier(self, limit: Limit) -> str:
        if limit.rule not in self.book.breakable:
            return HARD
        return limit.rule if self.book.declared[limit.rule].gives_way else BREAKABLE

    def _tier_ahead(self, limit: Limit) -> str:
        return BREAKABLE_AHEAD if limit.rule in self.book.breakable else HARD

    def _add_personal(self, tier: str, row: int, limit: Limit) -> None:
        if limit.rule is Rule.PIN and limit.least:
            self._allowed[row, self.day_index[min(limit.days)], :-1] = False
        elif limit.most or tier != HARD:
            self._count(tier, row, limit)
        elif limit.among(self.fixed[row] - self._facts[row]):
            self._allowed[row] = False  # pinned where they may not serve: no schedule is legal
        else:
            self._allowed[row] &= ~self.mask(limit.cells)

    def _count(self, tier: str, rows: int | slice, limit: Limit) -> None:
        key = (limit.rule, limit.cells, limit.rest_of)
        counter = self._counters.setdefault(key, len(self._counters))
        self._entries.append((tier, rows, counter, limit.least, limit.most))

    def mask(self, cells: frozenset[Cell]) -> Flags:
        if cells not in self._masks:
            mask = np.zeros(self.shape[1:], bool)
            for day, post in cells:
                mask[self.day_index[day], self.post_index[post]] = True
            self._masks[cells] = mask
        return self._masks[cells]

    def _build(self) -> tuple[Model, dict[str, Bounds]]:
        counters = np.array([self.mask(cells) for _, cells, _ in self._counters])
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

    def _in_order(self, soft: dict[str, Bounds]) -> Iterator[Tier]:
        alike = np.ones(len(self.people), np.int64)
        for name in (Rule.SHORT_REST, BREAKABLE, Rule.COLOUR_APART):
            if name in soft:
                groups = self._rest_groups() if name == Rule.SHORT_REST else None
                goal = Goal(penalties=(Penalty(soft[name], alike, groups),))
                yield Tier(name, soft[name], goal, counts_breaches=True)
        loads = list(dict.fromkeys(map(_load_tier, self.book.load_cells)))
        before_juniors = loads[-1] if self.book.problem.red_before_juniors else LOADS
        for name in loads:
            if name in soft:
                penalty, beyond = Penalty(soft[name], alike), Penalty(soft[name].widened(1), alike)
                steep_goal = Goal(penalties=(penalty, beyond))
                yield Tier(name, soft[name], Goal(penalties=(penalty,)), steep_goal)
            if name == before_juniors and BREAKABLE in soft:
                # A breach costs more the more senior the person who bears it.
                seniority = len(self.places) - np.array(self.places, np.int64)
                goal = Goal(penalties=(Penalty(soft[BREAKABLE], seniority),))
                yield Tier("juniors first", soft[BREAKABLE], goal)

    def _rest_groups(self) -> Ints | None:
        """For each counter, the first that is about the same duty's rest."""
        first: dict[Hashable, int] = {}
        groups = []
        for (_, _, rest_of), counter in self._counters.items():
            groups.append(counter if rest_of is None else first.setdefault(rest_of, counter))
        return None if len(set(groups)) == len(groups) else np.array(groups)

    def _tally(self, cells: Flags, counters: Flags) -> Ints:
        counts = np.zeros((len(cells), len(counters)), np.int32)
        rows, days, posts = np.nonzero(cells)
        np.add.at(counts, rows, counters[:, days, posts].T)
        return counts

    def _bounds(self) -> dict[str, Bounds]:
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
        asked = []
        for day in self.days:
            asker = self._horizon if self._horizon and day not in self.book.days else self.book
            asked.append([asker.demand(day, post) for post in self.post_index])
        demand: Ints = np.maximum(np.array(asked, np.int64), facts.sum(axis=0)[:, :-1])
        return demand


def _load_tier(kind: LoadKind) -> str:
    """Duties and on-call days give way together, and each colour by itself."""
    return LOADS if kind in ("duty", "on_call") else f"load of {kind}"
