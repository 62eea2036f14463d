"""The people of a month, with everything that limits them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.db.models import Q

from people.models import Person
from people.models.person import PersonQuerySet
from people.personnel.queries import unavailable_days
from scheduling.models import Assignment, Month, PriorDuty, SpecialLoad
from scheduling.roster.duties import Duty
from scheduling.roster.staffing import Staffing, eligible_posts, staffing_of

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
        return eligible_posts([(p.pk, p.rank_id) for p in self.people], self.staffing.posts)

    @cached_property
    def unavailable(self) -> dict[int, set[date]]:
        return unavailable_days(self.people, self.month.first_day, self.month.last_day)

    @cached_property
    def special_loads(self) -> dict[int, SpecialLoad]:
        return {load.person_id: load for load in self.month.special_loads.all()}

    @cached_property
    def adjacent_days(self) -> dict[int, list[date]]:
        """By person id, the days served close enough to the month to limit it."""
        days = defaultdict(list)
        for person_id, day, _ in self._adjacent:
            days[person_id].append(day)
        return days

    @cached_property
    def adjacent_waivers(self) -> set[tuple[int, date]]:
        return {(person_id, day) for person_id, day, waiver in self._adjacent if waiver}

    @cached_property
    def _adjacent(self) -> list[tuple[int, date, str]]:
        month, a_day = self.month, timedelta(1)
        reach = timedelta(max(month.rules.rest_days, NEIGHBOURING_WEEKENDS_SPAN))
        before = Q(date__range=(month.starts_on - reach, month.starts_on - a_day))
        after = Q(date__range=(month.last_day + a_day, month.last_day + reach))
        eve = month.first_day - a_day
        neighbours = Month.objects.filter(Q(last_day=eve) | Q(first_day=month.last_day + a_day))
        versions = dict(neighbours.exclude(current=None).values_list("last_day", "current"))

        chosen = Q() if self.only is None else Q(person__in=self.only)
        served = Assignment.objects.filter(before | after, chosen, version__in=versions.values())
        typed = PriorDuty.objects.filter(before, chosen)
        if eve in versions:
            typed = typed.filter(date__gt=eve)
        rows = [(person_id, day, "") for person_id, day in typed.values_list("person_id", "date")]
        return sorted([*rows, *served.values_list("person_id", "date", "waiver")])

    def is_present(self, duty: Duty) -> bool:
        return duty.person_id in self.person and duty.date not in self.unavailable[duty.person_id]

    def can_serve(self, duty: Duty) -> bool:
        """A waiver can excuse the wrong post, but nothing makes an absent person present."""
        return self.is_present(duty) and (
            duty.any_post or duty.post_id in self.posts_of[duty.person_id]
        )
