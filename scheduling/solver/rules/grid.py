"""The cells of a problem, and what is already settled in them. Rules are written against this."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date, datetime
from functools import cache, cached_property

from scheduling.solver.problem import Hours, Kind, LoadKind, Mark, Person, Pin, Post, Problem, Rule
from scheduling.solver.rules.intervals import Interval
from scheduling.solver.rules.limits import Cell, Limit, cells_by_person

_USUAL = Hours()


class Grid:
    """`past` holds the days that a repair may not change, and `frozen` the cells."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.days = frozenset(problem.days)
        self.post = {post.id: post for post in problem.posts}
        self.posts = frozenset(self.post)
        self._rows = {day: frozenset((day, post) for post in self.posts) for day in self.days}
        self._shared_cells = cache(self._select)
        self.clashing_with = cache(self._clashing_with)
        repair = problem.repair
        self.published = cells_by_person(repair.published if repair else ())
        self.past = frozenset(day for day in self.days if repair and day < repair.from_)
        self.frozen = self.cells(self.past)
        if repair:
            self.frozen |= self.cells([repair.from_], repair.begun)
        self.load_cells = self._load_cells()
        # The queue leaves a place empty sooner than shorten a rest.
        is_queue = problem.method == "queue"
        self.least_rest_hours = None if is_queue else problem.rules.least_rest_hours

    def cells(
        self, days: Iterable[date] | None = None, posts: Iterable[str] | None = None
    ) -> frozenset[Cell]:
        """The period's cells on these days at these posts. What is left out means all."""
        own_days = self.days if days is None else self.days.intersection(days)
        own_posts = self.posts if posts is None else frozenset(posts)
        return self._shared_cells(own_days, own_posts)

    def on_weekdays(self, *weekdays: int) -> frozenset[Cell]:
        """Monday is 0."""
        return self.cells(day for day in self.days if day.weekday() in weekdays)

    def marked(self, marks: Iterable[Mark]) -> frozenset[Cell]:
        """The period's cells that these marks are about."""
        whole_days, cells = [], set()
        for mark in marks:
            if mark.post is None:
                whole_days.append(mark.date)
            elif mark.date in self.days:
                cells.add((mark.date, mark.post))
        return self.cells(whole_days) | cells

    @cached_property
    def interval(self) -> dict[Cell, Interval]:
        """The hours of the duty in each cell, and its rest."""
        return {cell: self._interval(cell[0], self.post[cell[1]]) for cell in self.cells()}

    @cached_property
    def cells_during(self) -> dict[Interval, list[Cell]]:
        """The cells that have each interval."""
        cells = defaultdict(list)
        for cell, interval in self.interval.items():
            cells[interval].append(cell)
        return dict(cells)

    def cells_of(self, intervals: Iterable[Interval]) -> frozenset[Cell]:
        return frozenset[Cell]().union(*(self.cells_during[interval] for interval in intervals))

    def posts_of(self, kind: Kind) -> frozenset[str]:
        return frozenset(post.id for post in self.problem.posts if post.kind == kind)

    def demand(self, day: date, post: str) -> int:
        """The places to fill. A frozen cell asks for none."""
        return 0 if (day, post) in self.frozen else self.post[post].demand_for(day)

    def facts(self, person: Person) -> set[Cell]:
        """What stands whatever the rules say: the frozen past and the waived pins."""
        served = self.published.get(person.id, set()) & self.frozen
        return served | self._still_to_come(person.waived)

    def fixed(self, person: Person) -> set[Cell]:
        """The facts and the pins."""
        return self.facts(person) | self._still_to_come(person.pinned)

    def is_displaced(self, person: Person) -> bool:
        return any(day in person.absent for day, _ in self.published.get(person.id, ()))

    def count(self, kind: LoadKind, cells: Iterable[Cell]) -> int:
        """How many of the cells count towards a load."""
        return sum(cell in self.load_cells[kind] for cell in cells)

    def load_limit(self, kind: LoadKind, least: int, most: int) -> Limit:
        return Limit(Rule.LOAD, self.load_cells[kind], least, most, kind=kind)

    def in_force(self, person: Person, span: tuple[int, int]) -> tuple[int, int]:
        """A load as a repair loosens it."""
        repair = self.problem.repair
        if repair is None:
            return span
        least, most = span
        if self.is_displaced(person):
            least = 0
        return least, most + repair.extra_load

    def _interval(self, day: date, post: Post) -> Interval:
        own = post.hours_on.get(day, _USUAL)
        starts_at = post.starts_at if own.starts_at is None else own.starts_at
        hours = post.hours if own.hours is None else own.hours
        rest_hours = post.rest_hours if own.rest_hours is None else own.rest_hours
        if rest_hours is None:
            rest_hours = 24 * self.problem.rules.rest_days
        return Interval.of(datetime.combine(day, starts_at), hours, rest_hours)

    def _clashing_with(self, duty: Interval, most_rest: float | None) -> frozenset[Cell]:
        """If no duty earned more than `most_rest`."""
        duty, clashing = duty.with_rest_up_to(most_rest), []
        for interval in self.cells_during:
            if interval.with_rest_up_to(most_rest).overlaps(duty):
                clashing.append(interval)
        return self.cells_of(clashing)

    def _still_to_come(self, pins: Iterable[Pin]) -> set[Cell]:
        return {(pin.date, pin.post) for pin in pins} - self.frozen

    def _select(self, days: frozenset[date], posts: frozenset[str]) -> frozenset[Cell]:
        cells = frozenset[Cell]().union(*(self._rows[day] for day in days))
        if posts == self.posts:
            return cells
        return frozenset(cell for cell in cells if cell[1] in posts)

    def _load_cells(self) -> dict[LoadKind, frozenset[Cell]]:
        cells: dict[LoadKind, frozenset[Cell]] = {
            "duty": self.cells(posts=self.posts_of("duty")),
            "on_call": self.cells(posts=self.posts_of("on_call")),
        }
        if self.problem.red_days:
            cells["red"] = self.cells(self.problem.red_days, self.posts_of("duty"))
        for colour in self.problem.colours:
            cells[colour.id] = self.cells(colour.days, self.posts_of("duty"))
        if self.problem.even_red_on_call:
            cells["red_on_call"] = self.cells(self.problem.red_days, self.posts_of("on_call"))
        return cells
