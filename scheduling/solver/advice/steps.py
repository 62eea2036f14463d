"""The steps that a remedy is made of: those that the rules declare, and those on the demand."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from scheduling.solver.edits import with_demand, with_more_people, with_people
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Load, Person, Post, Problem
from scheduling.solver.result import Reason
from scheduling.solver.rules import Cell, Rulebook
from scheduling.solver.rules.catalogue import declarations
from scheduling.solver.rules.easing import Cut, Easing, Harshness, Step
from scheduling.solver.words import gettext_noop, ngettext

Remedy = tuple[Step, ...]


class Diagnosis(Frozen):
    """`possible` is None if time ran out first. `complete` says that no later trial did."""

    possible: bool | None
    needs_exceptions: bool = False
    reasons: tuple[Reason, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    complete: bool = True


def eased(problem: Problem, steps: Iterable[Step]) -> Problem:
    """The problem after these steps."""
    for step in steps:
        problem = easing_of(step).take(problem, step)
    return problem


def easing_of(step: Step) -> Easing:
    """What the step does, and its words."""
    easings = [*DEMAND_EASINGS, ADD_PEOPLE]
    for rule in declarations():
        easings += rule.remedies
    return {easing.code: easing for easing in easings}[step.code]


def deepest_cuts(problem: Problem, posts: Iterable[Post]) -> tuple[Cut, ...]:
    """Every place at these posts on the days to come, but those that are pinned."""
    book = Rulebook(problem)
    fixed = Counter(cell for person in problem.people for cell in book.fixed(person))
    cuts = []
    for post in posts:
        for day in problem.days:
            before, after = book.demand(day, post.id), fixed[day, post.id]
            if before > after:
                cuts.append(Cut(date=day, post=post.id, before=before, after=after))
    return tuple(cuts)


def on_call_posts(problem: Problem) -> list[Post]:
    return [post for post in problem.posts if post.kind == "on_call"]


def without_on_call(problem: Problem) -> Problem:
    book = Rulebook(problem)

    def only_pins(person: Person) -> dict[str, Any]:
        if problem.repair or person.load.on_call is None:
            return {}
        pinned = book.count("on_call", book.fixed(person))
        return {"load": person.load.model_copy(update={"on_call": (pinned, pinned)})}

    lowered = _lowered(problem, deepest_cuts(problem, on_call_posts(problem)))
    return with_people(lowered, only_pins)


def without_least_loads(problem: Problem) -> Problem:
    def lighter(person: Person) -> dict[str, Any]:
        spans = {kind: (0, span[1]) for kind, span in person.load if span}
        return {"load": person.load.model_copy(update=spans)}

    return with_people(problem, lighter)


def _lowered(problem: Problem, cuts: Iterable[Cut]) -> Problem:
    left: dict[Cell, int] = {(cut.date, cut.post): cut.after for cut in cuts}
    lowered = with_demand(problem, lambda post, day: left.get((day, post.id), post.demand_for(day)))
    if problem.repair is None:
        return lowered
    published = Counter((each.date, each.post) for each in problem.repair.published)
    someone_must_go = any(published[cell] > places for cell, places in left.items())
    return without_least_loads(lowered) if someone_must_go else lowered


def _on_call_steps(problem: Problem) -> list[Step]:
    return [Step(code="drop_on_call")] if deepest_cuts(problem, on_call_posts(problem)) else []


def _demand_steps(problem: Problem) -> list[Step]:
    cuts = deepest_cuts(problem, problem.posts)
    return [Step(code="lower_demand", cuts=cuts)] if cuts else []


def _with_newcomers(problem: Problem, step: Step) -> Problem:
    # In a repair a newcomer has no share of the month, only the extra load.
    load = Load(duty=(0, 0), on_call=(0, 0)) if problem.repair else Load()
    newcomer = Person(id="new", posts=step.posts or None, load=load)
    return with_more_people(problem, [newcomer] * step.amount)


DROP_ON_CALL = Easing(
    code="drop_on_call",
    harshness=Harshness.NO_ON_CALL,
    steps=_on_call_steps,
    take=lambda problem, step: without_on_call(problem),
    sentence=gettext_noop("Do without on-call."),
    detail=gettext_noop("Pinned on-call days stay."),
)
LOWER_DEMAND = Easing(
    code="lower_demand",
    harshness=Harshness.LESS_DEMAND,
    steps=_demand_steps,
    take=lambda problem, step: _lowered(problem, step.cuts),
    sentence=ngettext(
        "Lower the demand by %(count)s place in all.",
        "Lower the demand by %(count)s places in all.",
    ),
)
DEMAND_EASINGS = (DROP_ON_CALL, LOWER_DEMAND)
ADD_PEOPLE = Easing(
    code="add_people",
    harshness=Harshness.MORE_PEOPLE,
    steps=lambda problem: (),  # It is part of no combination, and has a search of its own.
    take=_with_newcomers,
    sentence=ngettext("Add %(count)s soldier.", "Add %(count)s soldiers."),
    detail=gettext_noop("Able to serve at any post."),
    by_hand=True,
)
