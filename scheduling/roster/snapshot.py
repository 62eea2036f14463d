"""The unit's tables for a run of days. Each is read once, when it is first needed."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property

from django.db.models import Max, Q, QuerySet

from common.dates import days_between
from people.models import Person
from people.personnel.history import History
from people.personnel.queries import unavailable_days
from people.unit import clock
from scheduling.models import (
    Assignment,
    DateDemand,
    EarlierHours,
    ImposedDuty,
    LastDuty,
    Month,
    MonthDemand,
    Post,
    PriorDuty,
    RedDay,
    Rules,
    SpecialLoad,
    TallyLine,
    WeeklyUnavailability,
)
from scheduling.models.hours import HOURS_A_DAY, MAX_REST_DAYS
from scheduling.roster.commitments import Commitment, commitments_by_person
from scheduling.roster.crowding import short_of_rest
from scheduling.roster.members import Criteria, criteria_by_roster, grouped, qualifications_held

SATURDAY = 5
A_DAY = timedelta(1)
NEIGHBOURING_WEEKENDS_SPAN = 8  # From a Saturday to the Sunday of the weekend after it.
DAYS_OF_A_DUTY = 2  # It can start late on one day and end late on the next.


def red_days(first_day: date, last_day: date) -> dict[date, str]:
    """Non-working days with their names; a plain weekend day has none."""
    weekends = {day: "" for day in days_between(first_day, last_day) if day.weekday() >= SATURDAY}
    declared = RedDay.objects.filter(date__range=(first_day, last_day))
    return weekends | dict(declared.values_list("date", "name"))


@dataclass(frozen=True)
class Snapshot:
    """Months that share one take no more queries than one month alone."""

    months: Sequence[Month]
    only: Collection[int] | None = None  # A few people, to spare reading the whole unit.
    as_of: datetime | None = None

    @cached_property
    def now(self) -> datetime:
        return self.as_of or clock.wall_time()

    @cached_property
    def span(self) -> tuple[date, date]:
        return min(m.first_day for m in self.months), max(m.last_day for m in self.months)

    @cached_property
    def posts(self) -> list[Post]:
        return list(Post.objects.select_related("roster"))

    @cached_property
    def post_ranks(self) -> dict[int, set[int]]:
        return grouped(Post.ranks.through.objects.all(), "post", "rank")

    @cached_property
    def earlier_hours(self) -> dict[int, list[EarlierHours]]:
        by_post = defaultdict(list)
        for hours in EarlierHours.objects.all():
            by_post[hours.post_id].append(hours)
        return by_post

    @cached_property
    def month_demands(self) -> dict[int, dict[int, MonthDemand]]:
        by_month: dict[int, dict[int, MonthDemand]] = defaultdict(dict)
        for demand in MonthDemand.objects.filter(month__in=self.months):
            by_month[demand.month_id][demand.post_id] = demand
        return by_month

    @cached_property
    def date_demands(self) -> dict[tuple[int, date], int]:
        rows = DateDemand.objects.filter(date__range=self.span)
        return {(row.post_id, row.date): row.demand for row in rows}

    @cached_property
    def red_days(self) -> dict[date, str]:
        return red_days(*self.span)

    @cached_property
    def people(self) -> list[Person]:
        """Most senior first."""
        if self.only is not None:
            return Person.objects.filter(pk__in=self.only).by_seniority().listed()
        serving = Q(is_active=True, is_soldier=True) | Q(left_on__gt=self.span[0])
        rostered = Assignment.objects.filter(version__in=self._version_ids).values("person")
        return Person.objects.filter(serving | Q(pk__in=rostered)).by_seniority().listed()

    @cached_property
    def person(self) -> dict[int, Person]:
        return {person.pk: person for person in self.people}

    @cached_property
    def rostered(self) -> dict[int, set[int]]:
        """By month id, the people in its roster or draft, and those that it was planned with."""
        duties = Assignment.objects.filter(version__in=self._version_ids).distinct()
        planned = TallyLine.objects.filter(month__in=self.months, planned_days__gt=0)
        people = grouped(duties, "version__month", "person")
        for month_id, person_ids in grouped(planned, "month", "person").items():
            people[month_id] |= person_ids
        return people

    @cached_property
    def qualifications(self) -> dict[int, set[int]]:
        return qualifications_held(self.only)

    @cached_property
    def history(self) -> History:
        return History(self.only)

    @cached_property
    def special_loads(self) -> dict[int, dict[int, SpecialLoad]]:
        """By month id, then by person id."""
        by_month: dict[int, dict[int, SpecialLoad]] = defaultdict(dict)
        for load in SpecialLoad.objects.filter(month__in=self.months):
            by_month[load.month_id][load.person_id] = load
        return by_month

    @cached_property
    def typed_days(self) -> list[tuple[int, date]]:
        """Who served on which day before Escala had a roster, as an admin gave it."""
        near = Q(date__range=self._widened(self.reach))
        prior = PriorDuty.objects.filter(near, self.chosen).values_list("person", "date")
        last = LastDuty.objects.filter(near, self.chosen).values_list("person", "date")
        return sorted(prior.union(last))

    @cached_property
    def published_ends(self) -> set[tuple[int, date]]:
        """The roster id and last day of each published month in these days, or just before."""
        months = Month.objects.filter(last_day__range=self._widened(1)).exclude(current=None)
        return set(months.values_list("roster", "last_day"))

    @cached_property
    def criteria(self) -> dict[int, Criteria]:
        return criteria_by_roster()

    @cached_property
    def unavailable(self) -> dict[int, set[date]]:
        """With a day to spare at each end, for the duties next to an absence."""
        first_day, last_day = self.span
        return unavailable_days(self.people, first_day - A_DAY, last_day + A_DAY)

    @cached_property
    def weekly(self) -> list[WeeklyUnavailability]:
        first_day, last_day = self.span
        lasting = Q(last_day=None) | Q(last_day__gte=first_day)
        rows = WeeklyUnavailability.objects.filter(lasting, self.chosen, first_day__lte=last_day)
        return list(rows)

    @cached_property
    def commitments(self) -> dict[int, list[Commitment]]:
        """By person id, what is published or imposed in these days, or near enough to count."""
        return commitments_by_person(self._published, self._imposed)

    @cached_property
    def crowded(self) -> dict[int, list[Commitment]]:
        """The `commitments` of just those few who may lack rest between two of them."""
        person_ids = short_of_rest(self._published) | {duty.person_id for duty in self._imposed}
        return commitments_by_person(self._published.filter(person__in=person_ids), self._imposed)

    @cached_property
    def reach(self) -> int:
        """How many days away a duty can still limit another."""
        longest_scale = Rules.objects.aggregate(days=Max("rest_days", default=0))["days"]
        earlier = [hours for own in self.earlier_hours.values() for hours in own]
        rests = [each.rest_hours or 0 for each in (*self.posts, *earlier)]
        rest_days = max(longest_scale, max(rests, default=0) // HOURS_A_DAY)
        return int(max(rest_days + DAYS_OF_A_DUTY, NEIGHBOURING_WEEKENDS_SPAN))

    @property
    def chosen(self) -> Q:
        """Narrows a table with a `person` to the people asked for."""
        return Q() if self.only is None else Q(person__in=self.only)

    @property
    def _published(self) -> QuerySet[Assignment]:
        near = Q(date__range=self._widened(self.reach))
        return Assignment.objects.published().filter(near, self.chosen)

    @cached_property
    def _imposed(self) -> list[ImposedDuty]:
        near = Q(date__range=self._widened(MAX_REST_DAYS + DAYS_OF_A_DUTY))
        return list(ImposedDuty.objects.filter(near, self.chosen))

    @property
    def _version_ids(self) -> list[int]:
        return [pk for month in self.months for pk in (month.current_id, month.draft_id) if pk]

    def _widened(self, days: int) -> tuple[date, date]:
        first_day, last_day = self.span
        return first_day - timedelta(days), last_day + timedelta(days)
