"""With whom a duty can be swapped."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from people.models import Person
from scheduling.models import Month
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import referee_of
from scheduling.roster.no_shows import missed_days
from scheduling.roster.stored import live_months, resting_around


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


class PartnerSearch:
    """Judges what some candidates could do for a duty, in every published month of its roster.

    `with_waivers` also admits the ways that break only rules which a keeper may waive.
    """

    def __init__(
        self, month: Month, duty: Duty, candidates: list[Person], *, with_waivers: bool = False
    ) -> None:
        self._month, self._duty, self._with_waivers = month, duty, with_waivers
        person_ids = [duty.person_id, *(person.pk for person in candidates)]
        published = live_months().filter(roster=month.roster_id).exclude(current=None)
        self._referees = {each: referee_of(each, each.current, person_ids) for each in published}
        self._missed = {missed for each in published for missed in missed_days(each)}
        self._giver_can_take: dict[tuple[date, int], bool] = {}
        self._candidates = [
            person
            for person in candidates
            if person.pk != duty.person_id and person.is_active and person.is_soldier
        ]

    def partners(self) -> list[Partner]:
        """The candidates with whom an exchange or a give-away is legal, with every such way."""
        found = []
        for person in self._candidates:
            partner = Partner(person, self._can_take(person), list(self._returns(person)))
            if partner.can_take_it or partner.in_return:
                found.append(partner)
        return found

    def people(self) -> list[Person]:
        """The same people, much sooner: one way is enough for each."""
        return [p for p in self._candidates if self._can_take(p) or any(self._returns(p))]

    def _can_take(self, person: Person, *given_up: Duty) -> bool:
        return self._allows(self._month, self._duty, person.pk, given_up)

    def _returns(self, person: Person) -> Iterator[Duty]:
        duty = self._duty
        for month, referee in self._referees.items():
            for own in sorted(referee.own[person.pk]):
                place = own.date, own.post_id
                has_begun = referee.crew.staffing.has_begun(own.post_id, own.date)
                if has_begun or place == (duty.date, duty.post_id):
                    continue
                if place not in self._giver_can_take:
                    self._giver_can_take[place] = self._allows(month, own, duty.person_id, (duty,))
                if self._giver_can_take[place] and self._can_take(person, own):
                    yield own

    def _allows(self, month: Month, duty: Duty, taker_id: int, given_up: tuple[Duty, ...]) -> bool:
        if (taker_id, duty.date) in self._missed:
            return False
        change = Change(given_up, (Duty(duty.date, duty.post_id, taker_id),))
        breaches = self._referees[month].breaches(change, given_up=given_up)
        if self._with_waivers:
            return all(breach.waivable for breach in breaches)
        return not breaches
