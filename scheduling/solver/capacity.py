"""How large a derived load one person's limits leave room for."""

from collections import defaultdict
from functools import cache

from scheduling.solver.problem import LoadKind, Person
from scheduling.solver.rules import Cell, Limit, Rule, Rulebook

_RESTS = (Rule.REST, Rule.SHORT_REST)


class LoadCapacity:
    """Counts the cells of one kind that a person can serve, soonest rested first.

    The earliest days are not the best under the weekend rules, so those count for colours only.
    """

    def __init__(self, book: Rulebook, kind: LoadKind) -> None:
        self._book = book
        self._cells = sorted(
            book.load_cells[kind], key=lambda cell: (book.interval[cell].free_at, cell)
        )
        self._common = list(book.common)
        if kind in ("duty", "on_call"):
            self._common = [limit for limit in book.common if limit.rule in _RESTS]
        self._common_at: defaultdict[Cell, list[Limit]] = defaultdict(list)
        for limit in self._common:
            for cell in limit.cells:
                self._common_at[cell].append(limit)
        self._count_once = cache(self._count)

    def of(self, person: Person) -> int:
        own = []
        for limit in self._book.firm(self._book.personal(person)):
            # Where duties elsewhere are in the way, the load is widened and the answer says so.
            if limit.rule not in (Rule.PIN, Rule.LOAD) and not limit.elsewhere:
                own.append(limit)
        own += [limit for limit in self._book.personal(person) if limit.rule is Rule.COLOUR_APART]
        return self._count_once(tuple(own))

    def _count(self, personal: tuple[Limit, ...]) -> int:
        spent = [limit for limit in (*self._common, *personal) if not limit.most]
        closed = set(self._book.union(spent))
        taken: set[Cell] = set()
        for cell in self._cells:
            if cell in closed:
                continue
            taken.add(cell)
            for limit in (*self._common_at[cell], *personal):
                if cell in limit.cells and len(limit.cells & taken) >= limit.most:
                    closed |= limit.cells
        return len(taken)
