"""Weights, days away and search, over any list of people."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from datetime import date, timedelta

from common.dates import days_between
from common.text import fold
from people.models import Absence, Person


def weights(people: Sequence[Person], top_weight: int) -> dict[int, int]:
    """Weights by id for people listed most senior first: linear from the top weight down to 1."""
    steps = max(len(people) - 1, 1)
    found = {}
    for place, person in enumerate(people):
        by_seniority = round(top_weight - (top_weight - 1) * place / steps)
        found[person.pk] = person.weight or by_seniority
    return found


def unavailable_days(
    people: Iterable[Person], first_day: date, last_day: date
) -> dict[int, set[date]]:
    """By person id, the days lost to absence or to not being in the unit."""
    days: dict[int, set[date]] = defaultdict(set)

    def mark(person_id: int, start: date, end: date) -> None:
        days[person_id].update(days_between(max(start, first_day), min(end, last_day)))

    absences = Absence.objects.touching(first_day, last_day)
    for absence in absences.values_list("person_id", "first_day", "last_day"):
        mark(*absence)
    for person in people:
        if person.joined_on and person.joined_on > first_day:
            mark(person.pk, first_day, person.joined_on - timedelta(1))
        if person.out_from <= last_day:
            mark(person.pk, person.out_from, last_day)
    return days


def matching(people: Iterable[Person], query: str) -> list[Person]:
    """Search by name, rank, number or section. Done here, as SQLite cannot ignore accents."""
    words = fold(query).split()
    if not words:
        return list(people)

    def matches(person: Person) -> bool:
        text = fold(f"{person.label} {person.full_name} {person.section}")
        return all(word in text for word in words)

    return [person for person in people if matches(person)]
