"""What was arranged for one person: pins and stated loads."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from scheduling.solver.edits import clearing_people, with_people
from scheduling.solver.problem import Assignment, Person, Pin, Problem, Rule
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.easing import Easing, Harshness, Step, lifting
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Limit
from scheduling.solver.words import gettext_noop, ngettext

MOST_EXTRA_LOAD = 2


def pins(grid: Grid, person: Person) -> Iterator[Limit]:
    """A frozen cell is pinned for whoever served it, and closed to everyone else."""
    for cell in sorted(grid.fixed(person)):
        yield Limit(Rule.PIN, frozenset([cell]), 1, 1)
    if grid.frozen:
        yield Limit(Rule.PIN, grid.frozen, 0, 0)


def _unpinning_steps(problem: Problem) -> list[Step]:
    """A repair leaves pins alone: there they are swaps and orders."""
    if problem.repair:
        return []
    pinned = []
    for person in problem.people:
        for pin in (*person.pinned, *person.waived):
            pinned.append(Assignment(person=person.id, date=pin.date, post=pin.post))
    return [Step(code="unpin", pins=tuple(pinned))] if pinned else []


def _unpinned(problem: Problem, step: Step) -> Problem:
    removed = {(pin.person, pin.date, pin.post) for pin in step.pins}

    def kept(person: Person, own: Iterable[Pin]) -> tuple[Pin, ...]:
        return tuple(pin for pin in own if (person.id, pin.date, pin.post) not in removed)

    return with_people(
        problem, lambda one: {"pinned": kept(one, one.pinned), "waived": kept(one, one.waived)}
    )


UNPIN = Easing(
    code="unpin",
    harshness=Harshness.PINS,
    steps=_unpinning_steps,
    take=_unpinned,
    sentence=ngettext("Remove this pin.", "Remove these pins."),
)
PIN = Declaration(
    code=Rule.PIN,
    personal=pins,
    without=clearing_people("pinned", "waived"),
    name=gettext_noop("pins and waivers"),
    remedies=(UNPIN,),
)


def stated_loads(grid: Grid, person: Person) -> Iterator[Limit]:
    for kind in grid.load_cells:
        if span := person.load.of(kind):
            least, most = grid.in_force(person, span)
            if grid.problem.repair:
                # A shortfall that is already published must not make the repair impossible.
                least = min(least, grid.count(kind, grid.published.get(person.id, ())))
            yield grid.load_limit(kind, least, most)


def _freeing_steps(problem: Problem) -> list[Step]:
    """A repair leaves loads alone: there they are the published shares."""
    return [] if problem.repair else list(_LIFT_LOADS.steps(problem))


def _extra_load_steps(problem: Problem) -> list[Step]:
    if problem.repair and problem.repair.extra_load < MOST_EXTRA_LOAD:
        return [Step(code="extra_load", amount=MOST_EXTRA_LOAD)]
    return []


def _with_extra_load(problem: Problem, step: Step) -> Problem:
    assert problem.repair
    repair = problem.repair.model_copy(update={"extra_load": step.amount})
    return problem.model_copy(update={"repair": repair})


_LIFT_LOADS = lifting(
    "free_loads", "load", ngettext("Remove this special load.", "Remove these special loads.")
)
FREE_LOADS = replace(_LIFT_LOADS, steps=_freeing_steps, by_hand=False)
EXTRA_LOAD = Easing(
    code="extra_load",
    harshness=Harshness.ARRANGEMENT,
    steps=_extra_load_steps,
    take=_with_extra_load,
    sentence=gettext_noop("Allow two extra duties each."),
    detail=gettext_noop("For this repair only."),
)
LOAD = Declaration(
    code=Rule.LOAD,
    personal=stated_loads,
    without=clearing_people("load"),
    name=gettext_noop("special loads"),
    name_in_repair=gettext_noop("one extra duty each"),
    breach=gettext_noop("More than the special load of %(most)s."),
    remedies=(FREE_LOADS, EXTRA_LOAD),
    binds_queue=False,
)

RULES = (LOAD, PIN)
