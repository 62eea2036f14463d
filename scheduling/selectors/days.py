"""Who serves on one day."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property

from django.urls import reverse

from people.models import Person
from scheduling.models import Post
from scheduling.roster import Duty
from scheduling.selectors.crew import Crew
from scheduling.selectors.rosters import duties_between, duties_of, month_of
from scheduling.selectors.staffing import red_days

LONGEST_BREAK = timedelta(days=31)


@dataclass(frozen=True)
class Place:
    person: Person
    duty: Duty
    rostered: Person | None
    can_serve: bool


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
    month = month_of(day)
    if month is None or month.current is None:
        return Day(day)
    duties = {duty.person_id: duty for duty in duties_of(month.current, date=day)}
    crew = Crew(month, only={*duties, *(d.rostered_id for d in duties.values() if d.rostered_id)})

    def place(person: Person) -> Place:
        duty = duties[person.pk]
        replaced = duty.rostered_id if duty.rostered_id != person.pk else None
        return Place(
            person, duty, crew.person[replaced] if replaced else None, crew.can_serve(duty)
        )

    places = [place(person) for person in crew.people if person.pk in duties]
    guards = []
    for post in sorted(crew.staffing.posts, key=lambda post: post.is_on_call):
        own = [each for each in places if each.duty.post_id == post.pk]
        missing = max(crew.staffing.demand(post.pk, day) - len(own), 0)
        if own or missing:
            guards.append(Guard(post, own, missing))
    red = crew.staffing.red_days
    return Day(day, day in red, red.get(day, ""), guards)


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
    people = Person.objects.filter(pk__in={duty.person_id for duty in served})
    return office_day, list(people.by_seniority())
