"""Pins and stated loads that cannot hold, whatever the others do."""

from collections.abc import Iterator
from itertools import islice

from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.room import Group, Unit
from scheduling.solver.problem import LoadKind
from scheduling.solver.result import Reason
from scheduling.solver.rules import Limit, Rule

MOST_OF_A_KIND = 3


def clashes(unit: Unit) -> list[Reason]:
    kinds = (_pins_against_rules, _pins_beyond_demand, _loads_that_do_not_fit, _load_totals)
    return [found for kind in kinds for found in islice(kind(unit), MOST_OF_A_KIND)]


def _pins_against_rules(unit: Unit) -> Iterator[Reason]:
    for group in unit.groups:
        if broken := next((each for each in group.allowances if each.room < 0), None):
            days = {day for day, _ in broken.limit.among(group.fixed)}
            yield reason(
                "pin_clash",
                people=group.people,
                dates=[day.isoformat() for day in sorted(days)],
                rules=[broken.cause],
            )


def _pins_beyond_demand(unit: Unit) -> Iterator[Reason]:
    for (day, post), pinned in sorted(unit.fixed.items()):
        if pinned > (needed := unit.need[day, post]):
            yield reason(
                "too_many_pins", dates=[day.isoformat()], posts=[post], pinned=pinned, needed=needed
            )


def _loads_that_do_not_fit(unit: Unit) -> Iterator[Reason]:
    for group in unit.groups:
        stated = {kind: load for kind in unit.book.load_cells if (load := _stated(group, kind))}
        loads: list[tuple[str, Limit]] = [(k, load) for k, load in stated.items() if load.least]
        if "duty" in stated and "on_call" in stated:
            least = stated["duty"].least + stated["on_call"].least
            loads.append(("all", stated["duty"]._replace(posts=unit.book.posts, least=least)))
        for kind, load in loads:
            room = unit.room(group, ignoring=[Rule.LOAD])
            more = unit.most(room, unit.mask(load.days)) if room.posts & load.posts else 0
            if (capacity := len(load.among(group.fixed)) + more) < load.least:
                yield reason(
                    "load_does_not_fit",
                    people=group.people,
                    kind=kind,
                    load=load.least,
                    capacity=capacity,
                )
                break


def _load_totals(unit: Unit) -> Iterator[Reason]:
    for kind, (days, posts) in unit.book.load_cells.items():
        needed = sum(unit.need[day, post] for day in days for post in posts)
        loads = [(len(group.people), _stated(group, kind), group) for group in unit.groups]
        least = sum(size * load.least for size, load, _ in loads if load)
        if least > needed:
            yield reason("loads_too_high", kind=kind, load=least, needed=needed)
        elif loads and all(load for _, load, _ in loads):
            most = sum(
                size * max(load.most, len(load.among(group.fixed)))
                for size, load, group in loads
                if load
            )
            if most < needed:
                yield reason("loads_too_low", kind=kind, load=most, needed=needed)


def _stated(group: Group, kind: LoadKind) -> Limit | None:
    return next((each.limit for each in group.allowances if each.limit.kind == kind), None)
