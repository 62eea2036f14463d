"""Judging a roster, or one person's part of it, against the rules."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from itertools import combinations

from scheduling.solver.fields import Duration, Frozen
from scheduling.solver.problem import Assignment, Person, Problem
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook
from scheduling.solver.rules.elsewhere import interval_of
from scheduling.solver.rules.intervals import HOUR, Interval

__all__ = ["Checker", "Rule", "Violation", "violations"]


class Violation(Frozen):
    """`count` assignments where `least` to `most` are allowed.

    `dates` are the days that take part, here and elsewhere, or the day of a missing pin or of
    unmet demand. `post` is set for demand, pins and forbidden cells; `kind` for loads.

    A short rest is always between two duties. It gives the `rest_hours` that the earlier one
    earned, and the `rested_hours` from its end to the next start, which are negative in an overlap
    and unknown beside an adjacent day. `source` is the label of an other duty that takes part.
    """

    rule: Rule
    person: str | None = None
    dates: tuple[date, ...] = ()
    post: str | None = None
    least: int = 0
    most: int = 0
    count: int = 0
    kind: str | None = None
    rest_hours: Duration | None = None
    rested_hours: Duration | None = None
    source: str | None = None


class Checker:
    """Reports breakable rules too. Derived loads are targets, not rules, and are not judged."""

    def __init__(self, problem: Problem, book: Rulebook | None = None) -> None:
        """A caller that has the problem's rulebook saves the work of making it again."""
        self._book = book or Rulebook(problem)
        self._people = {person.id: person for person in problem.people}

    def person(self, person_id: str, cells: Iterable[Cell]) -> list[Violation]:
        """What is wrong if these are all of the person's cells in the period."""
        person, served = self._people[person_id], list(cells)
        facts = self._book.facts(person)
        found: list[Violation] = []
        shortened: defaultdict[Interval | date, list[Violation]] = defaultdict(list)
        for limit in self._limits(person):
            if not limit.least and limit.cells.isdisjoint(served):
                continue
            used = limit.among(served)
            if limit.least <= len(used) <= limit.most:
                continue
            settled = limit.among(facts)
            if not limit.least <= len(used) <= max(limit.most, len(settled)):
                faults = shortened[limit.rest_of] if limit.rest_of else found
                faults += self._describe(person_id, limit, used, settled)
        # Overlapping limits see the same clash more than once.
        return [*dict.fromkeys(found), *_each_rest_once(shortened.values(), found)]

    def obstacles(self, person_id: str, held: Iterable[Cell], cell: Cell) -> tuple[Violation, ...]:
        """The limits that one more cell would take the person beyond, were it not frozen."""
        found = []
        for fault in self.person(person_id, [*held, cell]):
            is_about_cell = cell[0] in fault.dates and fault.post in (None, cell[1])
            if is_about_cell and fault.count > fault.most and fault.rule is not Rule.PIN:
                found.append(fault)
        return tuple(found)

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

    def _limits(self, person: Person) -> list[Limit]:
        """A cap that other duties have used up in part stands in for the whole cap."""
        personal = self._book.personal(person)
        replaced = {(limit.rule, limit.cells) for limit in personal if limit.spent}
        common = [limit for limit in self._book.common if (limit.rule, limit.cells) not in replaced]
        return [*common, *personal]

    def _describe(
        self, person_id: str, limit: Limit, used: list[Cell], facts: list[Cell]
    ) -> Iterator[Violation]:
        whole = Violation(
            rule=limit.rule,
            person=person_id,
            dates=_dates(used, limit.elsewhere),
            least=limit.least,
            most=max(limit.most, len(facts)) + limit.spent,
            count=len(used) + limit.spent,
            kind=limit.kind,
        )
        if limit.rule in (Rule.REST, Rule.SHORT_REST):
            for fault in self._short_rests(person_id, limit, used, facts):
                yield fault.model_copy(update={"rule": limit.rule})
        elif limit.rule is Rule.PIN and limit.least:
            [(day, post)] = limit.cells
            yield whole.model_copy(update={"dates": whole.dates or (day,), "post": post})
        elif limit.rule is Rule.PIN or self._book.declared[limit.cause].forbids:
            yield from _by_post(whole, [cell for cell in used if cell not in facts])
        else:
            yield whole

    def _short_rests(
        self, person_id: str, limit: Limit, used: list[Cell], facts: list[Cell]
    ) -> Iterator[Violation]:
        if limit.elsewhere:
            for cell in used:
                if cell not in facts:
                    yield self._short_rest_beside(person_id, cell, limit)
            return
        for one, other in combinations(used, 2):
            if one == other or one not in facts or other not in facts:
                yield _short_rest(person_id, self._book.interval[one], self._book.interval[other])

    def _short_rest_beside(self, person_id: str, cell: Cell, limit: Limit) -> Violation:
        """Of the two duties only one is this roster's, and it is one too many."""
        if duty := limit.other_duty:
            fault = _short_rest(person_id, self._book.interval[cell], interval_of(duty))
            return fault.model_copy(update={"most": 0, "count": 1, "source": duty.source})
        return Violation(
            rule=Rule.REST,
            person=person_id,
            dates=_dates([cell], limit.elsewhere),
            count=1,
            rest_hours=24 * self._book.problem.rules.rest_days,
        )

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


def _each_rest_once(
    shortened: Iterable[list[Violation]], others: list[Violation]
) -> Iterator[Violation]:
    """A rest is shortened by the next duty alone, and is not also shortened if it is too short."""
    too_short = {fault.dates[0] for fault in others if fault.rule is Rule.REST}
    for faults in shortened:
        first = min(faults, key=lambda fault: fault.dates)
        if first.dates[0] not in too_short:
            yield first


def _short_rest(person_id: str, one: Interval, other: Interval) -> Violation:
    earlier, later = sorted([one, other])
    return Violation(
        rule=Rule.REST,
        person=person_id,
        dates=(earlier.start.date(), later.start.date()),
        most=1,
        count=2,
        rest_hours=earlier.rest_hours,
        rested_hours=(later.start - earlier.end) / HOUR,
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
