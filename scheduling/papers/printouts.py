"""The published roster of a run of days, as every paper reads it. It holds no wish or draft."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from common.dates import days_between
from people.models import Person
from scheduling.models import Month, Post
from scheduling.roster.crew import crews_of
from scheduling.roster.periods import Period
from scheduling.roster.snapshot import red_days
from scheduling.viewing.days import LONGEST_BREAK, Day, Guard, guards_by_day


@dataclass(frozen=True)
class Printout:
    days: list[Day]
    months: list[Month]  # Those that are published, each with the version that was read.

    @property
    def first_day(self) -> date:
        return self.days[0].date

    @property
    def last_day(self) -> date:
        return self.days[-1].date

    @cached_property
    def guards(self) -> list[Guard]:
        return [guard for day in self.days for guard in day.guards or ()]

    @cached_property
    def posts(self) -> list[Post]:
        return sorted({guard.post for guard in self.guards}, key=lambda p: (p.is_on_call, p.pk))

    @cached_property
    def posts_by_person(self) -> dict[Person, dict[date, Post]]:
        """Everyone in these months, most senior first, with their post on each day they serve."""
        served: dict[int, dict[date, Post]] = defaultdict(dict)
        for guard in self.guards:
            for place in guard.places:
                served[place.person.pk][place.duty.date] = guard.post
        ids = set(served).union(*(crew.person for crew in crews_of(self.months)))
        return {p: served[p.pk] for p in Person.objects.filter(pk__in=ids).by_seniority()}

    @property
    def uncovered_days(self) -> list[Day]:
        return [
            day
            for day in self.days
            if any(g.missing or not all(p.can_serve for p in g.places) for g in day.guards or ())
        ]


def printout_of(first_day: date, last_day: date) -> Printout:
    months = list(Period(first_day, last_day).months())
    guards = guards_by_day(months, first_day, last_day)
    red = red_days(first_day, last_day)
    return Printout(
        [
            Day(day, day in red, red.get(day, ""), guards.get(day))
            for day in days_between(first_day, last_day)
        ],
        months,
    )


def bulletin_of(day: date) -> Printout:
    """A day's bulletin covers the morrow, and goes on until it reaches a working day."""
    first_day = last_day = day + timedelta(1)
    red = red_days(first_day, first_day + LONGEST_BREAK)
    while last_day in red:
        last_day += timedelta(1)
    return printout_of(first_day, last_day)
