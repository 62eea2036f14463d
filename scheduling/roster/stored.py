"""Reading months and their stored rosters."""

from datetime import date, timedelta
from typing import Any

from django.db.models import QuerySet

from people.unit import clock
from scheduling.models import Assignment, Month, Post, Version
from scheduling.roster.duties import Duty


def as_duties(assignments: QuerySet[Assignment]) -> list[Duty]:
    return [Duty._make(row) for row in assignments.values_list(*Duty._fields)]


def duties_of(version: Version | None, **filters: Any) -> list[Duty]:
    return as_duties(version.assignments.filter(**filters)) if version else []


def duties_between(first_day: date, last_day: date, **filters: Any) -> list[Duty]:
    """Published duties across months, by date."""
    months = Month.objects.filter(first_day__lte=last_day, last_day__gte=first_day)
    assignments = Assignment.objects.filter(
        version__in=months.values("current"), date__range=(first_day, last_day), **filters
    )
    return as_duties(assignments.order_by("date", "post_id"))


def resting_around(version: Version, day: date) -> set[int]:
    """The ids of those who serve too near a day. Only a guess at whom the referee will refuse."""
    rest = timedelta(version.month.rules.rest_days)
    nearby = version.assignments.filter(date__range=(day - rest, day + rest))
    return set(nearby.values_list("person_id", flat=True))


def month_of(day: date) -> Month | None:
    return Month.objects.filter(first_day=day.replace(day=1)).first()


def live_months() -> QuerySet[Month]:
    """The months that are not over yet."""
    return Month.objects.filter(last_day__gte=clock.today())


def first_day_to_come() -> date:
    """The first day on which no duty is under way or done."""
    now = clock.now()
    under_way = Post.objects.filter(is_active=True, starts_at__lte=now.time()).exists()
    return now.date() + timedelta(under_way)
