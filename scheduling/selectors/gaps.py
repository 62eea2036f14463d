"""Duties that nobody will stand."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from django.db.models import Count, QuerySet

from people.clock import days_between
from people.models import Person
from people.selectors import unavailable_days
from scheduling.models import Assignment, Month, Post, Version
from scheduling.selectors.crew import Crew
from scheduling.selectors.rosters import as_duties
from scheduling.selectors.staffing import eligible_posts


@dataclass(frozen=True)
class Gap:
    date: date
    post: Post
    person: Person | None = None  # Rostered, but unable to serve.


@dataclass(frozen=True)
class Cover:
    gaps: list[Gap]  # One for each missing person.
    has_surplus: bool  # Demand has fallen below what is rostered.

    @property
    def needs_repair(self) -> bool:
        return bool(self.gaps) or self.has_surplus


def cover_of(version: Version, *, since: date, until: date = date.max) -> Cover:
    """How well a roster meets the demand of these days, given who can serve now."""
    month, assignments = version.month, version.assignments.filter(date__range=(since, until))
    crew = Crew(month, only=_in_doubt(month, assignments))
    staffing = crew.staffing
    gaps = [
        Gap(duty.date, staffing.post[duty.post_id], crew.person[duty.person_id])
        for duty in as_duties(assignments.filter(person__in=crew.person))
        if duty.post_id in staffing.post and not crew.can_serve(duty)
    ]
    counted = assignments.values_list("date", "post_id").annotate(Count("id"))
    spare = Counter({(day, post_id): count for day, post_id, count in counted})
    for day in days_between(max(since, month.first_day), min(until, month.last_day)):
        spare.subtract({(day, pk): staffing.demand(pk, day) for pk in staffing.post})
    for (day, post_id), count in (-spare).items():
        gaps += [Gap(day, staffing.post[post_id])] * count
    gaps.sort(key=lambda gap: (gap.date, gap.post.is_on_call, gap.post.pk))
    return Cover(gaps, has_surplus=bool(+spare))


def _in_doubt(month: Month, assignments: QuerySet[Assignment]) -> set[int]:
    """The few who are away some day, or hold a post that is not theirs, out of a whole unit."""
    rostered = Person.objects.filter(pk__in=assignments.values("person"))
    people = list(rostered.only("rank", "joined_on", "left_on", "is_active", "is_soldier"))
    posts_of = eligible_posts(people, list(Post.objects.all()))
    held = assignments.values_list("person_id", "post_id").distinct()
    misplaced = {person_id for person_id, post_id in held if post_id not in posts_of[person_id]}
    return misplaced | unavailable_days(people, month.first_day, month.last_day).keys()
