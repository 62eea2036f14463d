"""Judging a roster, or one person's part of it, against the rules."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from datetime import date

from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Assignment, Problem, Shift
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook, limits_by_day

__all__ = ["Checker", "Rule", "Violation", "violations"]


class Violation(Frozen):
    """`count` assignments where `least` to `most` are allowed.

    `dates` are the assigned and adjacent days that take part, or the day of a missing pin or of
    unmet demand. `post` is set for demand, eligibility and pins; `kind` for loads.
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
        self._common_on = limits_by_day(self._book.common)

    def person(self, person_id: str, shifts: Iterable[Shift]) -> list[Violation]:
        """What is wrong if these are all of the person's shifts in the period."""
        return self._judge(person_id, [(shift.date, shift.post) for shift in shifts])

    def roster(self, assignments: Iterable[Assignment]) -> list[Violation]:
        cells: dict[str, list[Cell]] = {person_id: [] for person_id in self._people}
        for assignment in assignments:
            cells[assignment.person].append((assignment.date, assignment.post))
        personal = [fault for name, own in cells.items() for fault in self._judge(name, own)]
        return [*self._demand(Counter(cell for own in cells.values() for cell in own)), *personal]

    def _judge(self, person_id: str, cells: Collection[Cell]) -> list[Violation]:
        person = self._people[person_id]
        found: list[Violation] = []
        for limit in (*self._common_at_risk(cells), *self._book.personal(person)):
            used = limit.among(cells)
            if not limit.least <= len(used) <= limit.most:
                facts = limit.among(self._book.facts(person))
                if not limit.least <= len(used) <= len(facts):
                    found += self._describe(person_id, limit, used, facts)
        # Overlapping windows see the same clash more than once.
        return list(dict.fromkeys(found))

    def _common_at_risk(self, cells: Iterable[Cell]) -> list[Limit]:
        common = self._book.common
        counts = [0] * len(common)
        for day, _ in cells:
            for index in self._common_on[day]:
                counts[index] += 1
        return [lim for lim, n in zip(common, counts, strict=True) if n > lim.most or lim.least]

    def _describe(
        self, person_id: str, limit: Limit, used: list[Cell], facts: list[Cell]
    ) -> Iterator[Violation]:
        def violation(cells: list[Cell], most: int, post: str | None = None) -> Violation:
            dates = tuple(sorted([*(day for day, _ in cells), *limit.adjacent]))
            return Violation(
                rule=limit.rule,
                person=person_id,
                dates=dates or (tuple(limit.days) if limit.rule is Rule.PIN else ()),
                post=post,
                least=limit.least,
                most=most,
                count=len(cells),
                kind=limit.kind,
            )

        if limit.rule is Rule.PIN and limit.least:
            yield violation(used, limit.most, *limit.posts)
        elif limit.rule in (Rule.ABSENCE, Rule.ELIGIBILITY, Rule.PIN):
            new = [cell for cell in used if cell not in facts]
            for post in sorted({post for _, post in new}):
                yield violation([cell for cell in new if cell[1] == post], limit.most, post)
        else:
            yield violation(used, max(limit.most, len(facts)))

    def _demand(self, cover: Counter[Cell]) -> Iterator[Violation]:
        book = self._book
        facts = Counter(cell for person in self._people.values() for cell in book.facts(person))
        for day in sorted(book.days - book.past):
            for post in book.problem.posts:
                count = cover[day, post.id]
                need = max(post.demand_for(day), facts[day, post.id])
                if count != need:
                    yield Violation(
                        rule=Rule.DEMAND,
                        dates=(day,),
                        post=post.id,
                        least=need,
                        most=need,
                        count=count,
                    )


def violations(problem: Problem, assignments: Iterable[Assignment]) -> list[Violation]:
    """Everything that is wrong with a whole roster, demand included."""
    return Checker(problem).roster(assignments)
