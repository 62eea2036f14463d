"""Pins and stated loads that cannot hold, whatever the others do."""

from collections.abc import Iterator
from itertools import islice

from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.supply import Group, Supply
from scheduling.solver.problem import LoadKind
from scheduling.solver.result import Reason
from scheduling.solver.rules import Limit, Rule

MOST_OF_A_KIND = 3


def clashes(supply: Supply) -> list[Reason]:
    found: list[Reason] = []
    for kind in (_pins_against_rules, _pins_beyond_demand, _loads_that_do_not_fit, _load_totals):
        found += islice(kind(supply), MOST_OF_A_KIND)
    return found


def _pins_against_rules(supply: Supply) -> Iterator[Reason]:
    for group in supply.groups:
        broken = [limit for limit, slack in group.allowances if slack < 0]
        if broken:
            days = {day for day, _ in broken[0].among(group.fixed)}
            yield reason(
                "pin_clash",
                people=group.people,
                dates=[day.isoformat() for day in sorted(days)],
                rules=[broken[0].cause],
            )


def _pins_beyond_demand(supply: Supply) -> Iterator[Reason]:
    for (day, post), pinned in sorted(supply.fixed.items()):
        needed = supply.need[day, post]
        if pinned > needed:
            yield reason(
                "too_many_pins", dates=[day.isoformat()], posts=[post], pinned=pinned, needed=needed
            )


def _loads_that_do_not_fit(supply: Supply) -> Iterator[Reason]:
    for group in supply.groups:
        for kind, load in _least_loads(supply, group).items():
            fit = _most_that_fit(supply, group, load)
            if fit < load.least:
                yield reason(
                    "load_does_not_fit",
                    people=group.people,
                    kind=kind,
                    load=load.least,
                    capacity=fit,
                )
                break


def _least_loads(supply: Supply, group: Group) -> dict[str, Limit]:
    """The stated loads that ask for something, and under "all" duties and on-call together."""
    loads: dict[str, Limit] = {}
    for kind in supply.book.load_cells:
        if stated := _stated(group, kind):
            loads[kind] = stated
    if "duty" in loads and "on_call" in loads:
        least = loads["duty"].least + loads["on_call"].least
        loads["all"] = loads["duty"]._replace(cells=supply.book.cells(), least=least)
    return {kind: load for kind, load in loads.items() if load.least}


def _most_that_fit(supply: Supply, group: Group, load: Limit) -> int:
    capacity = supply.capacity(group, ignoring=[Rule.LOAD])
    fit = len(load.cells & group.fixed)
    for posts, days in supply.shape(load.cells):
        fit += supply.most_at(capacity, posts, days)
    return fit


def _load_totals(supply: Supply) -> Iterator[Reason]:
    for kind, cells in supply.book.load_cells.items():
        needed = sum(supply.need[cell] for cell in cells)
        least, most, stated_for = 0, 0, 0
        for group in supply.groups:
            if load := _stated(group, kind):
                people = len(group.people)
                least += people * load.least
                most += people * max(load.most, len(load.cells & group.fixed))
                stated_for += people
        all_stated = stated_for > 0 and stated_for == len(supply.problem.people)
        if least > needed:
            yield reason("loads_too_high", kind=kind, load=least, needed=needed)
        elif all_stated and most < needed:
            yield reason("loads_too_low", kind=kind, load=most, needed=needed)


def _stated(group: Group, kind: LoadKind) -> Limit | None:
    return next((limit for limit, _ in group.allowances if limit.kind == kind), None)
