from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

from django.db.models import QuerySet

from people.models import Person
from preferences.models import Window, Wish


class Marked(NamedTuple):
    date: date
    wanted: bool
    for_on_call: bool


def wishes_in_force(window: Window) -> QuerySet[Wish]:
    wishes = window.wishes.filter(date__gte=window.first_day)
    return wishes if window.separate_on_call else wishes.filter(for_on_call=False)


def wishes_by_person(window: Window, only: list[int] | None = None) -> dict[int, list[Marked]]:
    wishes = (
        wishes_in_force(window) if only is None else wishes_in_force(window).filter(person__in=only)
    )
    marked = defaultdict(list)
    rows = wishes.order_by("date", "id").values_list("person_id", "date", "kind", "for_on_call")
    for person_id, day, kind, for_on_call in rows:
        marked[person_id].append(Marked(day, kind == "wanted", for_on_call))
    return marked


def marks_of(window: Window, person: Person, *, for_on_call: bool) -> dict[date, str]:
    wishes = Wish.objects.filter(window=window.pk, person=person.pk, for_on_call=for_on_call)
    return dict(wishes.values_list("date", "kind"))


def wanted_day_too_near(window: Window, marks: Mapping[date, str], day: date) -> date | None:
    """Another wanted day that keeps this one from being wanted."""
    near = (other for other in marks if 0 < abs((other - day).days) < window.wanted_gap)
    return min((other for other in near if marks[other] == Wish.Kind.WANTED), default=None)


def silent_soldiers(window: Window) -> QuerySet[Person]:
    """Those who have marked nothing."""
    return Person.objects.soldiers().exclude(pk__in=window.wishes.values("person")).by_seniority()
