"""Two days of one colour, such as Christmas and New Year, go to different people."""

from collections.abc import Iterator
from datetime import timedelta

from scheduling.solver.problem import Person, Problem, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop


def days_apart(grid: Grid) -> Iterator[Limit]:
    for colour in grid.problem.colours:
        days, reach = sorted(grid.days.intersection(colour.days)), timedelta(colour.apart_days)
        last_run = []
        for first in days:
            run = [day for day in days if first <= day <= first + reach]
            if len(run) > 1 and run[-1] not in last_run:
                yield Limit(Rule.COLOUR_APART, grid.cells(run, grid.posts_of("duty")), 0, 1)
            last_run = run


def apart_from_the_last(grid: Grid, person: Person) -> Iterator[Limit]:
    for colour in grid.problem.colours:
        last = person.last_served.colours.get(colour.id)
        if last is not None and last < grid.problem.start:
            too_soon = [day for day in colour.days if (day - last).days <= colour.apart_days]
            if cells := grid.cells(too_soon, grid.posts_of("duty")):
                yield Limit(Rule.COLOUR_APART, cells, 0, 0, elsewhere=(last,))


def _at_any_distance(problem: Problem) -> Problem:
    colours = tuple(colour.model_copy(update={"apart_days": 0}) for colour in problem.colours)
    return problem.model_copy(update={"colours": colours})


COLOUR_APART = Declaration(
    code=Rule.COLOUR_APART,
    common=days_apart,
    personal=apart_from_the_last,
    without=_at_any_distance,
    name=gettext_noop("the rule against two feasts in a row"),
    breach=gettext_noop("Two feasts in a row: %(days)s."),
    gives_way=True,
    binds_queue=False,
)

RULES = (COLOUR_APART,)
