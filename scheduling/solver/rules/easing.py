"""The ways to ease an impossible problem. A remedy is a step of one or more of them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from enum import IntEnum, auto

from scheduling.solver.edits import clearing_rules, defaults_of, with_people, with_rules
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Problem
from scheduling.solver.words import gettext_noop


class Cut(Frozen):
    date: date
    post: str
    before: int
    after: int


class Step(Frozen):
    """`amount` is the new rest, the new extra load, or how many people to add for `posts`."""

    code: str
    amount: int = 0
    pins: tuple[Assignment, ...] = ()
    people: tuple[str, ...] = ()
    posts: tuple[str, ...] = ()
    cuts: tuple[Cut, ...] = ()
    # The drafts that are to be solved after this roster.
    sources: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """How many things the step is about, for the plural of its sentence."""
        places = sum(cut.before - cut.after for cut in self.cuts)
        return places or len(self.pins) or len(self.people) or self.amount


class Harshness(IntEnum):
    """Remedies are offered in this order."""

    ORDER_OF_ROSTERS = auto()
    PINS = auto()
    ARRANGEMENT = auto()
    EXCEPTION = auto()
    NO_ON_CALL = auto()
    LESS_REST = auto()
    LESS_DEMAND = auto()
    MORE_PEOPLE = auto()


@dataclass(frozen=True, kw_only=True)
class Easing:
    code: str
    harshness: Harshness
    # The steps that would change a problem, each going further than the one before. The search
    # takes the first that works, then spares what it can of that step's pins, people and sources.
    steps: Callable[[Problem], Sequence[Step]]
    take: Callable[[Problem, Step], Problem]
    # One sentence, or its singular and plural. It may use %(count)s, %(amount)s and %(scale)s.
    sentence: str | tuple[str, str]
    # Shown under the sentence of a step that lists nothing.
    detail: str = ""
    # The site cannot apply it, and shows it with no button.
    by_hand: bool = False


def breaking(code: str, sentence: str) -> Easing:
    """Let the rule with this code be broken, where there is no other way."""

    def steps(problem: Problem) -> list[Step]:
        return [] if code in problem.rules.breakable else [Step(code=code)]

    def take(problem: Problem, step: Step) -> Problem:
        return with_rules(problem, breakable=(*problem.rules.breakable, code))

    detail = gettext_noop(
        "As few exceptions as possible, juniors first. You see each before publishing."
    )
    return Easing(
        code=code,
        harshness=Harshness.EXCEPTION,
        steps=steps,
        take=take,
        sentence=sentence,
        detail=detail,
    )


def dropping(code: str, field: str, sentence: str) -> Easing:
    """Put a field of `Rules` back to its default."""
    cleared = clearing_rules(field)
    return Easing(
        code=code,
        harshness=Harshness.EXCEPTION,
        steps=lambda problem: [Step(code=code)],
        take=lambda problem, step: cleared(problem),
        sentence=sentence,
    )


def lifting(code: str, field: str, sentence: str | tuple[str, str]) -> Easing:
    """Put a field of `Person` back to its default, for as few people as will do."""

    def steps(problem: Problem) -> list[Step]:
        bound = []
        for person in problem.people:
            if getattr(person, field) != defaults_of(person, field)[field]:
                bound.append(person.id)
        return [Step(code=code, people=tuple(bound))] if bound else []

    def take(problem: Problem, step: Step) -> Problem:
        freed = set(step.people)
        return with_people(problem, lambda one: defaults_of(one, field) if one.id in freed else {})

    return Easing(
        code=code,
        harshness=Harshness.ARRANGEMENT,
        steps=steps,
        take=take,
        sentence=sentence,
        by_hand=True,
    )
