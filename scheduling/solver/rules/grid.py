"""The cells of a problem, and what is already settled in them. Rules are written against this."""

from collections.abc import Iterable
from datetime import date
from functools import cache

from scheduling.solver.problem import Kind, LoadKind, Person, Pin, Problem, Rule
from scheduling.solver.rules.limits import Cell, Limit, cells_by_person


class Grid:
    """`past` holds the days that a repair may not change, and `frozen` the cells."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.days = frozenset(problem.days)
        self.post = {post.id: post for post in problem.posts}
        self.posts = frozenset(self.post)
        self._rows = {day: frozenset((day, post) for post in self.posts) for day in self.days}
        self._shared_cells = cache(self._select)
        repair = problem.repair
        self.published = cells_by_person(repair.published if repair else ())
        self.past = frozenset(day for day in self.days if repair and day < repair.from_)
        self.frozen = self.cells(self.past)
        self.load_cells = self._load_cells()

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
        return cells
