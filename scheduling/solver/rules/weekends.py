"""No two weekends in a row."""

from calendar import SATURDAY
from collections.abc import Iterator
from datetime import date, timedelta
from functools import lru_cache

from scheduling.solver.edits import with_rules
from scheduling.solver.problem import Problem, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import breaking
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop

# From a Saturday, the days of its weekend and of the next.
_PAIR = (0, 1, 7, 8)


def weekend_pairs(problem: Problem) -> tuple[frozenset[date], ...]:
    """The four days of every two neighbouring weekends that touch the period and are kept apart."""
    if problem.rules.consecutive_weekends:
        return ()
    return _pairs_between(problem.start, problem.end)


@lru_cache
def _pairs_between(start: date, end: date) -> tuple[frozenset[date], ...]:
    pairs = []
    for offset in range(-_PAIR[-1], (end - start).days + 1):
        first = start + timedelta(offset)
        if first.weekday() == SATURDAY:
            pairs.append(frozenset(first + timedelta(n) for n in _PAIR))
    return tuple(pairs)


def weekends_apart(grid: Grid) -> Iterator[Limit]:
    for pair in weekend_pairs(grid.problem):
        yield Limit(Rule.WEEKENDS_APART, grid.cells(pair), 0, 1)


WEEKENDS_APART = Declaration(
    code=Rule.WEEKENDS_APART,
    common=weekends_apart,
    without=lambda problem: with_rules(problem, consecutive_weekends=True),
    name=gettext_noop("the rule against two weekends in a row"),
    breach=gettext_noop("Two weekends in a row: %(days)s."),
    binds_queue=False,
    looks_ahead=True,
    remedies=(
        breaking(
            "weekends_apart",
            gettext_noop("Allow two weekends in a row, only if there is no other way."),
        ),
    ),
)

RULES = (WEEKENDS_APART,)
