"""Judging a roster, or one person's part of it, against the rules."""

from collections import Counter
from collections.abc import Iterable, Iterator
from datetime import date

from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Problem
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook

__all__ = ["Checker", "Rule", "Violation", "violations"]


class Violation(Frozen):
    """`count` assignments where `least` to `most` are allowed.

    `dates` are the days that take part, here and elsewhere, or the day of a missing pin or of
    unmet demand. `post` is set for demand, pins and forbidden cells; `kind` for loads.
    """

    rule: Rule
    person: str | None = None
    dates: tuple[date, ...] = ()
    post: str | None = None
    least: int = 0
    most: int = 0
    count: int = 0
    kind: str | None = None


class Checker:
    """Reports breakable rules too. Derived loads are targets, not rules, and are not judged."""

    def __init__(self, problem: Problem) -> None:
        self._book = Rulebook(problem)
        self._people = {person.id: person for person in problem.people}

    def person(self, person_id: str, cells: Iterable[Cell]) -> list[Violation]:
        """What is wrong if these are all of the person's cells in the period."""
        person, served = self._people[person_id], list(cells)
        facts = self._book.facts(person)
        found: list[Violation] = []
        for limit in (*self._book.common, *self._book.personal(person)):
            if not limit.least and limit.cells.isdisjoint(served):
                continue
            used, settled = limit.among(served), limit.among(facts)
            if not limit.least <= len(used) <= max(limit.most, len(settled)):
                found += self._describe(person_id, limit, used, settled)
        # Overlapping limits see the same clash more than once.
        return list(dict.fromkeys(found))

    def roster(self, assignments: Iterable[Assignment]) -> list[Violation]:
        """Everything that is wrong with a whole roster, demand first."""
        cells: dict[str, list[Cell]] = {person_id: [] for person_id in self._people}
        cover: Counter[Cell] = Counter()
        for assignment in assignments:
            cells[assignment.person].append((assignment.date, assignment.post))
            cover[assignment.date, assignment.post] += 1
        found = list(self._demand(cover))
        for person_id, own in cells.items():
            found += self.person(person_id, own)
        return found

    def _describe(
        self, person_id: str, limit: Limit, used: list[Cell], facts: list[Cell]
    ) -> Iterator[Violation]:
        whole = Violation(
            rule=limit.rule,
            person=person_id,
            dates=_dates(used, limit.elsewhere),
            least=limit.least,
            most=max(limit.most, len(facts)),
            count=len(used),
            kind=limit.kind,
        )
        if limit.rule is Rule.PIN and limit.least:
            [(day, post)] = limit.cells
            yield whole.model_copy(update={"dates": whole.dates or (day,), "post": post})
        elif limit.rule is Rule.PIN or self._book.declared[limit.cause].forbids:
            yield from _by_post(whole, [cell for cell in used if cell not in facts])
        else:
            yield whole

    def _demand(self, cover: Counter[Cell]) -> Iterator[Violation]:
        book = self._book
        facts = Counter(cell for person in self._people.values() for cell in book.facts(person))
        for day in sorted(book.days):
            for post in book.post:
                count = cover[day, post]
                need = max(book.demand(day, post), facts[day, post])
                if count != need and (day, post) not in book.frozen:
                    yield Violation(
                        rule=Rule.DEMAND,
                        dates=(day,),
                        post=post,
                        least=need,
                        most=need,
                        count=count,
                    )


def _by_post(whole: Violation, forbidden: list[Cell]) -> Iterator[Violation]:
    for post in sorted({post for _, post in forbidden}):
        there = [cell for cell in forbidden if cell[1] == post]
        own = {"dates": _dates(there), "post": post, "most": 0, "count": len(there)}
        yield whole.model_copy(update=own)


def _dates(cells: Iterable[Cell], elsewhere: Iterable[date] = ()) -> tuple[date, ...]:
    return tuple(sorted([*(day for day, _ in cells), *elsewhere]))


def violations(problem: Problem, assignments: Iterable[Assignment]) -> list[Violation]:
    """Everything that is wrong with a whole roster, demand included."""
    return Checker(problem).roster(assignments)
