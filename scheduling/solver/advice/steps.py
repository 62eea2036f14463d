"""The steps that a remedy is made of, and what each does to a problem."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Any, Literal

from scheduling.solver.advice.edits import with_demand, with_more_people, with_people, with_rules
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Load, Person, Post, Problem, Shift
from scheduling.solver.result import Reason
from scheduling.solver.rules import Cell, Rulebook

Code = Literal[
    "unpin",
    "free_loads",
    "extra_load",
    "weekends_apart",
    "weekend_caps",
    "drop_on_call",
    "rest",
    "lower_demand",
    "add_people",
]


class Cut(Frozen):
    date: date
    post: str
    before: int
    after: int


class Step(Frozen):
    """`amount` is the new rest, the new extra load, or how many people to add for `posts`."""

    code: Code
    amount: int = 0
    pins: tuple[Assignment, ...] = ()
    people: tuple[str, ...] = ()
    posts: tuple[str, ...] = ()
    cuts: tuple[Cut, ...] = ()


Remedy = tuple[Step, ...]


class Diagnosis(Frozen):
    """`possible` is None if time ran out first. `complete` says that no later trial did."""

    possible: bool | None
    needs_exceptions: bool = False
    reasons: tuple[Reason, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    complete: bool = True


def eased(problem: Problem, steps: Iterable[Step]) -> Problem:
    for step in steps:
        problem = _take(problem, step)
    return problem


def _take(problem: Problem, step: Step) -> Problem:
    match step.code:
        case "unpin":
            return _unpinned(problem, set(step.pins))
        case "free_loads":
            freed = set(step.people)
            return with_people(problem, lambda one: {"load": Load()} if one.id in freed else {})
        case "extra_load":
            assert problem.repair
            repair = problem.repair.model_copy(update={"extra_load": step.amount})
            return problem.model_copy(update={"repair": repair})
        case "weekends_apart" | "weekend_caps":
            return with_rules(problem, breakable=(*problem.rules.breakable, step.code))
        case "drop_on_call":
            return without_on_call(problem)
        case "rest":
            return with_rules(problem, rest_days=step.amount)
        case "lower_demand":
            return _lowered(problem, step.cuts)
        case "add_people":
            # In a repair a newcomer has no share of the month, only the extra load.
            load = Load(duty=(0, 0), on_call=(0, 0)) if problem.repair else Load()
            newcomer = Person(id="new", posts=step.posts or None, load=load)
            return with_more_people(problem, [newcomer] * step.amount)


def _unpinned(problem: Problem, pins: set[Assignment]) -> Problem:
    def kept(person: Person, shifts: Iterable[Shift]) -> tuple[Shift, ...]:
        return tuple(
            s for s in shifts if Assignment(person=person.id, date=s.date, post=s.post) not in pins
        )

    return with_people(
        problem, lambda one: {"pinned": kept(one, one.pinned), "waived": kept(one, one.waived)}
    )


def deepest_cuts(problem: Problem, posts: Iterable[Post]) -> tuple[Cut, ...]:
    """Every place at these posts on the days to come, but those that are pinned."""
    book = Rulebook(problem)
    fixed = Counter(cell for person in problem.people for cell in book.fixed(person))
    return tuple(
        Cut(date=day, post=post.id, before=post.demand_for(day), after=fixed[day, post.id])
        for post in posts
        for day in sorted(book.days - book.past)
        if post.demand_for(day) > fixed[day, post.id]
    )


def on_call_posts(problem: Problem) -> list[Post]:
    return [post for post in problem.posts if post.kind == "on_call"]


def without_on_call(problem: Problem) -> Problem:
    book = Rulebook(problem)

    def only_pins(person: Person) -> dict[str, Any]:
        if problem.repair or person.load.on_call is None:
            return {}
        pinned = book.count("on_call", book.fixed(person))
        return {"load": person.load.model_copy(update={"on_call": (pinned, pinned)})}

    return with_people(_lowered(problem, deepest_cuts(problem, on_call_posts(problem))), only_pins)


def _lowered(problem: Problem, cuts: Iterable[Cut]) -> Problem:
    left: dict[Cell, int] = {(cut.date, cut.post): cut.after for cut in cuts}
    lowered = with_demand(problem, lambda post, day: left.get((day, post.id), post.demand_for(day)))
    published = (
        Counter((a.date, a.post) for a in problem.repair.published) if problem.repair else {}
    )
    someone_must_go = any(published.get(cell, 0) > places for cell, places in left.items())
    return without_least_loads(lowered) if someone_must_go else lowered


def without_least_loads(problem: Problem) -> Problem:
    def lighter(person: Person) -> dict[str, Any]:
        spans = {kind: (0, span[1]) for kind, span in person.load if span}
        return {"load": person.load.model_copy(update=spans)}

    return with_people(problem, lighter)
