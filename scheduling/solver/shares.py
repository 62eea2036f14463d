"""Each person's fair share of the work, as a fraction."""

from collections import Counter
from collections.abc import Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from scheduling.solver.problem import LoadKind, Person, Problem
from scheduling.solver.rules import Cell, Rulebook
from scheduling.solver.sharing import Split, divide


class Share(NamedTuple):
    duty: float
    red: float
    on_call: float


def fair_shares(problem: Problem) -> dict[str, Share]:
    """Each person's share for the days that they owe, whatever their balance."""
    shares = Work(Rulebook(problem)).shares()
    red = shares.get("red", [0.0] * len(problem.people))
    return {
        person.id: Share(shares["duty"][place], red[place], shares["on_call"][place])
        for place, person in enumerate(problem.people)
    }


class Work:
    """The demand of each kind, and who can take it. Lists go by place in the list of people."""

    def __init__(self, book: Rulebook) -> None:
        self._book = book
        self._people = book.problem.people
        self._days_left = cache(self._count_days_left)
        self._posts_left = cache(self._find_posts_left)

    def shares(self) -> dict[LoadKind, list[float]]:
        owed = self._days_owed("duty")
        shares: dict[LoadKind, list[float]] = {
            "duty": self._share_out("duty", owed),
            "on_call": self._share_out("on_call", self._days_owed("on_call")),
        }
        if "red" in self._book.load_cells:
            # Red days follow duties, so that a lighter load is lighter on red days too.
            exposure = _parts(shares["duty"], self._days_owed("red"), owed)
            shares["red"] = self._share_out("red", exposure)
        return shares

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

    def _share_out(self, kind: LoadKind, weights: Sequence[float]) -> list[float]:
        stated = [person.load.of(kind) for person in self._people]
        shares = self.divide(kind, _in_proportion(weights, stated))
        for place, span in enumerate(stated):
            if span:
                shares[place] = max(shares[place], span[0])
        return shares

    def _days_owed(self, kind: LoadKind) -> list[int]:
        return [self._owed_by(person, self._book.load_cells[kind]) for person in self._people]

    def _owed_by(self, person: Person, cells: frozenset[Cell]) -> int:
        return self._days_left(cells, self._book.not_owed(person))

    @staticmethod
    def _count_days_left(cells: frozenset[Cell], closed: frozenset[Cell]) -> int:
        days: set[date] = {day for day, _ in cells - closed}
        return len(days)

    @staticmethod
    def _find_posts_left(cells: frozenset[Cell], closed: frozenset[Cell]) -> frozenset[str]:
        return frozenset(post for _, post in cells - closed)


def _in_proportion(weights: Sequence[float], stated: Sequence[tuple[int, int] | None]) -> Split:
    """Stated loads are taken off the work first, and the rest goes by weight."""

    def split(places: Sequence[int], total: int) -> list[float]:
        spans = [span for place in places if (span := stated[place])]
        least = sum(span[0] for span in spans)
        most = sum(span[1] for span in spans)
        # Stated ranges are filled to the top, unless together they exceed the work.
        filled = min(1.0, max(0, total - least) / max(1, most - least))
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


def _parts(
    amounts: Sequence[float], parts: Sequence[float], wholes: Sequence[float]
) -> list[float]:
    """Of each amount, the fraction that its part is of its whole."""
    return [
        amount * part / whole if whole else 0.0
        for amount, part, whole in zip(amounts, parts, wholes, strict=True)
    ]
