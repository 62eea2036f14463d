"""How well a roster meets the wishes: the paper's four measures, plain and weighted."""

from collections.abc import Iterable
from typing import NamedTuple

from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Person, Problem
from scheduling.solver.rules import Cell, cells_by_person
from scheduling.solver.rules.grid import Grid


class Outcome(NamedTuple):
    """One person's marks, and how many of them the roster hit."""

    wanted: int
    wanted_met: int
    unwanted: int
    unwanted_given: int
    weight: int

    @property
    def score(self) -> int:
        """The person's part of the objective."""
        return self.weight * (self.wanted_met - self.unwanted_given)


class Stats(Frozen):
    wanted_missed: int
    unwanted_given: int
    wanted_met_percent: float
    unwanted_avoided_percent: float
    weighted_wanted_missed: int
    weighted_unwanted_given: int
    weighted_wanted_met_percent: float
    weighted_unwanted_avoided_percent: float
    people_disturbed: int | None = None
    new_assignments: int | None = None


def outcome(person: Person, cells: set[Cell]) -> Outcome:
    served = {*cells, *((day, None) for day, _ in cells)}
    wanted = {(mark.date, mark.post) for mark in person.wanted}
    unwanted = {(mark.date, mark.post) for mark in person.unwanted}
    met, given = len(wanted & served), len(unwanted & served)
    return Outcome(len(wanted), met, len(unwanted), given, person.weight)


def outcomes(problem: Problem, assignments: Iterable[Assignment]) -> dict[str, Outcome]:
    cells = cells_by_person(assignments)
    return {person.id: outcome(person, cells[person.id]) for person in problem.people}


def objective_of(problem: Problem, assignments: Iterable[Assignment]) -> int:
    return sum(each.score for each in outcomes(problem, assignments).values())


def summarise(outcomes: Iterable[Outcome]) -> Stats:
    """The measures of any group of people."""
    group = list(outcomes)
    missed = sum(one.wanted - one.wanted_met for one in group)
    given = sum(one.unwanted_given for one in group)
    weighted_missed = sum(one.weight * (one.wanted - one.wanted_met) for one in group)
    weighted_given = sum(one.weight * one.unwanted_given for one in group)
    return Stats(
        wanted_missed=missed,
        unwanted_given=given,
        wanted_met_percent=_percent_right(missed, sum(one.wanted for one in group)),
        unwanted_avoided_percent=_percent_right(given, sum(one.unwanted for one in group)),
        weighted_wanted_missed=weighted_missed,
        weighted_unwanted_given=weighted_given,
        weighted_wanted_met_percent=_percent_right(
            weighted_missed, sum(one.weight * one.wanted for one in group)
        ),
        weighted_unwanted_avoided_percent=_percent_right(
            weighted_given, sum(one.weight * one.unwanted for one in group)
        ),
    )


def measure(problem: Problem, assignments: Iterable[Assignment]) -> Stats:
    roster = list(assignments)
    stats = summarise(outcomes(problem, roster).values())
    if problem.repair is None:
        return stats
    grid, after = Grid(problem), cells_by_person(roster)
    changed = [person for person in problem.people if after[person.id] != grid.published[person.id]]
    counts = {
        "people_disturbed": sum(not grid.is_displaced(person) for person in changed),
        "new_assignments": sum(len(after[one.id] - grid.published[one.id]) for one in changed),
    }
    return stats.model_copy(update=counts)


def _percent_right(errors: int, marks: int) -> float:
    return round(100 * (marks - errors) / marks, 2) if marks else 100.0
