"""The days and posts at which one person cannot serve."""

from collections.abc import Iterator

from scheduling.solver.edits import clearing_people
from scheduling.solver.problem import Person, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop


def absence(grid: Grid, person: Person) -> Iterator[Limit]:
    if person.absent:
        yield Limit(Rule.ABSENCE, grid.cells(person.absent), 0, 0)


ABSENCE = Declaration(
    code=Rule.ABSENCE,
    personal=absence,
    without=clearing_people("absent"),
    name=gettext_noop("absences"),
    breach=gettext_noop("Away on %(days)s."),
    forbids=True,
    looks_ahead=True,
    lowers_share=True,
    waivable=False,
)


def eligibility(grid: Grid, person: Person) -> Iterator[Limit]:
    if person.posts is not None:
        yield Limit(Rule.ELIGIBILITY, grid.cells(posts=grid.posts.difference(person.posts)), 0, 0)


ELIGIBILITY = Declaration(
    code=Rule.ELIGIBILITY,
    personal=eligibility,
    without=clearing_people("posts"),
    name=gettext_noop("who may serve each post"),
    breach=gettext_noop("Lacks the rank or qualification for this post."),
    forbids=True,
    looks_ahead=True,
    lowers_share=True,
)


def excused(grid: Grid, person: Person) -> Iterator[Limit]:
    if person.excused:
        yield Limit(Rule.EXCUSED, grid.marked(person.excused), 0, 0)


EXCUSED = Declaration(
    code=Rule.EXCUSED,
    personal=excused,
    without=clearing_people("excused"),
    name=gettext_noop("who takes part on which days"),
    breach=gettext_noop("Takes no part at this post on %(days)s."),
    forbids=True,
    looks_ahead=True,
    lowers_share=True,
)


def barred(grid: Grid, person: Person) -> Iterator[Limit]:
    if person.barred:
        yield Limit(Rule.BARRED, grid.marked(person.barred), 0, 0)


BARRED = Declaration(
    code=Rule.BARRED,
    personal=barred,
    without=clearing_people("barred"),
    name=gettext_noop("the days on which people are not available"),
    breach=gettext_noop("Not available for this duty on %(days)s."),
    forbids=True,
    looks_ahead=True,
)

RULES = (ELIGIBILITY, ABSENCE, EXCUSED, BARRED)
