"""Duties that nobody will stand."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from django.db.models import Count, Q, QuerySet

from common.dates import days_between
from people.models import Absence, Person
from scheduling.models import Assignment, Month, Post, Version
from scheduling.roster.crew import Crew
from scheduling.roster.staffing import eligible_posts
from scheduling.roster.stored import as_duties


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
    """The few who may be away some day, or hold a post that is not theirs, out of a whole unit."""
    absent = Absence.objects.touching(month.first_day, month.last_day).values("person")
    away = Q(is_active=False) | Q(is_soldier=False) | Q(joined_on__gt=month.first_day)
    doubtful = set(Person.objects.filter(away | Q(pk__in=absent)).values_list("pk", flat=True))
    held = set(assignments.values_list("person_id", "post_id").distinct())
    posts_of = eligible_posts(Person.objects.values_list("pk", "rank"), Post.objects.all())
    return {pk for pk, post_id in held if pk in doubtful or post_id not in posts_of[pk]}
