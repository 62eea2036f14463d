"""The people of a month, with everything that limits them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q

from people.models import Person
from people.models.person import PersonQuerySet
from people.selectors import unavailable_days
from scheduling.models import Assignment, Month, PriorDuty, SpecialLoad
from scheduling.roster import Duty
from scheduling.selectors.staffing import Staffing, eligible_posts, staffing_of

# From a Saturday to the Sunday of the weekend after it.
NEIGHBOURING_WEEKENDS_SPAN = 8


def people_of(month: Month) -> PersonQuerySet:
    """Everyone who serves or could serve in the month, most senior first."""
    serving = Q(is_active=True, is_soldier=True) | Q(left_on__gt=month.first_day)
    arrived = Q(joined_on=None) | Q(joined_on__lte=month.last_day)
    rosters = [pk for pk in (month.current_id, month.draft_id) if pk]
    rostered = Assignment.objects.filter(version__in=rosters).values("person")
    return Person.objects.filter((serving & arrived) | Q(pk__in=rostered)).by_seniority()


@dataclass(frozen=True)
class Crew:
    """Each part is read from the database when it is first needed."""

    month: Month
    only: Collection[int] | None = None

    @cached_property
    def people(self) -> list[Person]:
        if self.only is None:
            return people_of(self.month).listed()
        return Person.objects.filter(pk__in=self.only).by_seniority().listed()

    @cached_property
    def person(self) -> dict[int, Person]:
        return {person.pk: person for person in self.people}

    @cached_property
    def staffing(self) -> Staffing:
        return staffing_of(self.month)

    @cached_property
    def posts_of(self) -> dict[int, list[int]]:
        return eligible_posts(self.people, self.staffing.posts)

    @cached_property
    def unavailable(self) -> dict[int, set[date]]:
        return unavailable_days(self.people, self.month.first_day, self.month.last_day)

    @cached_property
    def special_loads(self) -> dict[int, SpecialLoad]:
        return {load.person_id: load for load in self.month.special_loads.all()}

    @cached_property
    def adjacent_days(self) -> dict[int, list[date]]:
        """By person id, the days served close enough to the month to limit it."""
        first_day, last_day = self.month.first_day, self.month.last_day
        reach = timedelta(max(self.month.rules.rest_days, NEIGHBOURING_WEEKENDS_SPAN))
        before = (first_day - reach, first_day - timedelta(1))
        after = (last_day + timedelta(1), last_day + reach)
        neighbours = Month.objects.filter(Q(last_day=before[1]) | Q(first_day=after[0]))
        versions = dict(neighbours.exclude(current=None).values_list("last_day", "current"))

        chosen = Q() if self.only is None else Q(person__in=self.only)
        served = Assignment.objects.filter(
            Q(date__range=before) | Q(date__range=after), chosen, version__in=versions.values()
        )
        rows = list(served.values_list("person_id", "date"))
        if before[1] not in versions:
            typed = PriorDuty.objects.filter(chosen, date__range=before)
            rows += typed.values_list("person_id", "date")
        days = defaultdict(list)
        for person_id, day in sorted(rows):
            days[person_id].append(day)
        return days

    def can_serve(self, duty: Duty) -> bool:
        """A waiver excuses the wrong post, but nothing makes an absent person present."""
        if duty.person_id not in self.person or duty.date in self.unavailable[duty.person_id]:
            return False
        return bool(duty.waiver) or duty.post_id in self.posts_of[duty.person_id]
