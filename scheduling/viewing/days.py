"""Who serves on one day."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.urls import reverse

from people.models import Person
from people.personnel.queries import unavailable_days
from scheduling.models import Month, Post
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.roster.staffing import red_days
from scheduling.roster.stored import duties_between, duties_of, month_of

LONGEST_BREAK = timedelta(days=31)


@dataclass(frozen=True)
class Place:
    person: Person
    duty: Duty
    rostered: Person | None
    can_serve: bool

    @property
    def path(self) -> str:
        """From its day's address to its own; `reverse` is too slow for hundreds of places."""
        return f"{self.duty.post_id}/{self.duty.person_id}/"


@dataclass(frozen=True)
class Guard:
    """One post on one day."""

    post: Post
    places: list[Place]
    missing: int


@dataclass(frozen=True)
class Day:
    date: date
    is_red: bool = False
    holiday: str = ""
    guards: list[Guard] | None = None  # None until the month is published.

    @cached_property
    def url(self) -> str:
        return reverse("day", args=[self.date])


def day_roster(day: date) -> Day:
    month, red = month_of(day), red_days(day, day)
    guards = guards_by_day(month, [day])[day] if month and month.current_id else None
    return Day(day, day in red, red.get(day, ""), guards)


def guards_by_day(month: Month, days: list[date]) -> dict[date, list[Guard]]:
    duties = duties_of(month.current, date__range=(days[0], days[-1]))
    crew = Crew(month, only={pk for d in duties for pk in (d.person_id, d.rostered_id) if pk})
    seniority = {person_id: place for place, person_id in enumerate(crew.person)}
    places = defaultdict(list)
    for duty in sorted(duties, key=lambda duty: seniority[duty.person_id]):
        places[duty.date, duty.post_id].append(_place(crew, duty))
    posts = sorted(crew.staffing.posts, key=lambda post: post.is_on_call)

    def guard(post: Post, day: date) -> Guard:
        own = places[day, post.pk]
        return Guard(post, own, max(crew.staffing.demand(post.pk, day) - len(own), 0))

    return {
        day: [each for post in posts if (each := guard(post, day)).places or each.missing]
        for day in days
    }


def _place(crew: Crew, duty: Duty) -> Place:
    replaced = duty.rostered_id if duty.rostered_id != duty.person_id else None
    rostered = crew.person[replaced] if replaced else None
    return Place(crew.person[duty.person_id], duty, rostered, crew.can_serve(duty))


def office_day_off(today: date) -> tuple[date, list[Person]]:
    """The next office day, and who has earned it off: those who served, not those on call."""
    red = red_days(today - LONGEST_BREAK, today + LONGEST_BREAK)
    office_day = today
    while office_day in red:
        office_day += timedelta(1)
    since = office_day - timedelta(1)
    while since in red:
        since -= timedelta(1)
    served = duties_between(since, min(today, office_day - timedelta(1)), post__kind=Post.Kind.DUTY)
    people = (
        Person.objects.filter(pk__in={duty.person_id for duty in served}).by_seniority().listed()
    )
    away = unavailable_days(people, since, office_day)
    earned = {duty.person_id for duty in served if duty.date not in away[duty.person_id]}
    return office_day, [person for person in people if person.pk in earned]
