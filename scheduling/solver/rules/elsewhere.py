"""Duties that are not this roster's to decide, but count for its rest and weekend rules."""

import math
from collections.abc import Callable, Collection, Iterator
from datetime import date, timedelta

from scheduling.solver.edits import clearing_people, with_people
from scheduling.solver.problem import OtherDuty, Person, Problem, Rule
from scheduling.solver.rules import caps
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import Easing, Harshness, Step
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.intervals import Interval
from scheduling.solver.rules.limits import Cell, Limit
from scheduling.solver.rules.weekends import weekend_pairs
from scheduling.solver.words import gettext_noop


def month_links(grid: Grid, person: Person) -> Iterator[Limit]:
    if not person.adjacent_duties:
        return
    rest_days = firm_days = grid.problem.rules.rest_days
    if grid.least_rest_hours is not None:
        firm_days = min(rest_days, math.ceil(grid.least_rest_hours / 24))
    for served in sorted(set(person.adjacent_duties)):
        firm, whole = (
            grid.cells(served + timedelta(offset) for offset in range(-days, days + 1))
            for days in (firm_days, rest_days)
        )
        limit = Limit(Rule.REST, firm, 0, 0, origin=MONTH_LINKS.code, elsewhere=(served,))
        yield from _rests_around(grid, limit, whole - firm, served)
    yield from _weekends_taken(grid, person.adjacent_duties, MONTH_LINKS.code)


def _rests_around(
    grid: Grid, firm: Limit, shortening: frozenset[Cell], elsewhere: Interval | date
) -> Iterator[Limit]:
    """Each of the `shortening` cells cuts the rest of the duty elsewhere, or has its own cut."""
    if firm.cells:
        yield firm
    after = frozenset(cell for cell in shortening if cell[0] > firm.elsewhere[0])
    if after:
        yield firm._replace(rule=Rule.SHORT_REST, cells=after, rest_of=elsewhere)
    for duty in sorted({grid.interval[cell] for cell in shortening - after}):
        yield firm._replace(rule=Rule.SHORT_REST, cells=grid.cells_of([duty]), rest_of=duty)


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


def interval_of(duty: OtherDuty) -> Interval:
    return Interval.of(duty.start, duty.hours, duty.rest_hours)


def other_duties(grid: Grid, person: Person) -> Iterator[Limit]:
    if not person.other_duties:
        return
    origin = OTHER_DUTIES.code
    for duty in person.other_duties:
        interval, day = interval_of(duty), duty.start.date()
        firm = grid.clashing_with(interval, grid.least_rest_hours)
        limit = Limit(Rule.REST, firm, 0, 0, origin=origin, elsewhere=(day,), other_duty=duty)
        yield from _rests_around(grid, limit, grid.clashing_with(interval, None) - firm, interval)
    days = {duty.start.date() for duty in person.other_duties}
    yield from _weekends_taken(grid, days, origin)
    yield from _caps_used_up(grid, days, origin)


def _caps_used_up(grid: Grid, days: set[date], origin: str) -> Iterator[Limit]:
    for rule in caps.RULES:
        for cap in rule.common(grid):
            served = tuple(sorted(days & cap.days))
            if spent := min(cap.most, len(served)):
                yield cap._replace(
                    most=cap.most - spent, origin=origin, elsewhere=served, spent=spent
                )


def without_other_duties(problem: Problem, removed: Callable[[OtherDuty], bool]) -> Problem:
    def kept(person: Person) -> tuple[OtherDuty, ...]:
        return tuple(duty for duty in person.other_duties if not removed(duty))

    return with_people(problem, lambda person: {"other_duties": kept(person)})


def _solving_first_steps(problem: Problem) -> list[Step]:
    drafts = set()
    for person in problem.people:
        drafts |= {duty.source for duty in person.other_duties if duty.draft and duty.source}
    return [Step(code="solve_first", sources=tuple(sorted(drafts)))] if drafts else []


def _solved_first(problem: Problem, step: Step) -> Problem:
    return without_other_duties(problem, lambda duty: duty.draft and duty.source in step.sources)


SOLVE_FIRST = Easing(
    code="solve_first",
    harshness=Harshness.ORDER_OF_ROSTERS,
    steps=_solving_first_steps,
    take=_solved_first,
    sentence=gettext_noop("Solve this roster first."),
    detail=gettext_noop("The drafts that are in its way are then solved again."),
)
OTHER_DUTIES: Declaration = Declaration(
    code="other_duties",
    personal=other_duties,
    without=clearing_people("other_duties"),
    name=gettext_noop("duties in other rosters and months"),
    remedies=(SOLVE_FIRST,),
)

RULES = (OTHER_DUTIES, MONTH_LINKS)
