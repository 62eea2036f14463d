"""What people can still take on, read from their limits once pins and facts are counted.

Sets of days are bit masks here: bit 0 is the first day of the period.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from functools import cache
from typing import NamedTuple

from scheduling.solver.advice.packing import Spacing, most_days
from scheduling.solver.params import Clock
from scheduling.solver.problem import Problem
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook

UNLIMITED = 1_000_000

# A set of cells, as pairs of some posts and the mask of their days.
Shape = tuple[tuple[frozenset[str], int], ...]


class Allowance(NamedTuple):
    """A limit that cannot be broken, and the `slack` left in it. Pins can make that negative."""

    limit: Limit
    slack: int


class Group(NamedTuple):
    """People whom exactly the same limits bind."""

    people: list[str]
    fixed: frozenset[Cell]
    allowances: list[Allowance]


class Availability(NamedTuple):
    """The days on which one person may serve some posts, and how few of them go together."""

    days: int
    spacing: Spacing


class Capacity(NamedTuple):
    """What one member of a group may still serve. Every count made from it is an upper bound."""

    open_cells: Shape
    # Limits on whole days, whatever the post.
    spacing: Spacing
    # Limits on whole posts, whatever the day.
    loads: tuple[tuple[frozenset[str], int], ...]
    # All other limits.
    irregular: tuple[tuple[Shape, int], ...]

    @property
    def posts(self) -> frozenset[str]:
        return frozenset[str]().union(*(posts for posts, _ in self.open_cells))

    def at(self, posts: frozenset[str]) -> Availability:
        reachable = [(own & posts, days) for own, days in self.open_cells if own & posts]
        open_days = 0
        for _, days in reachable:
            open_days |= days
        if not self.irregular:
            return Availability(open_days, self.spacing)
        spacing = set(self.spacing)
        for shape, slack in self.irregular:
            spacing.add((open_days & ~_days_outside(shape, reachable), slack))
        return Availability(open_days, frozenset(spacing))

    def load_for(self, posts: frozenset[str]) -> int:
        """The most that the loads leave for these posts."""
        unlimited = {post for own, _ in self.open_cells for post in own & posts}
        total = 0
        for counted, slack in self.loads:
            if not unlimited.isdisjoint(counted):
                unlimited -= counted
                total += slack
        return UNLIMITED if unlimited else total


def _days_outside(shape: Shape, cells: Iterable[tuple[frozenset[str], int]]) -> int:
    """The days on which one of the cells lies outside the shape."""
    outside = 0
    for posts, days in cells:
        for shape_posts, shape_days in shape:
            if not posts.isdisjoint(shape_posts):
                outside |= days & ~shape_days
    return outside


class Supply:
    """A problem as groups of people, and what each cell needs. Its methods watch the clock."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.clock = problem, clock
        self.book = book = Rulebook(problem)
        self.days_to_come = [day for day in problem.days if day not in book.past]
        self._bits = {day: 1 << place for place, day in enumerate(problem.days)}
        self._whole_period = self.mask(problem.days)
        self.shape = cache(self._shape)
        self._most_days = cache(self._count_days)
        self.groups = self._groups()
        self.fixed = Counter(cell for person in problem.people for cell in book.fixed(person))
        facts = Counter(cell for person in problem.people for cell in book.facts(person))
        asked = Counter({cell: book.demand(*cell) for cell in book.cells()})
        self.need = facts | asked
        self._staffed = self.mask({day for (day, _), places in asked.items() if places})

    def mask(self, days: Iterable[date]) -> int:
        return sum(self._bits[day] for day in days)

    def to_fill(self, day: date, posts: Iterable[str]) -> int:
        """The places that pins and facts leave empty."""
        return sum(self.need[day, post] - self.fixed[day, post] for post in posts)

    def whole_days(self, limit: Limit) -> tuple[date, ...]:
        """The days to come on which the limit counts every post."""
        mask = self._whole_period
        for _, days in self.shape(limit.cells):
            mask &= days
        return tuple(day for day in self.days_to_come if mask & self._bits[day])

    def capacity(self, group: Group, ignoring: Collection[str] = ()) -> Capacity:
        self.clock.check()
        closed = [self.book.frozen]
        spacing, loads, irregular = set(), [], []
        for limit, slack in group.allowances:
            if ignoring and limit.cause in ignoring:
                continue
            shape = self.shape(limit.cells)
            counted = [(posts, days) for posts, days in shape if days]
            if slack <= 0:
                closed.append(limit.cells)
            elif len(counted) == 1 and counted[0][1] == self._whole_period:
                loads.append((counted[0][0], slack))
            elif len(shape) == 1:
                spacing.add((shape[0][1] & self._staffed, slack))
            else:
                irregular.append((shape, slack))
        # Tightest first, since a post counts towards the first load that holds it.
        loads.sort(key=lambda load: load[1])
        free_days = self._staffed & ~self.mask({day for day, _ in group.fixed})
        open_cells = self._without(closed, free_days)
        return Capacity(open_cells, frozenset(spacing), tuple(loads), tuple(irregular))

    def most(self, availability: Availability, days: int, run: int = 0) -> int:
        """The most of these days that one person can serve.

        Counts that begin the same longer `run` of days share their work.
        """
        counts = self._most_days(availability.days & (run or days), availability.spacing)
        return counts[(availability.days & days).bit_count()]

    def most_at(self, capacity: Capacity, posts: frozenset[str], days: int) -> int:
        return min(self.most(capacity.at(posts), days), capacity.load_for(posts))

    def _count_days(self, days: int, spacing: Spacing) -> list[int]:
        self.clock.check()
        return most_days(days, spacing)

    def _shape(self, cells: frozenset[Cell]) -> Shape:
        days_at = dict.fromkeys(self.book.post, 0)
        for day, post in cells:
            days_at[post] |= self._bits[day]
        return _grouped(days_at)

    def _without(self, closed: list[frozenset[Cell]], days: int) -> Shape:
        """The cells on these days that are in none of the closed sets."""
        days_at = dict.fromkeys(self.book.post, days)
        for cells in closed:
            for posts, closed_days in self.shape(cells):
                for post in posts:
                    days_at[post] &= ~closed_days
        return _grouped({post: days for post, days in days_at.items() if days})

    def _groups(self) -> list[Group]:
        book = self.book
        alike = defaultdict(list)
        for person in self.problem.people:
            self.clock.check()
            fixed, facts = frozenset(book.fixed(person)), frozenset(book.facts(person))
            alike[book.personal(person), fixed, facts].append(person.id)
        untouched = self._allowances(book.common, frozenset(), frozenset())
        groups = []
        for (limits, fixed, facts), people in alike.items():
            self.clock.check()
            common = self._allowances(book.common, fixed, facts) if fixed else untouched
            groups.append(Group(people, fixed, common + self._allowances(limits, fixed, facts)))
        return groups

    def _allowances(
        self, limits: Iterable[Limit], fixed: frozenset[Cell], facts: frozenset[Cell]
    ) -> list[Allowance]:
        allowances = []
        for limit in self.book.firm(limits):
            if limit.rule is not Rule.PIN:
                most = max(limit.most, len(limit.cells & facts))
                allowances.append(Allowance(limit, most - len(limit.cells & fixed)))
        return allowances


def _grouped(days_at: dict[str, int]) -> Shape:
    posts_with = defaultdict(list)
    for post, days in days_at.items():
        posts_with[days].append(post)
    return tuple((frozenset(posts), days) for days, posts in posts_with.items())
