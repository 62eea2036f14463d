"""With whom a duty can be swapped."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache

from people.models import Person
from scheduling.models import Month
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import Referee
from scheduling.roster.stored import resting_around


@dataclass(frozen=True)
class Partner:
    person: Person
    can_take_it: bool
    in_return: list[Duty]


def likely_partners(month: Month, duty: Duty) -> list[Person]:
    """Those who may serve the post, the rested first, so that a first page is seldom empty."""
    assert month.current
    crew = Crew(month)
    busy = resting_around(month.current, duty.date, crew.staffing.hours(duty.post_id, duty.date))
    eligible = (person for person in crew.people if duty.post_id in crew.posts_of[person.pk])
    return sorted(eligible, key=lambda person: person.pk in busy)


def partners(referee: Referee, duty: Duty, candidates: Iterable[Person]) -> Iterator[Partner]:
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
            if not referee.crew.staffing.has_begun(own.post_id, own.date)
            if (own.date, own.post_id) != (duty.date, duty.post_id)
            if giver_can_take(own.date, own.post_id) and taker_can_give(person, own)
        ]
        can_take_it = taker_can_give(person)
        if can_take_it or in_return:
            yield Partner(person, can_take_it, in_return)
