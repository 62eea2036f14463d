"""The smallest changes that give an impossible month a roster. A solve has verified each."""

from collections.abc import Iterator, Sequence
from typing import cast

from scheduling.solver.advice.cuts import least_cuts
from scheduling.solver.advice.reasons import find_reasons
from scheduling.solver.advice.steps import (
    DEMAND_EASINGS,
    LOWER_DEMAND,
    Diagnosis,
    Remedy,
    deepest_cuts,
    eased,
    easing_of,
)
from scheduling.solver.advice.trials import Trials, needed, smallest
from scheduling.solver.edits import with_rules, without_wishes
from scheduling.solver.params import Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason
from scheduling.solver.rules import Rulebook
from scheduling.solver.rules.easing import Step


def diagnose(problem: Problem, params: Params) -> Diagnosis:
    """Whether a roster exists; if not, why, and the remedies from the mildest on."""
    problem, trials = without_wishes(problem), Trials(params, share=1 / 6)
    possible = trials.exists(problem)
    if possible is not False:
        strict = with_rules(problem, breakable=(), least_rest_hours=None)
        may_break = possible is True and strict != problem
        exceptions = may_break and trials.exists(strict) is False
        return Diagnosis(possible=possible, needs_exceptions=exceptions)
    reasons = find_reasons(problem, params)
    remedies = tuple(_remedies(problem, reasons, trials))
    return Diagnosis(
        possible=False, reasons=reasons, remedies=remedies, complete=not trials.timeouts
    )


def _remedies(problem: Problem, reasons: Sequence[Reason], trials: Trials) -> Iterator[Remedy]:
    widest = _widest_steps(problem)
    singles = []
    for done, step in enumerate(widest):
        trials.report(done, len(widest) + 2)
        if single := _narrowed(problem, step, trials):
            singles.append(single)
    trials.report(len(widest), len(widest) + 2)
    keeps_demand = any(step.code != LOWER_DEMAND.code for step in singles)
    if not keeps_demand and len(combination := _combination(problem, widest, trials)) > 1:
        yield combination
    yield from ((step,) for step in singles)
    trials.report(len(widest) + 1, len(widest) + 2)
    if newcomers := _newcomers(problem, reasons, trials):
        yield (newcomers,)


def _widest_steps(problem: Problem) -> list[Step]:
    """Each step that would change something, taken as far as it goes, from the mildest on."""
    book, easings = Rulebook(problem), list(DEMAND_EASINGS)
    for rule in book.declared.values():
        if rule.remedies and book.binds(rule.code) and rule.without(problem) != problem:
            easings += rule.remedies
    widest = []
    for easing in sorted(easings, key=lambda easing: easing.harshness):
        if steps := easing.steps(problem):
            widest.append(steps[-1])
    return widest


def _narrowed(problem: Problem, widest: Step, trials: Trials) -> Step | None:
    """The least of this step that gives a roster, if any of it does."""

    def works(step: Step, **changes: object) -> bool:
        return trials.works(eased(problem, [step.model_copy(update=changes)]))

    if widest.code == LOWER_DEMAND.code:
        cuts = least_cuts(problem, trials)
        return Step(code=widest.code, cuts=cuts) if cuts and works(widest, cuts=cuts) else None
    steps = easing_of(widest).steps(problem)
    number = smallest(lambda number: works(steps[number - 1]), len(steps))
    if number is None:
        return None
    step = steps[number - 1]
    pins = needed(step.pins, lambda pins: works(step, pins=pins))
    people = needed(step.people, lambda people: works(step, people=people))
    sources = needed(step.sources, lambda sources: works(step, sources=sources))
    return step.model_copy(update={"pins": pins, "people": people, "sources": sources})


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
