"""Duties that are not this roster's to decide, but count for its rest and weekend rules."""

from collections.abc import Collection, Iterator
from datetime import date

from scheduling.solver.edits import clearing_people
from scheduling.solver.problem import Person, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.rules.weekends import weekend_pairs
from scheduling.solver.words import gettext_noop


def month_links(grid: Grid, person: Person) -> Iterator[Limit]:
    rest_days = grid.problem.rules.rest_days
    for served in sorted(set(person.adjacent_duties)):
        too_near = [day for day in grid.days if abs((day - served).days) <= rest_days]
        if too_near:
            cells = grid.cells(too_near)
            yield Limit(Rule.REST, cells, 0, 0, origin=MONTH_LINKS.code, elsewhere=(served,))
    yield from _weekends_taken(grid, person.adjacent_duties, MONTH_LINKS.code)


def _weekends_taken(grid: Grid, days: Collection[date], origin: str) -> Iterator[Limit]:
    for pair in weekend_pairs(grid.problem):
        if served := tuple(sorted(pair.intersection(days))):
            cells = grid.cells(pair)
            yield Limit(Rule.WEEKENDS_APART, cells, 0, 0, origin=origin, elsewhere=served)


MONTH_LINKS: Declaration = Declaration(
    code="month_links",
    personal=month_links,
    without=clearing_people("adjacent_duties"),
    name=gettext_noop("duties in the neighbouring months"),
)

RULES = (MONTH_LINKS,)
