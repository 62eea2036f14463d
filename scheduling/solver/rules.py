"""Every rule on a person, written once, as limits on how many of some cells they may serve."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from enum import StrEnum
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from scheduling.solver.problem import Assignment, LoadKind, Person, Problem

Cell = tuple[date, str]
SATURDAY, SUNDAY = 5, 6


class Rule(StrEnum):
    DEMAND = "demand"
    LOAD = "load"
    REST = "rest"
    MAX_SATURDAYS = "max_saturdays"
    MAX_SUNDAYS = "max_sundays"
    MAX_WEEKEND_DAYS = "max_weekend_days"
    WEEKENDS_APART = "weekends_apart"
    ABSENCE = "absence"
    ELIGIBILITY = "eligibility"
    PIN = "pin"


BREAKABLE = {
    "weekends_apart": {Rule.WEEKENDS_APART},
    "weekend_caps": {Rule.MAX_SATURDAYS, Rule.MAX_SUNDAYS, Rule.MAX_WEEKEND_DAYS},
}


class Limit(NamedTuple):
    """Between `least` and `most` assignments on these days at these posts.

    Where a person's facts alone exceed `most`, it rises to what they use. `adjacent` holds the
    days outside the period that the limit stems from, and `kind` says which load it is.
    """

    rule: Rule
    days: frozenset[date]
    posts: frozenset[str]
    least: int
    most: int
    adjacent: tuple[date, ...] = ()
    kind: LoadKind | None = None

    @property
    def cells(self) -> frozenset[Cell]:
        return _cells(self.days, self.posts)

    def among(self, cells: Iterable[Cell]) -> list[Cell]:
        return [cell for cell in cells if cell[0] in self.days and cell[1] in self.posts]


@lru_cache(maxsize=4096)
def _cells(days: frozenset[date], posts: frozenset[str]) -> frozenset[Cell]:
    return frozenset(product(days, posts))


def cells_by_person(assignments: Iterable[Assignment]) -> defaultdict[str, set[Cell]]:
    cells: defaultdict[str, set[Cell]] = defaultdict(set)
    for assignment in assignments:
        cells[assignment.person].add((assignment.date, assignment.post))
    return cells


def limits_by_day(limits: Iterable[Limit]) -> defaultdict[date, list[int]]:
    """For each day, the indices of the limits that count it."""
    indices: defaultdict[date, list[int]] = defaultdict(list)
    for index, limit in enumerate(limits):
        for day in limit.days:
            indices[day].append(index)
    return indices


class Rulebook:
    """The limits of one problem: `common` bind everyone, `personal` one person."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.days = frozenset(problem.days)
        self.posts = frozenset(post.id for post in problem.posts)
        self._post = {post.id: post for post in problem.posts}
        self.breakable = {rule for name in problem.rules.breakable for rule in BREAKABLE[name]}
        repair = problem.repair
        self.published = cells_by_person(repair.published if repair else ())
        self.past = frozenset(day for day in self.days if repair and day < repair.from_)
        self.load_cells = _load_cells(problem)
        self.weekend_pairs = tuple(_weekend_pairs(problem))
        self.common = tuple(limit for rule in COMMON_RULES for limit in rule(self))

    def personal(self, person: Person) -> list[Limit]:
        return [limit for rule in PERSONAL_RULES for limit in rule(self, person)]

    def demand(self, day: date, post: str) -> int:
        """The places to fill. The frozen past asks for none."""
        return 0 if day in self.past else self._post[post].demand_for(day)

    def load_limit(self, kind: LoadKind, least: int, most: int) -> Limit:
        return Limit(Rule.LOAD, *self.load_cells[kind], least, most, kind=kind)

    def facts(self, person: Person) -> set[Cell]:
        """What stands whatever the rules say: the frozen past and the waived shifts."""
        served = {cell for cell in self.published.get(person.id, ()) if cell[0] in self.past}
        return served | {(s.date, s.post) for s in person.waived if s.date not in self.past}

    def fixed(self, person: Person) -> set[Cell]:
        """The facts and the pins."""
        pinned = {(s.date, s.post) for s in person.pinned if s.date not in self.past}
        return self.facts(person) | pinned

    def is_displaced(self, person: Person) -> bool:
        return any(day in person.absent for day, _ in self.published.get(person.id, ()))

    def count(self, kind: LoadKind, cells: Iterable[Cell]) -> int:
        """How many of the cells count towards a load."""
        days, posts = self.load_cells[kind]
        return sum(day in days and post in posts for day, post in cells)

    def in_force(self, person: Person, span: tuple[int, int]) -> tuple[int, int]:
        """A load as a repair loosens it."""
        if self.problem.repair is None:
            return span
        return 0 if self.is_displaced(person) else span[0], span[1] + self.problem.repair.extra_load


