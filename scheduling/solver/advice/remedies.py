"""The smallest changes that give an impossible month a roster. A solve has verified each."""

from collections.abc import Callable, Iterator, Sequence
from typing import TypeVar, cast

from scheduling.solver.advice.cuts import least_cuts
from scheduling.solver.advice.edits import with_rules, without_wishes
from scheduling.solver.advice.reasons import find_reasons
from scheduling.solver.advice.steps import (
    Diagnosis,
    Remedy,
    Step,
    deepest_cuts,
    eased,
    on_call_posts,
)
from scheduling.solver.advice.trials import Trials, smallest
from scheduling.solver.params import Params
from scheduling.solver.problem import Assignment, Load, Problem
from scheduling.solver.result import Reason
from scheduling.solver.rules import BREAKABLE, Rulebook

LEAST_REST_DAYS = 1
MOST_EXTRA_LOAD = 2

Item = TypeVar("Item")


def diagnose(problem: Problem, params: Params) -> Diagnosis:
    """Whether a roster exists; if not, why, and the remedies from the mildest on."""
    problem, trials = without_wishes(problem), Trials(params, share=1 / 6)
    possible = trials.exists(problem)
    if possible is not False:
        strict = with_rules(problem, breakable=())
        exceptions = bool(possible) and strict != problem and trials.exists(strict) is False
        return Diagnosis(possible=possible, needs_exceptions=exceptions)
    reasons = find_reasons(problem, params)
    remedies = tuple(_remedies(problem, reasons, trials))
    return Diagnosis(
        possible=False, reasons=reasons, remedies=remedies, complete=not trials.timeouts
    )


def _remedies(problem: Problem, reasons: Sequence[Reason], trials: Trials) -> Iterator[Remedy]:
    widest = list(_widest_steps(problem))
    singles = []
    for done, step in enumerate(widest):
        trials.report(done, len(widest) + 2)
        if single := _narrowed(problem, step, trials):
            singles.append(single)
    trials.report(len(widest), len(widest) + 2)
    keeps_demand = any(step.code != "lower_demand" for step in singles)
    if not keeps_demand and len(combination := _combination(problem, widest, trials)) > 1:
        yield combination
    yield from ((step,) for step in singles)
    trials.report(len(widest) + 1, len(widest) + 2)
    if newcomers := _newcomers(problem, reasons, trials):
        yield (newcomers,)


def _widest_steps(problem: Problem) -> Iterator[Step]:
    """Each step that would change something, taken as far as it goes, from the mildest on."""
    book = Rulebook(problem)
    if problem.repair is None:
        yield from _own_arrangements(problem)
    elif problem.repair.extra_load < MOST_EXTRA_LOAD:
        yield Step(code="extra_load", amount=MOST_EXTRA_LOAD)
    binding = {limit.rule for limit in book.common} - book.breakable
    for code in ("weekends_apart", "weekend_caps"):
        if BREAKABLE[code] & binding:
            yield Step(code=code)
    if deepest_cuts(problem, on_call_posts(problem)):
        yield Step(code="drop_on_call")
    if problem.rules.rest_days > LEAST_REST_DAYS:
        yield Step(code="rest", amount=LEAST_REST_DAYS)
    if cuts := deepest_cuts(problem, problem.posts):
        yield Step(code="lower_demand", cuts=cuts)


def _own_arrangements(problem: Problem) -> Iterator[Step]:
    """Pins and loads. A repair leaves them alone: they are swaps, orders and published shares."""
    pins = tuple(
        Assignment(person=person.id, date=shift.date, post=shift.post)
        for person in problem.people
        for shift in (*person.pinned, *person.waived)
    )
    if pins:
        yield Step(code="unpin", pins=pins)
    if stated := tuple(person.id for person in problem.people if person.load != Load()):
        yield Step(code="free_loads", people=stated)


def _narrowed(problem: Problem, widest: Step, trials: Trials) -> Step | None:
    """The least of this step that gives a roster, if any of it does."""

    def works(**fields: object) -> bool:
        return trials.works(eased(problem, [widest.model_copy(update=fields)]))

    if widest.code == "lower_demand":
        cuts = least_cuts(problem, trials)
        return Step(code="lower_demand", cuts=cuts) if cuts and works(cuts=cuts) else None
    if widest.code == "rest":
        rest = problem.rules.rest_days
        less = smallest(lambda days: works(amount=rest - days), rest - LEAST_REST_DAYS)
        return Step(code="rest", amount=rest - less) if less else None
    if not works():
        return None
    pins = _needed(widest.pins, lambda pins: works(pins=pins))
    people = _needed(widest.people, lambda people: works(people=people))
    return widest.model_copy(update={"pins": pins, "people": people})


def _needed(
    items: tuple[Item, ...], enough: Callable[[tuple[Item, ...]], bool]
) -> tuple[Item, ...]:
    """Of items that are enough together, a part of which none can be spared."""
    size = len(items)
    while size > 1:
        size = (size + 1) // 2
        for spared in [items[n : n + size] for n in range(0, len(items), size)]:
            rest = tuple(item for item in items if item not in spared)
            if rest and enough(rest):
                items = rest
    return items


def _combination(problem: Problem, steps: list[Step], trials: Trials) -> Remedy:
    """Start from every step at once. Harshest first, drop each one or else narrow it."""
    if not trials.works(eased(problem, steps)):
        return ()
    for step in reversed(steps):
        others = [other for other in steps if other != step]
        if trials.works(eased(problem, others)):
            steps = others
    for place in reversed(range(len(steps))):
        before, after = steps[:place], steps[place + 1 :]
        if narrow := _narrowed(eased(problem, before + after), steps[place], trials):
            steps = [*before, narrow, *after]
    return tuple(steps) if trials.works(eased(problem, steps)) else ()


def _newcomers(problem: Problem, reasons: Sequence[Reason], trials: Trials) -> Step | None:
    """For the posts that are short, if that will do; else people who may serve any post."""
    short = tuple(cast("list[str]", reasons[0].facts.get("posts", [])))
    for posts in dict.fromkeys([short, ()]):
        if found := _newcomers_for(problem, posts, trials):
            return found
    return None


def _newcomers_for(problem: Problem, posts: tuple[str, ...], trials: Trials) -> Step | None:
    def step(amount: int) -> Step:
        return Step(code="add_people", amount=amount, posts=posts)

    places = sum(cut.before for cut in deepest_cuts(problem, problem.posts))
    amount = smallest(lambda n: trials.works(eased(problem, [step(n)])), places)
    return step(amount) if amount else None
