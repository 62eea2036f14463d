"""People as they were, or will be, on a day."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence, Set
from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import Q

from people.models import Person, QualificationHeld, Rank, RankHeld


class Place(NamedTuple):
    """A person's place in the hierarchy."""

    rank_id: int | None
    promoted_on: date | None
    seniority: int | None

    @classmethod
    def of(cls, holder: Person | RankHeld) -> "Place":
        return cls(holder.rank_id, holder.promoted_on, holder.seniority)


class Stretch(NamedTuple):
    """Days through which a person's rank and qualifications stay the same."""

    days: Sequence[date]
    person: Person
    qualifications: Set[int]


@dataclass(frozen=True)
class History:
    """It takes the same few queries for any number of people and days."""

    only: Collection[int] | None = None  # A few people, to spare reading the whole unit.

    def on(self, person: Person, day: date) -> Person:
        """With the rank, seniority and name of that day. It may be a copy: never save it."""
        if person.pk not in self._places and person.namesake_from is None:
            return person
        place = Place.of(person)
        for since, held in self._places.get(person.pk, ()):
            if since <= day:
                place = held
        was_alone = person.namesake_from is not None and day < person.namesake_from
        if place == Place.of(person) and not was_alone:
            return person
        then = copy(person)
        then.promoted_on, then.seniority = place.promoted_on, place.seniority
        if place.rank_id != person.rank_id:
            then.rank = self._ranks.get(place.rank_id)
        if was_alone:
            then.namesake_from = None
        return then

    def by_seniority(self, people: Iterable[Person], day: date) -> list[Person]:
        """Each as on that day, the most senior then first."""
        return sorted((self.on(person, day) for person in people), key=seniority_key)

    def qualifications_on(self, person_id: int, stored: Set[int], day: date) -> Set[int]:
        """The ids of those held on that day, by someone whose record holds `stored`."""
        held = set(stored)
        for since, qualification_id, is_held in self._qualifications.get(person_id, ()):
            if since <= day and is_held:
                held.add(qualification_id)
            elif since <= day:
                held.discard(qualification_id)
        return held

    def stretches(self, person: Person, stored: Set[int], days: Sequence[date]) -> list[Stretch]:
        """These days, cut wherever the person's rank or qualifications change."""
        change_days = self.change_days(person.pk)
        if not change_days:
            return [Stretch(days, person, stored)]
        runs: list[list[date]] = []
        for day in days:
            if not runs or day in change_days:
                runs.append([])
            runs[-1].append(day)
        return [
            Stretch(run, self.on(person, run[0]), self.qualifications_on(person.pk, stored, run[0]))
            for run in runs
        ]

    def change_days(self, person_id: int) -> set[date]:
        rows = [*self._places.get(person_id, ()), *self._qualifications.get(person_id, ())]
        return {row[0] for row in rows}

    @property
    def changed_ids(self) -> set[int]:
        """Everyone who has a dated change."""
        return self._places.keys() | self._qualifications.keys()

    @cached_property
    def _places(self) -> dict[int, list[tuple[date, Place]]]:
        rows = RankHeld.objects.filter(self._chosen)
        places = defaultdict(list)
        for person_id, since, *place in rows.values_list("person", "since", *Place._fields):
            places[person_id].append((since, Place(*place)))
        return places

    @cached_property
    def _qualifications(self) -> dict[int, list[tuple[date, int, bool]]]:
        rows = QualificationHeld.objects.filter(self._chosen)
        changes = defaultdict(list)
        for person_id, since, qualification_id, is_held in rows.values_list(
            "person", "since", "qualification", "is_held"
        ):
            changes[person_id].append((since, qualification_id, is_held))
        return changes

    @cached_property
    def _ranks(self) -> dict[int | None, Rank]:
        return Rank.objects.in_bulk()

    @property
    def _chosen(self) -> Q:
        return Q() if self.only is None else Q(person__in=self.only)


def seniority_key(person: Person) -> tuple[Any, ...]:
    """The order of `PersonQuerySet.by_seniority`, for people in memory."""
    return (
        -person.rank.level if person.rank else 1,
        (person.seniority is None, person.seniority),
        person.promoted_on or date.max,
        person.enlisted_on or date.max,
        (person.list_place is None, person.list_place),
        person.service_number,
    )
