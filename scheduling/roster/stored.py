"""Reading months and their stored rosters."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from datetime import date, timedelta
from typing import Any

from django.db.models import Count, Exists, OuterRef, Q, QuerySet

from people.models import Absence
from people.unit import clock
from scheduling.models import Assignment, Hours, Month, Version
from scheduling.models.hours import HOURS_A_DAY
from scheduling.models.version import AssignmentQuerySet
from scheduling.roster.commitments import Commitment, as_commitments, is_too_near
from scheduling.roster.duties import Duty
from scheduling.roster.staffing import PostDay


def is_away() -> Exists:
    """For rows with a `person` and a `date`: whether an absence of theirs covers that day."""
    day = OuterRef("date")
    return Exists(
        Absence.objects.filter(person=OuterRef("person"), first_day__lte=day, last_day__gte=day)
    )


def as_duties(assignments: QuerySet[Assignment]) -> list[Duty]:
    return [Duty._make(row) for row in assignments.values_list(*Duty._fields)]


def as_credited(assignments: AssignmentQuerySet) -> list[Duty]:
    """For counting: each duty's `credited_id` heeds the swaps that have lost a half."""
    duties = []
    for credited_id, *fields in assignments.with_credit().values_list("credited", *Duty._fields):
        duty = Duty._make(fields)
        duties.append(duty if duty.credited_id == credited_id else duty._replace(rostered_id=None))
    return duties


def credited_duties(version: Version | None, **filters: Any) -> list[Duty]:
    return as_credited(Assignment.objects.filter(version=version, **filters))


def duties_of(version: Version | None, **filters: Any) -> list[Duty]:
    return as_duties(version.assignments.filter(**filters)) if version else []


def headcount(assignments: QuerySet[Assignment]) -> Counter[PostDay]:
    """How many stand each post on each day. The database counts."""
    counted = assignments.values_list("post", "date").annotate(Count("id"))
    return Counter({(post_id, day): people for post_id, day, people in counted})


def duties_between(first_day: date, last_day: date, **filters: Any) -> list[Duty]:
    """Published duties across months, by date."""
    assignments = Assignment.objects.published().filter(
        date__range=(first_day, last_day), **filters
    )
    return as_duties(assignments.order_by("date", "post_id"))


def duties_by_month(months: Iterable[Month], **filters: Any) -> dict[int, list[Duty]]:
    """The duties in force of several months, by month id, in one query."""
    month_ids = {month.current_id: month.pk for month in months if month.current_id}
    assignments = Assignment.objects.filter(version__in=month_ids, **filters)
    duties = defaultdict(list)
    for version_id, *fields in assignments.values_list("version_id", *Duty._fields):
        duties[month_ids[version_id]].append(Duty._make(fields))
    return duties


def resting_around(version: Version, day: date, hours: Hours) -> set[int]:
    """The ids of those who serve too near a duty. Only a guess at whom the referee will refuse."""
    others = Month.objects.exclude(pk=version.month_id).exclude(current=None).values("current")
    reach = timedelta(max(version.month.rules.rest_days, hours.rest // HOURS_A_DAY) + 1)
    nearby = Assignment.objects.filter(
        Q(version=version) | Q(version__in=others), date__range=(day - reach, day + reach)
    )
    duty = Commitment(day, hours, person_id=0)
    return {own.person_id for own in as_commitments(nearby) if is_too_near(*sorted([duty, own]))}


def months_on(day: date) -> QuerySet[Month]:
    """Every roster's month that holds this day, in the unit's order."""
    return Month.objects.filter(first_day=day.replace(day=1))


def month_of(roster_id: int, day: date) -> Month | None:
    return months_on(day).filter(roster=roster_id).first()


def live_months() -> QuerySet[Month]:
    """The months that are not over yet."""
    return Month.objects.filter(last_day__gte=clock.today())
