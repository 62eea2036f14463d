"""The answer to a problem."""

from enum import StrEnum

from pydantic import JsonValue

from scheduling.solver.check import Violation
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Load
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


class Result(Frozen):
    """`objective`, `bound` and `stats` are None when there is no roster."""

    status: Status
    objective: int | None = None
    bound: int | None = None
    seconds: float = 0.0
    stats: Stats | None = None
    assignments: tuple[Assignment, ...] = ()
    loads: dict[str, Load] = {}
    widened: tuple[str, ...] = ()
    breaches: tuple[Violation, ...] = ()
    reasons: tuple[Reason, ...] = ()

    @property
    def has_roster(self) -> bool:
        return self.status in (Status.OPTIMAL, Status.FEASIBLE)
