"""Wishes as they meet the roster: which were granted."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, Value

from people.models import Person
from preferences.models import Window
from preferences.selectors import Marked, wishes_by_person, wishes_in_force
from scheduling.models import Post, Version


@dataclass(frozen=True)
class Verdict:
    wish: Marked
    granted: bool


def served_wishes(window: Window, version: Version, **which: Any) -> list[tuple[int, date, bool]]:
    """Of the chosen wishes, the person id, day and `for_on_call` of those that the roster hit.

    An intersection, since PostgreSQL plans a join badly for a version that it has not yet counted.
    """
    kind = Q(post__kind=Post.Kind.ON_CALL) if window.separate_on_call else Value(False)
    held = version.assignments.annotate(for_on_call=kind)
    columns = ("person", "date", "for_on_call")
    wishes = wishes_in_force(window).filter(**which)
    return list(wishes.values_list(*columns).intersection(held.values_list(*columns)))


def verdicts(window: Window, version: Version, person: Person) -> list[Verdict]:
    hit = served_wishes(window, version, person=person)
    return [
        Verdict(wish, ((person.pk, wish.date, wish.for_on_call) in hit) == wish.wanted)
        for wish in wishes_by_person(window, only=[person.pk])[person.pk]
    ]
