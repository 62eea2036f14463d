"""The limits of one problem."""

from collections.abc import Iterable
from functools import cache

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
            if declaration.family.code in problem.rules.breakable:
                self.breakable.add(declaration.code)
        self.common = tuple(common)
        self._personal: dict[str, tuple[Limit, ...]] = {}
        self._shared_union = cache(_union)

    def personal(self, person: Person) -> tuple[Limit, ...]:
        """The limits that bind one of the problem's people."""
        if person.id not in self._personal:
            limits: list[Limit] = []
            for declaration in self.declared.values():
                limits += declaration.personal(self, person)
            self._personal[person.id] = tuple(limits)
        return self._personal[person.id]

    def firm(self, limits: Iterable[Limit]) -> list[Limit]:
        """Those of the limits that never give way."""
        return [limit for limit in limits if limit.rule not in self.breakable]

    def forbidden(self, person: Person) -> frozenset[Cell]:
        """The cells that the person may not serve, whatever else they serve here or elsewhere."""
        limits = self.firm(self.personal(person))
        return self.union(limit for limit in limits if self.declared[limit.cause].forbids)

    def not_owed(self, person: Person) -> frozenset[Cell]:
        """The forbidden cells that count for nothing in the person's share of the work."""
        limits = self.personal(person)
        return self.union(limit for limit in limits if self.declared[limit.cause].lowers_share)

    def union(self, limits: Iterable[Limit]) -> frozenset[Cell]:
        """The cells of all these limits. People with the same limits share one set."""
        return self._shared_union(tuple(limit.cells for limit in limits))


def _union(sets: tuple[frozenset[Cell], ...]) -> frozenset[Cell]:
    return sets[0] if len(sets) == 1 else frozenset[Cell]().union(*sets)
