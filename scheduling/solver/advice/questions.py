"""A soldier's question about a wish that was not granted, and the answer."""

from datetime import date
from typing import Literal

from scheduling.solver.check import Violation
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Kind, Load
from scheduling.solver.rules import Cell


class Question(Frozen):
    """`kind` is set where duty and on-call wishes are kept apart.

    `roster`, `loads` and `breaches` are what the month's own solve gave.
    """

    person: str
    date: date
    wanted: bool
    kind: Kind | None = None
    roster: dict[str, list[Cell]]
    loads: dict[str, Load]
    breaches: tuple[Violation, ...] = ()


class Answer(Frozen):
    """Nothing here is about any one other person. Points are weighted wishes."""

    code: Literal[
        "not_counted",
        "no_place",
        "pinned",
        "own_rule",
        "own_wish",
        "impossible",
        "exception",
        "cost",
        "own_cost",
        "tie",
        "better",
        "unproven",
    ]
    violation: Violation | None = None
    oversubscribed: bool = False
    others_lose: int = 0
    own_gain: int = 0
    weight: int = 0
