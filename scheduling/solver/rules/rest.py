"""Rest between two duties."""

from collections.abc import Iterator

from scheduling.solver.edits import with_rules
from scheduling.solver.problem import Problem, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import Easing, Harshness, Step
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop

LEAST_REST_DAYS = 1


def rest(grid: Grid) -> Iterator[Limit]:
    days = grid.problem.days
    length = grid.problem.rules.rest_days + 1
    windows = max(1, len(days) - length + 1)
    for first in range(windows):
        yield Limit(Rule.REST, grid.cells(days[first : first + length]), 0, 1)


def _fewer_days(problem: Problem) -> list[Step]:
    shorter = range(LEAST_REST_DAYS, problem.rules.rest_days)
    return [Step(code="rest", amount=days) for days in reversed(shorter)]


FEWER_REST_DAYS = Easing(
    code="rest",
    harshness=Harshness.LESS_REST,
    steps=_fewer_days,
    take=lambda problem, step: with_rules(problem, rest_days=step.amount),
    sentence=gettext_noop("Shorten rest to %(scale)s."),
)
REST = Declaration(
    code=Rule.REST,
    common=rest,
    without=lambda problem: with_rules(problem, rest_days=0),
    name=gettext_noop("the rest scale"),
    breach=gettext_noop("Less than %(scale)s rest: %(days)s."),
    remedies=(FEWER_REST_DAYS,),
)

RULES = (REST,)
