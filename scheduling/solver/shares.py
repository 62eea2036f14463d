"""Each person's fair share of the work, as a fraction."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import cache
from operator import add, mul
from typing import Literal

from scheduling.solver.edits import clearing_people
from scheduling.solver.problem import LoadKind, Person, Problem
from scheduling.solver.rules import Cell, Rule, Rulebook
from scheduling.solver.sharing import Split, divide

# The least and most of a stated load, or of its part in one colour.
Range = tuple[float, float]


def shares_by_kind(problem: Problem) -> dict[str, dict[LoadKind, float]]:
    """Each person's share of each kind of load, for the days they owe, whatever their balance."""
    shares = Work(Rulebook(problem)).shares()
    return {
        person.id: {kind: amounts[place] for kind, amounts in shares.items()}
        for place, person in enumerate(problem.people)
    }


def shares_in_repair(book: Rulebook) -> dict[LoadKind, list[float]]:
    """A repair's stated loads are the published ones, which say nothing of what is fair."""
    return Work(Rulebook(clearing_people("load")(book.problem))).shares()


class Work:
    """The demand of each kind, and who can take it. Lists go by place in the list of people."""

    def __init__(self, book: Rulebook) -> None:
        self._book = book
        self._people = book.problem.people
        self._red = book.load_cells.get("red", frozenset())
        self._black = book.load_cells["duty"] - self._red
        self._days_left = cache(self._count_days_left)
        self._posts_left = cache(self._find_posts_left)

    def shares(self) -> dict[LoadKind, list[float]]:
        cells = self._book.load_cells
        shares: dict[LoadKind, list[float]] = {}
        for kind in ("duty", "on_call"):
            shares[kind] = self._share_out(
                cells[kind], self._days_owed(cells[kind]), self._stated(kind)
            )
        if any(map(self.only_colour, self._people)):
            shares["duty"], shares["red"] = self._by_colour()
        for kind in cells.keys() - shares.keys():
            # A colour follows the whole load, so that a lighter one is lighter on its days too.
            whole = "on_call" if kind == "red_on_call" else "duty"
            part = _fractions(self._days_owed(cells[kind]), self._days_owed(cells[whole]))
            exposure = list(map(mul, shares[whole], part))
            shares[kind] = self._share_out(cells[kind], exposure, self._stated(kind))
        return shares

    def only_colour(self, person: Person) -> Literal["black", "red"] | None:
        """The colour on which alone a person takes part. An absence never makes it so."""
        if not self._red or not self._black:
            return None
        book = self._book
        closed = book.union(
            limit for limit in book.not_owed(person) if limit.rule is not Rule.ABSENCE
        )
        has_red = self._days_left(self._red, closed)
        has_black = self._days_left(self._black, closed)
        if has_red and not has_black:
            return "red"
        if has_black and not has_red:
            return "black"
        return None

    def divide(self, kind: LoadKind, split: Split) -> list[float]:
        """Divide the demand of a kind by `split`, among those who can serve each post."""
        return self._divide(self._book.load_cells[kind], split)

    def _divide(self, cells: frozenset[Cell], split: Split) -> list[float]:
        book = self._book
        demand: Counter[str] = Counter()
        for day, post in cells:
            demand[post] += book.post[post].demand_for(day)
        eligible = [self._posts_left(cells, book.forbidden(person)) for person in self._people]
        return divide(demand, eligible, split)

    def _by_colour(self) -> tuple[list[float], list[float]]:
        """Duties and red days, with each colour shared among those who owe it."""
        black_days, red_days = self._days_owed(self._black), self._days_owed(self._red)
        unstated = [None] * len(self._people)
        black = self._share_out(self._black, black_days, unstated)
        red = self._share_out(self._red, red_days, unstated)
        # A stated load has the mix of colours that the person would have had without it.
        red_part = _fractions(red, list(map(add, black, red)))
        stated_black, stated_red = [], []
        for person, part in zip(self._people, red_part, strict=True):
            red_span = person.load.red or _scaled(person.load.duty, part)
            stated_red.append(red_span)
            stated_black.append(_less(person.load.duty, red_span))
        black = self._share_out(self._black, black_days, stated_black)
        red = self._share_out(self._red, red_days, stated_red)
        return list(map(add, black, red)), red

    def _share_out(
        self, cells: frozenset[Cell], weights: Sequence[float], stated: Sequence[Range | None]
    ) -> list[float]:
        shares = self._divide(cells, _in_proportion(weights, stated))
        for place, span in enumerate(stated):
            if span:
                shares[place] = max(shares[place], span[0])
        return shares

    def _stated(self, kind: LoadKind) -> list[Range | None]:
        return [person.load.of(kind) for person in self._people]

    def _days_owed(self, cells: frozenset[Cell]) -> list[int]:
        book = self._book
        return [self._days_left(cells, book.union(book.not_owed(one))) for one in self._people]

    @staticmethod
    def _count_days_left(cells: frozenset[Cell], closed: frozenset[Cell]) -> int:
        days: set[date] = {day for day, _ in cells - closed}
        return len(days)

    @staticmethod
    def _find_posts_left(cells: frozenset[Cell], closed: frozenset[Cell]) -> frozenset[str]:
        return frozenset(post for _, post in cells - closed)


def _in_proportion(weights: Sequence[float], stated: Sequence[Range | None]) -> Split:
    """Stated loads are taken off the work first, and the rest goes by weight."""

    def split(places: Sequence[int], total: int) -> list[float]:
        spans = [span for place in places if (span := stated[place])]
        least = sum(span[0] for span in spans)
        most = sum(span[1] for span in spans)
        # Stated ranges are filled to the top, unless together they exceed the work.
        filled = min(1.0, max(0, total - least) / (most - least or 1))
        weight = sum(weights[place] for place in places if not stated[place])
        rate = max(0, total - most) / weight if weight else 0.0
        amounts = []
        for place in places:
            if span := stated[place]:
                amounts.append(span[0] + filled * (span[1] - span[0]))
            else:
                amounts.append(rate * weights[place])
        return amounts

    return split


def _fractions(parts: Sequence[float], wholes: Sequence[float]) -> list[float]:
    return [part / whole if whole else 0.0 for part, whole in zip(parts, wholes, strict=True)]


def _scaled(span: Range | None, factor: float) -> Range | None:
    return None if span is None else (span[0] * factor, span[1] * factor)


def _less(span: Range | None, part: Range | None) -> Range | None:
    if span is None or part is None:
        return span
    least = max(0, span[0] - part[0])
    return least, max(least, span[1] - part[1])
