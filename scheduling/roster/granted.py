"""Wishes as they meet the rosters: whose count, and which were granted."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, QuerySet, Value

from people.models import Person
from preferences.models import Window
from preferences.selectors import Marked, wishes_by_person, wishes_in_force
from scheduling.models import Assignment, Month, Part, Post, Version
from scheduling.roster.crew import Crew, crews_of


@dataclass(frozen=True)
class Verdict:
    wish: Marked
    granted: bool
    is_pending: bool = False  # A roster that is not yet published can still turn it.


def own_crews(months: Iterable[Month], person: Person) -> list[Crew]:
    """A crew of this person alone for each of the months whose roster they belong to."""
    crews = crews_of(months, only=[person.pk])
    return [crew for crew in crews if crew.parts[person.pk] != Part.NONE]


def served_wishes(window: Window, version: Version, **which: Any) -> list[tuple[int, date, bool]]:
    """Of the chosen wishes, those that one roster hit."""
    return wishes_hit(window, version.assignments.all(), **which)


def wishes_hit(
    window: Window, assignments: QuerySet[Assignment], **which: Any
) -> list[tuple[int, date, bool]]:
    """Of the chosen wishes, the person id, day and `for_on_call` of those that these duties hit.

    An intersection, since PostgreSQL plans a join badly for a version that it has not yet counted.
    """
    kind = Q(post__kind=Post.Kind.ON_CALL) if window.separate_on_call else Value(False)
    held = assignments.annotate(for_on_call=kind)
    columns = ("person", "date", "for_on_call")
    wishes = wishes_in_force(window).filter(**which)
    return list(wishes.values_list(*columns).intersection(held.values_list(*columns)))


def verdicts(months: Sequence[Month], person: Person) -> list[Verdict]:
    """A person's wishes, judged by all that is published in these rosters of one calendar month."""
    window = months[0].window
    in_force = [month.current_id for month in months if month.current_id]
    duties = Assignment.objects.filter(version__in=in_force, person=person)
    hit = wishes_hit(window, duties, person=person)
    awaits_a_roster = bool(own_crews([m for m in months if m.current_id is None], person))
    judged = []
    for wish in wishes_by_person(window, only=[person.pk])[person.pk]:
        is_hit = (person.pk, wish.date, wish.for_on_call) in hit
        judged.append(Verdict(wish, is_hit == wish.wanted, awaits_a_roster and not is_hit))
    return judged
