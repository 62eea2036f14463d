"""Which exchanges of duties are legal."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from people.models import Person
from scheduling.models import Month, Origin, Swap
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import Referee, referee_of
from scheduling.roster.stored import first_day_to_come, resting_around


def exchange(duty: Duty, taker_id: int, returned: Duty | None, origin: Origin) -> Change:
    """Hand a duty to someone, for one of theirs or for nothing."""
    given = Change((duty,), (duty.handed_to(taker_id, origin),))
    if returned is None:
        return given
    return given + Change((returned,), (returned.handed_to(duty.person_id, origin),))


@dataclass(frozen=True)
class Partner:
    person: Person
    can_take_it: bool
    in_return: list[Duty]


def likely_partners(month: Month, duty: Duty) -> list[Person]:
    """Those who may serve the post, the rested first, so that a first page is seldom empty."""
    assert month.current
    crew, busy = Crew(month), resting_around(month.current, duty.date)
    eligible = (person for person in crew.people if duty.post_id in crew.posts_of[person.pk])
    return sorted(eligible, key=lambda person: person.pk in busy)


def partners(
    referee: Referee, duty: Duty, candidates: Iterable[Person], *, since: date
) -> Iterator[Partner]:
    """The candidates with whom an exchange or a give-away is legal. Lazy, as units are large."""

    @cache
    def giver_can_take(day: date, post_id: int) -> bool:
        return referee.allows(Change((duty,), (Duty(day, post_id, duty.person_id),)))

    def taker_can_give(person: Person, *returned: Duty) -> bool:
        return referee.allows(Change(returned, (Duty(duty.date, duty.post_id, person.pk),)))

    for person in candidates:
        if person.pk == duty.person_id or not (person.is_active and person.is_soldier):
            continue
        in_return = [
            own
            for own in sorted(referee.own[person.pk])
            if own.date >= since and (own.date, own.post_id) != (duty.date, duty.post_id)
            if giver_can_take(own.date, own.post_id) and taker_can_give(person, own)
        ]
        can_take_it = taker_can_give(person)
        if can_take_it or in_return:
            yield Partner(person, can_take_it, in_return)


def swap_change(swap: Swap) -> Change | None:
    """What the swap would do to the roster in force, or None if it is no longer legal."""
    referee = referee_of(swap.month, swap.month.current, [swap.giver_id, swap.taker_id])
    duties = referee.own[swap.giver_id] + referee.own[swap.taker_id]
    start = first_day_to_come()
    held = {duty.cell: duty for duty in duties if duty.date >= start}
    given, returned = held.get((swap.date, swap.post_id, swap.giver_id)), None
    if swap.return_date and swap.return_post_id:
        returned = held.get((swap.return_date, swap.return_post_id, swap.taker_id))
    if given is None or (swap.return_date and returned is None):
        return None
    if sum(person.is_active and person.is_soldier for person in referee.crew.people) < 2:
        return None
    change = exchange(given, swap.taker_id, returned, Origin.SWAP)
    return change if referee.allows(change) else None
