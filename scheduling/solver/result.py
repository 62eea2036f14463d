"""The answer to a problem."""

from collections.abc import Iterable
from datetime import date
from enum import StrEnum

from pydantic import JsonValue

from scheduling.solver.check import Violation
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Load, Rule
from scheduling.solver.stats import Stats


class Status(StrEnum):
    OPTIMAL = "optimal"
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"
    TIMEOUT = "timeout"


class Reason(Frozen):
    """Why there is no roster: a code and its facts for translation, and an English message."""

    code: str
    facts: dict[str, JsonValue] = {}
    message: str


class Vacancy(Frozen):
    """Places at a post on a day that nobody could take."""

    date: date
    post: str
    places: int


def vacancies(faults: Iterable[Violation]) -> tuple[Vacancy, ...]:
    """The unmet demand among the checker's findings on a roster."""
    found = []
    for fault in faults:
        if fault.rule is Rule.DEMAND and fault.post and fault.count < fault.least:
            places = fault.least - fault.count
            found.append(Vacancy(date=fault.dates[0], post=fault.post, places=places))
    return tuple(found)


class Result(Frozen):
    """`objective`, `bound` and `stats` are None when there is no roster. The queue has no bound.

    `gives_way_least` is False if the search was stopped before it proved that no roster has less
    of what `widened`, `breaches` and `unfilled` list. `looked_ahead` is how many days after the
    period the roster is known to leave coverable, if the problem asks for any.
    """

    status: Status
    objective: int | None = None
    bound: int | None = None
    seconds: float = 0.0
    stats: Stats | None = None
    assignments: tuple[Assignment, ...] = ()
    loads: dict[str, Load] = {}
    widened: tuple[str, ...] = ()
    breaches: tuple[Violation, ...] = ()
    unfilled: tuple[Vacancy, ...] = ()
    looked_ahead: int | None = None
    gives_way_least: bool = True
    reasons: tuple[Reason, ...] = ()

    @property
    def has_roster(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)
