"""The limits of one problem."""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache, cached_property

from scheduling.solver.problem import Person, Problem
from scheduling.solver.rules.catalogue import declarations
from scheduling.solver.rules.grid import Grid
from scheduling.solver.rules.limits import Cell, Limit


class Rulebook(Grid):
    """`common` limits bind everyone. `breakable` holds the codes of the rules that may give way."""

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.declared = {declaration.code: declaration for declaration in declarations()}
        self.breakable: set[str] = set()
        common: list[Limit] = []
        for declaration in self.declared.values():
            common += declaration.common(self)
            if declaration.gives_way or declaration.family.code in problem.rules.breakable:
                self.breakable.add(declaration.code)
        self.common = self._in_force(common)
        self._personal: dict[str, tuple[Limit, ...]] = {}
        self._shared_union = cache(_union)

    def personal(self, person: Person) -> tuple[Limit, ...]:
        """The limits that bind one of the problem's people."""
        if person.id not in self._personal:
            limits: list[Limit] = []
            for declaration in self.declared.values():
                limits += declaration.personal(self, person)
            self._personal[person.id] = self._in_force(limits)
        return self._personal[person.id]

    @cached_property
    def common_at(self) -> defaultdict[Cell, list[Limit]]:
        """The common limits that count each cell."""
        limits = defaultdict(list)
        for limit in self.common:
            for cell in limit.cells:
                limits[cell].append(limit)
        return limits

    def has_room(self, person: Person, held: set[Cell], cell: Cell) -> bool:
        """Whether the person can add the cell to those that they hold, and exceed no limit."""
        for limit in (*self.common_at[cell], *self.personal(person)):
            if cell in limit.cells and len(limit.cells & held) >= limit.most:
                return False
        return True

    def binds(self, code: str) -> bool:
        """Whether the problem's method keeps this rule."""
        return self.problem.method != "queue" or self.declared[code].binds_queue

    def firm(self, limits: Iterable[Limit]) -> list[Limit]:
        """Those of the limits that never give way."""
        return [limit for limit in limits if limit.rule not in self.breakable]

    def forbidden(self, person: Person) -> frozenset[Cell]:
        """The cells that the person may not serve, whatever else they serve here or elsewhere."""
        limits = self.firm(self.personal(person))
        return self.union(limit for limit in limits if self.declared[limit.cause].forbids)

    def not_owed(self, person: Person) -> list[Limit]:
        """The limits whose cells count for nothing in the person's share of the work."""
        return [limit for limit in self.personal(person) if self.declared[limit.cause].lowers_share]

    def union(self, limits: Iterable[Limit]) -> frozenset[Cell]:
        """The cells of all these limits. People with the same limits share one set."""
        return self._shared_union(tuple(limit.cells for limit in limits))

    def _in_force(self, limits: Iterable[Limit]) -> tuple[Limit, ...]:
        return tuple(limit for limit in limits if self.binds(limit.rule))


def _union(sets: tuple[frozenset[Cell], ...]) -> frozenset[Cell]:
    return sets[0] if len(sets) == 1 else frozenset[Cell]().union(*sets)
