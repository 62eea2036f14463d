"""The days after the period that must stay coverable, and the limits that reach into them."""

from collections.abc import Iterable, Iterator
from datetime import date, timedelta
from functools import cache

from scheduling.solver.edits import with_rules
from scheduling.solver.problem import Person, Rule
from scheduling.solver.rules.book import Rulebook
from scheduling.solver.rules.limits import Cell, Limit


class Horizon:
    """Rest is whole on its days, and none of its limits forbids anything in the period alone."""

    def __init__(self, book: Rulebook) -> None:
        problem = book.problem
        end = problem.end + timedelta(problem.look_ahead)
        longer = problem.model_copy(update={"end": end})
        self._longer = Rulebook(with_rules(longer, breakable=(), least_rest_hours=None))
        self.days = longer.days[len(problem.days) :]
        self._cells = self._longer.cells(self.days)
        self._part_ahead = cache(self._cells.intersection)
        self._may_be_broken = set(book.breakable)
        if book.least_rest_hours is not None:
            self._may_be_broken.add(Rule.REST)
        self.common = tuple(self._reaching_ahead(self._longer.common))

    def personal(self, person: Person) -> tuple[Limit, ...]:
        return tuple(self._reaching_ahead(self._longer.personal(person)))

    def demand(self, day: date, post: str) -> int:
        return self._longer.demand(day, post)

    def _reaching_ahead(self, limits: Iterable[Limit]) -> Iterator[Limit]:
        for limit in limits:
            if not self._longer.declared[limit.rule].looks_ahead:
                continue
            ahead = self._part_ahead(limit.cells)
            if ahead and not limit.most:
                yield limit._replace(cells=ahead)
            elif ahead and limit.rule in self._may_be_broken:
                yield from _day_by_day(limit, ahead)
            elif ahead:
                yield limit


def _day_by_day(limit: Limit, ahead: frozenset[Cell]) -> Iterator[Limit]:
    """The period's days may clash with each other, but none of them with a day ahead."""
    inside = limit.cells - ahead
    if not inside:
        yield limit
    for day in sorted({day for day, _ in inside}):
        yield limit._replace(cells=ahead | {cell for cell in inside if cell[0] == day})
