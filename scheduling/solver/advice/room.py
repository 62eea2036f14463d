"""What people can still take on, read from their limits once pins and facts are counted.

Sets of days are bit masks here: bit 0 is the first day of the period.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from functools import cache
from typing import NamedTuple

from scheduling.solver.params import Clock
from scheduling.solver.problem import Person, Problem
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook

MONTH_LINKS = "month_links"
UNLIMITED = 1_000_000

# A limit with more room than this is left out of a count, which only makes the count generous.
_MOST_ROOM = 7
_FIELD = 4

# At most so many of these days, whatever the post.
Spacing = frozenset[tuple[int, int]]


class Allowance(NamedTuple):
    """A limit that cannot be broken, and the `room` left in it. Pins can make that negative."""

    limit: Limit
    days: int
    room: int

    @property
    def cause(self) -> str:
        return MONTH_LINKS if self.limit.adjacent else self.limit.rule.value


class Group(NamedTuple):
    """People whom exactly the same limits bind."""

    people: list[str]
    fixed: set[Cell]
    allowances: list[Allowance]


class Room(NamedTuple):
    """Where one member of a group may still serve. `loads` holds the room left, by posts."""

    days: int
    posts: frozenset[str]
    spacing: Spacing
    loads: dict[frozenset[str], int]

    def load_for(self, posts: frozenset[str]) -> int:
        """The most that loads and eligibility leave for these posts."""
        posts &= self.posts
        if posts.difference(*self.loads):
            return UNLIMITED
        return sum(room for kind, room in self.loads.items() if kind & posts)


class Unit:
    """A problem as groups of people, and what each cell needs. Its methods watch the clock."""

    def __init__(self, problem: Problem, clock: Clock) -> None:
        self.problem, self.book, self._clock = problem, Rulebook(problem), clock
        self.days_to_come = [day for day in problem.days if day not in self.book.past]
        self._bits = {day: 1 << place for place, day in enumerate(problem.days)}
        self._masks = cache(self.mask)
        self._most_days = cache(self._count_days)
        self._whole_period = self.mask(problem.days)
        self._untouched = self._allowances(self.book.common, set(), set())
        self.fixed: Counter[Cell] = Counter()
        facts: Counter[Cell] = Counter()
        self.groups = []
        for people in self._alike():
            self.groups.append(group := self._group(people))
            self.fixed.update(dict.fromkeys(group.fixed, len(people)))
            facts.update(dict.fromkeys(self.book.facts(people[0]), len(people)))
        asked = {(d, p.id): p.demand_for(d) for d in self.days_to_come for p in problem.posts}
        self.need = facts | Counter(asked)
        self._staffed = self.mask({day for (day, _), need in asked.items() if need})

    def mask(self, days: Iterable[date]) -> int:
        return sum(self._bits[day] for day in days)

    def room(self, group: Group, ignoring: Collection[str] = ()) -> Room:
        self._clock.check()
        days = self._staffed & ~self.mask({day for day, _ in group.fixed})
        posts, spacing = self.book.posts, set()
        loads: dict[frozenset[str], int] = {}
        for allowance in group.allowances:
            limit, mask, room = allowance
            if ignoring and allowance.cause in ignoring:
                continue
            if mask == self._whole_period and room <= 0:
                posts -= limit.posts
            elif mask == self._whole_period and limit.rule is Rule.LOAD:
                loads[limit.posts] = min(room, loads.get(limit.posts, room))
            elif limit.posts == self.book.posts and room <= 0:
                days &= ~mask
            elif limit.posts == self.book.posts and mask & self._staffed:
                spacing.add((mask & self._staffed, room))
        return Room(days if posts else 0, posts, frozenset(spacing), loads)

    def most(self, room: Room, days: int, run: int = 0) -> int:
        """The most of these days that one person can serve.

        Counts that begin the same longer `run` of days share their work.
        """
        counts = self._most_days(room.days & (run or days), room.spacing)
        return counts[(room.days & days).bit_count()]

    def _count_days(self, days: int, spacing: Spacing) -> list[int]:
        self._clock.check()
        return _most_days(days, spacing)

    def _alike(self) -> Iterable[list[Person]]:
        alike = defaultdict(list)
        for one in self.problem.people:
            published = frozenset(self.book.published.get(one.id, ()))
            loads = (one.load.duty, one.load.on_call, one.load.red)
            days = (one.absent, one.pinned, one.waived, one.adjacent_duties, published)
            alike[loads, one.posts, days].append(one)
        return alike.values()

    def _group(self, people: list[Person]) -> Group:
        self._clock.check()
        book, one = self.book, people[0]
        fixed, facts = book.fixed(one), book.facts(one)
        common = self._allowances(book.common, fixed, facts) if fixed else self._untouched
        personal = self._allowances(book.personal(one), fixed, facts)
        return Group([person.id for person in people], fixed, common + personal)

    def _allowances(
        self, limits: Iterable[Limit], fixed: set[Cell], facts: set[Cell]
    ) -> list[Allowance]:
        return [
            Allowance(
                limit,
                self._masks(limit.days),
                max(limit.most, len(limit.among(facts))) - len(limit.among(fixed)),
            )
            for limit in limits
            if limit.rule is not Rule.PIN and limit.rule not in self.book.breakable
        ]


def _most_days(days: int, spacing: Spacing) -> list[int]:
    """Item n is the most of the first n days that the limits let one person serve.

    A state packs a four-bit counter for each limit, set so that one day too many raises its top
    bit. A counter is wiped after the limit's last day, which keeps the states few.
    """
    binding = {(m & days, room) for m, room in spacing if room < (m & days).bit_count()}
    fields = [(_FIELD * n, *limit) for n, limit in enumerate(binding) if limit[1] <= _MOST_ROOM]
    too_many = sum(0b1000 << at for at, _, _ in fields)
    states = {sum((_MOST_ROOM - room) << at for at, _, room in fields): 0}
    most = [0]
    for day in (day for day in range(days.bit_length()) if days >> day & 1):
        step = sum(1 << at for at, mask, _ in fields if mask >> day & 1)
        live = sum(0b1111 << at for at, mask, _ in fields if mask >> day > 1)
        after: dict[int, int] = {}
        for before, served in states.items():
            for state, count in ((before, served), (before + step, served + 1)):
                if not state & too_many and after.get(state & live, -1) < count:
                    after[state & live] = count
        states = after
        most.append(max(states.values()))
    return most
