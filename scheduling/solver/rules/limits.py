"""What every rule comes down to: between so many and so many of these cells."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from scheduling.solver.problem import Assignment, LoadKind, OtherDuty, Rule
from scheduling.solver.rules.intervals import Interval

# A day and the id of a post. An assignment is a person in a cell.
Cell = tuple[date, str]


class Limit(NamedTuple):
    """A person serves between `least` and `most` of these cells.

    Where their facts alone exceed `most`, it rises to what they use.
    """

    rule: Rule
    cells: frozenset[Cell]
    least: int
    most: int
    # Which load it is.
    kind: LoadKind | None = None
    # If the limit stems from duties outside this roster: their code in a reason, and their days.
    origin: str = ""
    elsewhere: tuple[date, ...] = ()
    # The other duty whose rest this is, or how much of a cap the other duties have used up.
    other_duty: OtherDuty | None = None
    spent: int = 0
    # The duty, or the adjacent day, whose rest is short if this limit or another of it is exceeded.
    rest_of: Interval | date | None = None

    @property
    def cause(self) -> str:
        """The code of the declaration that gets the blame for this limit."""
        return self.origin or self.rule.value

    @property
    def days(self) -> frozenset[date]:
        return frozenset(day for day, _ in self.cells)

    def among(self, cells: Iterable[Cell]) -> list[Cell]:
        return [cell for cell in cells if cell in self.cells]


def cells_by_person(assignments: Iterable[Assignment]) -> defaultdict[str, set[Cell]]:
    cells: defaultdict[str, set[Cell]] = defaultdict(set)
    for assignment in assignments:
        cells[assignment.person].add((assignment.date, assignment.post))
    return cells