def _load_cells(problem: Problem) -> dict[LoadKind, tuple[frozenset[date], frozenset[str]]]:
    days = frozenset(problem.days)
    duty = frozenset(post.id for post in problem.posts if post.kind == "duty")
    on_call = frozenset(post.id for post in problem.posts if post.kind == "on_call")
    cells: dict[LoadKind, tuple[frozenset[date], frozenset[str]]]
    cells = {"duty": (days, duty), "on_call": (days, on_call)}
    if problem.red_days:
        cells["red"] = (days.intersection(problem.red_days), duty)
    return cells


def _weekend_pairs(problem: Problem) -> Iterator[frozenset[date]]:
    """The four days of every two neighbouring weekends that touch the period."""
    if not problem.rules.consecutive_weekends:
        for offset in range(-8, (problem.end - problem.start).days + 1):
            if (first := problem.start + timedelta(offset)).weekday() == SATURDAY:
                yield frozenset(first + timedelta(n) for n in (0, 1, 7, 8))


def rest(book: Rulebook) -> Iterator[Limit]:
    days, length = book.problem.days, book.problem.rules.rest_days + 1
    for first in range(max(1, len(days) - length + 1)):
        yield Limit(Rule.REST, frozenset(days[first : first + length]), book.posts, 0, 1)


def weekend_caps(book: Rulebook) -> Iterator[Limit]:
    rules = book.problem.rules
    for rule, weekdays, most in (
        (Rule.MAX_SATURDAYS, {SATURDAY}, rules.max_saturdays),
        (Rule.MAX_SUNDAYS, {SUNDAY}, rules.max_sundays),
        (Rule.MAX_WEEKEND_DAYS, {SATURDAY, SUNDAY}, rules.max_weekend_days),
    ):
        if most is not None:
            days = frozenset(day for day in book.days if day.weekday() in weekdays)
            yield Limit(rule, days, book.posts, 0, most)


def weekends_apart(book: Rulebook) -> Iterator[Limit]:
    for pair in book.weekend_pairs:
        yield Limit(Rule.WEEKENDS_APART, pair & book.days, book.posts, 0, 1)


def rest_across_months(book: Rulebook, person: Person) -> Iterator[Limit]:
    start, end, reach = book.problem.start, book.problem.end, book.problem.rules.rest_days
    for served in sorted(set(person.adjacent_duties)):
        if (start - served).days <= reach and (served - end).days <= reach:
            days = frozenset(day for day in book.days if abs((day - served).days) <= reach)
            yield Limit(Rule.REST, days, book.posts, 0, 0, (served,))


def weekends_apart_across_months(book: Rulebook, person: Person) -> Iterator[Limit]:
    for pair in book.weekend_pairs if person.adjacent_duties else ():
        if served := tuple(sorted(pair.intersection(person.adjacent_duties))):
            yield Limit(Rule.WEEKENDS_APART, pair & book.days, book.posts, 0, 0, served)


def stated_loads(book: Rulebook, person: Person) -> Iterator[Limit]:
    for kind, (days, posts) in book.load_cells.items():
        if span := person.load.of(kind):
            least, most = book.in_force(person, span)
            if book.problem.repair:
                # A shortfall that is already published must not make the repair impossible.
                least = min(least, book.count(kind, book.published.get(person.id, ())))
            yield Limit(Rule.LOAD, days, posts, least, most, kind=kind)


def absence(book: Rulebook, person: Person) -> Iterator[Limit]:
    if person.absent:
        yield Limit(Rule.ABSENCE, book.days.intersection(person.absent), book.posts, 0, 0)


def eligibility(book: Rulebook, person: Person) -> Iterator[Limit]:
    if person.posts is not None:
        yield Limit(Rule.ELIGIBILITY, book.days, book.posts.difference(person.posts), 0, 0)


def pins(book: Rulebook, person: Person) -> Iterator[Limit]:
    if person.pinned or person.waived or book.past:
        for day, post in sorted(book.fixed(person)):
            yield Limit(Rule.PIN, frozenset([day]), frozenset([post]), 1, 1)


def frozen_past(book: Rulebook, person: Person) -> Iterator[Limit]:
    if book.past:
        yield Limit(Rule.PIN, book.past, book.posts, 0, 0)


COMMON_RULES = (rest, weekend_caps, weekends_apart)
PERSONAL_RULES = (
    rest_across_months,
    weekends_apart_across_months,
    stated_loads,
    absence,
    eligibility,
    pins,
    frozen_past,
)
