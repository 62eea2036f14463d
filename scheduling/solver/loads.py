"""Fair shares of the work, and the whole-number loads derived from them."""

from collections.abc import Callable, Sequence
from datetime import date
from functools import cache
from typing import NamedTuple

from scheduling.solver.problem import LoadKind, Person, Problem
from scheduling.solver.rules import Rule, Rulebook, limits_by_day
from scheduling.solver.sharing import Claim, Split, apportion, divide

# For each kind of load, the (least, most) to aim at, by place in the list of people.
Targets = dict[LoadKind, dict[int, tuple[int, int]]]

_LARGEST_CORRECTION = 1.0


class Share(NamedTuple):
    duty: float
    red: float
    on_call: float


def fair_shares(problem: Problem) -> dict[str, Share]:
    """Each person's fractional share for the days they are available, whatever their balance."""
    shares = _shares(Rulebook(problem))
    red = shares.get("red", [0.0] * len(problem.people))
    return {
        person.id: Share(shares["duty"][place], red[place], shares["on_call"][place])
        for place, person in enumerate(problem.people)
    }


def load_targets(book: Rulebook) -> Targets:
    """The loads that were left out. In a repair they are what was published."""
    people = book.problem.people
    if book.problem.repair:
        return {kind: _repair_targets(book, kind) for kind in book.load_cells}
    unstated = {
        kind: [place for place, person in enumerate(people) if person.load.of(kind) is None]
        for kind in book.load_cells
        if book.load_cells[kind][1]
    }
    loads = _whole_loads(book) if any(unstated.values()) else {}
    return {
        kind: {place: (loads[kind][place],) * 2 for place in places}
        for kind, places in unstated.items()
    }


def _repair_targets(book: Rulebook, kind: LoadKind) -> dict[int, tuple[int, int]]:
    targets = {}
    for place, person in enumerate(book.problem.people if book.load_cells[kind][1] else ()):
        published = book.count(kind, book.published[person.id])
        stated = person.load.of(kind)
        least, most = book.in_force(person, stated or (published, published))
        if stated is None or least > published:
            targets[place] = least, most
    return targets


def _shares(book: Rulebook) -> dict[LoadKind, list[float]]:
    people = book.problem.people
    present = [len(book.days.difference(person.absent)) for person in people]
    shares: dict[LoadKind, list[float]] = {
        "duty": _share_out(book, "duty", present),
        "on_call": _share_out(book, "on_call", present),
    }
    if "red" in book.load_cells:
        red_days = book.load_cells["red"][0]
        # Red days follow duties, so that a lighter load is lighter on red days too.
        exposure = [
            duty * len(red_days.difference(person.absent)) / max(days, 1)
            for person, duty, days in zip(people, shares["duty"], present, strict=True)
        ]
        shares["red"] = _share_out(book, "red", exposure)
    return shares


def _share_out(book: Rulebook, kind: LoadKind, availability: Sequence[float]) -> list[float]:
    stated = [person.load.of(kind) for person in book.problem.people]

    def split(places: Sequence[int], total: int) -> list[float]:
        spans = [span for place in places if (span := stated[place])]
        least, most = sum(span[0] for span in spans), sum(span[1] for span in spans)
        # Stated ranges are filled to the top, unless together they exceed the work.
        filled = min(1.0, max(0, total - least) / max(1, most - least))
        available = sum(availability[place] for place in places if not stated[place])
        rate = max(0, total - most) / available if available else 0.0
        return [
            span[0] + filled * (span[1] - span[0])
            if (span := stated[place])
            else rate * availability[place]
            for place in places
        ]

    shares = _divide(book, kind, split)
    return [
        max(share, span[0]) if span else share for share, span in zip(shares, stated, strict=True)
    ]


def _divide(book: Rulebook, kind: LoadKind, split: Split) -> list[float]:
    days, posts = book.load_cells[kind]
    demand = {
        post.id: sum(post.demand_for(day) for day in days)
        for post in book.problem.posts
        if post.id in posts
    }
    eligible = [
        posts if person.posts is None else posts.intersection(person.posts)
        for person in book.problem.people
    ]
    return divide(demand, eligible, split)


def _whole_loads(book: Rulebook) -> dict[LoadKind, list[int]]:
    people, shares = book.problem.people, _shares(book)
    claims = _claims(book, "duty", shares["duty"])
    duties = _round(book, "duty", claims)
    loads: dict[LoadKind, list[int]] = {"duty": duties}
    if any(person.duties_off for person in people):
        claims = [_let_off(*each) for each in zip(claims, duties, people, strict=True)]
        loads["duty"] = _round(book, "duty", claims)
    # Who was rounded down in duties is first in line for on-call, so that totals stay even.
    on_call = _nudged(shares["on_call"], shares["duty"], duties, by=0.5)
    if "red" in shares:
        claims = [
            claim._replace(most=max(claim.least, min(claim.most, duty)))
            for claim, duty in zip(_claims(book, "red", shares["red"]), loads["duty"], strict=True)
        ]
        loads["red"] = _round(book, "red", claims)
        # Next comes who has fewer red days, as they have a weekend left to be on call in.
        on_call = _nudged(on_call, shares["red"], loads["red"], by=0.01)
    loads["on_call"] = _round(book, "on_call", _claims(book, "on_call", on_call))
    return loads


def _nudged(aims: list[float], shares: list[float], loads: list[int], by: float) -> list[float]:
    """Raise the aims of those whose other load fell short of their share, and lower the rest."""
    return [
        aim + by * max(-1, min(1, share - load))
        for aim, share, load in zip(aims, shares, loads, strict=True)
    ]


def _let_off(claim: Claim, load: int, person: Person) -> Claim:
    if not person.duties_off:
        return claim
    lighter = max(claim.least, load - person.duties_off)
    return claim._replace(least=lighter, most=lighter)


def _claims(book: Rulebook, kind: LoadKind, shares: Sequence[float]) -> list[Claim]:
    capacity, claims = _capacity(book, kind), []
    for person, share in zip(book.problem.people, shares, strict=True):
        if span := person.load.of(kind):
            whole = max(span[0], min(span[1], round(share)))
            claims.append(Claim(whole, whole, whole))
        else:
            owed = -getattr(person.balance, kind)
            aim = share + max(-_LARGEST_CORRECTION, min(_LARGEST_CORRECTION, owed))
            fixed = book.count(kind, book.fixed(person))
            claims.append(Claim(aim, fixed, max(fixed, capacity(person.absent)), owed))
    return claims


def _capacity(book: Rulebook, kind: LoadKind) -> Callable[[tuple[date, ...]], int]:
    """How many days one person can serve, given their absences, taking each as early as allowed."""
    days = book.load_cells[kind][0]
    limits = [limit for limit in book.common if kind == "red" or limit.rule is Rule.REST]
    limits_on = limits_by_day(limits)

    @cache
    def capacity(absent: tuple[date, ...]) -> int:
        room, taken = [limit.most for limit in limits], 0
        for day in sorted(days.difference(absent)):
            if all(room[index] for index in limits_on[day]):
                taken += 1
                for index in limits_on[day]:
                    room[index] -= 1
        return taken

    return capacity


def _round(book: Rulebook, kind: LoadKind, claims: Sequence[Claim]) -> list[int]:
    def split(places: Sequence[int], total: int) -> list[int]:
        return apportion(total, [claims[place] for place in places])

    amounts = _divide(book, kind, split)
    return [max(int(amount), claim.least) for amount, claim in zip(amounts, claims, strict=True)]
