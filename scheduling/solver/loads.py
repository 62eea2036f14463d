"""The whole-number loads that are derived from the fair shares."""

import math
from collections.abc import Sequence
from operator import sub

from scheduling.solver.capacity import LoadCapacity
from scheduling.solver.problem import LoadKind, Person
from scheduling.solver.rules import Rulebook
from scheduling.solver.shares import Work, shares_in_repair
from scheduling.solver.sharing import Claim, apportion

# For each kind of load, the (least, most) to aim at, by place in the list of people.
Targets = dict[LoadKind, dict[int, tuple[int, int]]]

_LARGEST_CORRECTION = 1.0
_ROUNDING = 1e-6


def load_targets(book: Rulebook) -> Targets:
    """The loads that were left out. In a repair they are what was published."""
    if book.problem.repair:
        published = {kind: _repair_targets(book, kind) for kind in book.load_cells}
        _keep_near_share(book, published["duty"])
        return published
    unstated: dict[LoadKind, list[int]] = {}
    for kind in book.load_cells:
        if _has_posts(book, kind):
            people = enumerate(book.problem.people)
            unstated[kind] = [place for place, person in people if person.load.of(kind) is None]
    loads = _whole_loads(book) if any(unstated.values()) else {}
    targets: Targets = {}
    for kind, places in unstated.items():
        targets[kind] = {place: (loads[kind][place], loads[kind][place]) for place in places}
    return targets


def _has_posts(book: Rulebook, kind: LoadKind) -> bool:
    if kind in ("duty", "red"):
        return bool(book.posts_of("duty"))
    return bool(book.load_cells[kind])


def _repair_targets(book: Rulebook, kind: LoadKind) -> dict[int, tuple[int, int]]:
    if not _has_posts(book, kind):
        return {}
    targets = {}
    for place, person in enumerate(book.problem.people):
        published = book.count(kind, book.published[person.id])
        stated = person.load.of(kind)
        least, most = book.in_force(person, stated or (published, published))
        if stated is None or least > published:
            targets[place] = least, most
    return targets


def _keep_near_share(book: Rulebook, duties: dict[int, tuple[int, int]]) -> None:
    """Lower the most of whoever the repair could take too far ahead, down to what they hold."""
    repair = book.problem.repair
    if repair is None or repair.most_ahead is None:
        return
    shares = shares_in_repair(book)["duty"]
    for place, person in enumerate(book.problem.people):
        held = [cell for cell in book.published[person.id] if cell[0] not in person.absent]
        fair = math.floor(shares[place] - person.balance.duty + repair.most_ahead + _ROUNDING)
        ceiling = max(book.count("duty", held), fair)
        _, stated_most = book.in_force(person, person.load.duty or (0, 0))
        least, most = duties.get(place, (0, stated_most))
        if ceiling < most:
            duties[place] = min(least, ceiling), ceiling


def _whole_loads(book: Rulebook) -> dict[LoadKind, list[int]]:
    """Duties are rounded first. Each further kind then fits into what those before it leave."""
    people, work = book.problem.people, Work(book)
    shares = work.shares()
    claims = _claims(book, "duty", shares["duty"])
    red_claims = _claims(book, "red", shares["red"]) if "red" in shares else []
    red_only = [place for place, person in enumerate(people) if work.only_colour(person) == "red"]
    for place in red_only:
        claims[place] = _at_most(claims[place], red_claims[place].most)
    before_duties_off = _round(work, "duty", claims)
    loads: dict[LoadKind, list[int]] = {"duty": before_duties_off}
    if any(person.duties_off for person in people):
        lighter = list(map(_let_off, claims, before_duties_off, people))
        loads["duty"] = _round(work, "duty", lighter)

    # Who was rounded down in duties is first in line for on-call, so that totals stay even.
    on_call = _nudged(shares["on_call"], shares["duty"], before_duties_off, by=0.5)
    if "red" in shares:
        red_claims = _within(red_claims, loads["duty"])
        for place in red_only:
            red_claims[place] = red_claims[place]._replace(least=red_claims[place].most)
        loads["red"] = _round(work, "red", red_claims)
        # Next comes who has fewer red days, as they have a weekend left to be on call in.
        on_call = _nudged(on_call, shares["red"], loads["red"], by=0.01)
    loads["on_call"] = _round(work, "on_call", _claims(book, "on_call", on_call))

    for kind in book.load_cells:
        if kind not in loads:
            claims = _claims(book, kind, shares[kind])
            loads[kind] = _round(work, kind, _within(claims, _room(book, kind, loads)))
    return loads


def _room(book: Rulebook, kind: LoadKind, loads: dict[LoadKind, list[int]]) -> list[int]:
    """What the loads so far leave each person for one more kind."""
    cells, rooms = book.load_cells[kind], []
    for whole in loads:
        if cells <= book.load_cells[whole]:
            room = loads[whole]
            left = book.load_cells[whole] - cells
            for part in loads:
                if part != whole and book.load_cells[part] <= left:
                    room = list(map(sub, room, loads[part]))
                    left -= book.load_cells[part]
            rooms.append(room)
    if kind == "red_on_call" and "red" in loads:
        # The weekend rules count these days together with red duties.
        capacity = LoadCapacity(book, kind)
        most = [capacity.of(person) for person in book.problem.people]
        rooms.append(list(map(sub, most, loads["red"])))
    return [min(own) for own in zip(*rooms, strict=True)]


def _clamp(value: float, size: float) -> float:
    return max(-size, min(size, value))


def _nudged(aims: list[float], shares: list[float], loads: list[int], by: float) -> list[float]:
    """Raise the aims of those whose other load fell short of their share, and lower the rest."""
    return [
        aim + by * _clamp(share - load, 1)
        for aim, share, load in zip(aims, shares, loads, strict=True)
    ]


def _let_off(claim: Claim, load: int, person: Person) -> Claim:
    if not person.duties_off:
        return claim
    lighter = max(claim.least, load - person.duties_off)
    return claim._replace(least=lighter, most=lighter)


def _at_most(claim: Claim, most: int) -> Claim:
    """The claim's least still stands."""
    most = min(claim.most, most)
    return claim._replace(most=max(claim.least, most))


def _within(claims: Sequence[Claim], room: Sequence[int]) -> list[Claim]:
    return [_at_most(claim, most) for claim, most in zip(claims, room, strict=True)]


def _claims(book: Rulebook, kind: LoadKind, shares: Sequence[float]) -> list[Claim]:
    capacity = LoadCapacity(book, kind)
    claims = []
    for person, share in zip(book.problem.people, shares, strict=True):
        if span := person.load.of(kind):
            whole = max(span[0], min(span[1], round(share)))
            claims.append(Claim(whole, whole, whole))
        else:
            owed = -person.balance.of(kind)
            correction = _clamp(owed, _LARGEST_CORRECTION)
            fixed = book.count(kind, book.fixed(person))
            most = max(fixed, capacity.of(person))
            claims.append(Claim(share + correction, fixed, most, still_owed=owed - correction))
    return claims


def _round(work: Work, kind: LoadKind, claims: Sequence[Claim]) -> list[int]:
    def split(places: Sequence[int], total: int) -> list[int]:
        return apportion(total, [claims[place] for place in places])

    amounts = work.divide(kind, split)
    return [max(int(amount), claim.least) for amount, claim in zip(amounts, claims, strict=True)]
