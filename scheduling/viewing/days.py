"""Who serves on one day."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from functools import cached_property

from django.db.models import QuerySet
from django.urls import reverse

from common.dates import days_between
from people.models import Person
from people.personnel.history import seniority_key
from people.personnel.queries import unavailable_days
from scheduling.models import Assignment, Hours, Month, Post, Roster
from scheduling.models.hours import HOURS_A_DAY
from scheduling.roster.commitments import Commitment, as_commitments
from scheduling.roster.crew import crews_of
from scheduling.roster.duties import Duty
from scheduling.roster.fitness import Fitness
from scheduling.roster.gaps import Gap
from scheduling.roster.snapshot import Snapshot, red_days
from scheduling.roster.staffing import Staffing
from scheduling.roster.stored import duties_by_month

LONGEST_BREAK = timedelta(days=31)
END_OF_NIGHT = time(5)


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
    hours: Hours
    places: list[Place]
    missing: int


@dataclass(frozen=True)
class Day:
    date: date
    is_red: bool = False
    holiday: str = ""
    guards: list[Guard] | None = None  # None until the month is published.
    awaited: Sequence[Roster] = ()  # The rosters that are not yet published for it.
    is_too_early: bool = False  # A roster is published for its month, but from a later day.

    @property
    def lacks_roster(self) -> bool:
        return self.guards is None or (self.is_too_early and not self.guards)

    @cached_property
    def url(self) -> str:
        return reverse("day", args=[self.date])


def months_between(first_day: date, last_day: date) -> list[Month]:
    """Every roster's months that hold any of these days, published or not."""
    return list(Month.objects.filter(first_day__lte=last_day, last_day__gte=first_day))


def days_of(
    months: Sequence[Month], first_day: date, last_day: date, gaps: Iterable[Gap] | None = None
) -> list[Day]:
    """Each of these days, with what these months have published for it."""
    red = red_days(first_day, last_day)
    published = [month for month in months if month.current_id]
    guards = guards_by_day(published, first_day, last_day, gaps)
    days = []
    for day in days_between(first_day, last_day):
        awaited = [month.roster for month in months if not month.current_id and day in month.days]
        is_too_early = any(month.first_day <= day < month.starts_on for month in published)
        days.append(Day(day, day in red, red.get(day, ""), guards.get(day), awaited, is_too_early))
    return days


def published_in(roster: Roster | None) -> QuerySet[Assignment]:
    """The duties in force of one roster, or with none of the whole unit."""
    duties = Assignment.objects.published()
    return duties.filter(post__roster=roster) if roster else duties


def is_unrelieved(day: date, now: datetime, roster: Roster | None = None) -> bool:
    """Whether any of that day's duties has yet to end."""
    timings = published_in(roster).filter(date=day).values_list("starts_at", "hours").distinct()
    return any(now < Hours(starts_at, length, 0).end(day) for starts_at, length in timings)


def guards_by_day(
    months: Iterable[Month], first_day: date, last_day: date, gaps: Iterable[Gap] | None = None
) -> dict[date, list[Guard]]:
    """The guards of these published months, in their order, in a constant number of queries.

    Finding who cannot serve is most of the work. Given `gaps`, only those whom they name cannot.
    """
    unable = {(gap.date, gap.post.pk, gap.person.pk) for gap in gaps or () if gap.person}

    def has_no_gap(duty: Duty) -> bool:
        return duty.cell not in unable

    months = list(months)
    duties = duties_by_month(months, date__range=(first_day, last_day))
    named = {
        pk for own in duties.values() for d in own for pk in (d.person_id, d.rostered_id) if pk
    }
    guards: dict[date, list[Guard]] = defaultdict(list)
    for crew in crews_of(months, only=named):
        month = crew.month
        can_serve = Fitness(crew).can_serve if gaps is None else has_no_gap
        places = _places(crew.snapshot, duties[month.pk], can_serve)
        for day in days_between(max(first_day, month.first_day), min(last_day, month.last_day)):
            guards[day] += _guards(crew.staffing, day, places)
    return dict(guards)


def _guards(
    staffing: Staffing, day: date, places: dict[tuple[date, int], list[Place]]
) -> list[Guard]:
    guards = []
    for post in staffing.posts:
        own = places[day, post.pk]
        missing = max(staffing.demand(post.pk, day) - len(own), 0)
        if own or missing:
            guards.append(Guard(post, staffing.hours(post.pk, day), own, missing))
    # The small hours open the day, or they would be read as the night that follows it.
    return sorted(guards, key=lambda guard: min(guard.hours.starts_at, END_OF_NIGHT))


def _places(
    snapshot: Snapshot, duties: list[Duty], can_serve: Callable[[Duty], bool]
) -> dict[tuple[date, int], list[Place]]:
    """By day and post id. People have the rank of that day, and the most senior comes first."""
    history, people = snapshot.history, snapshot.person
    places = defaultdict(list)
    for duty in duties:
        rostered = None
        if duty.rostered_id and duty.rostered_id != duty.person_id:
            rostered = history.on(people[duty.rostered_id], duty.date)
        person = history.on(people[duty.person_id], duty.date)
        place = Place(person, duty, rostered, can_serve(duty))
        places[duty.date, duty.post_id].append(place)
    for own in places.values():
        own.sort(key=lambda place: seniority_key(place.person))
    return places


def office_day_off(today: date, roster: Roster | None = None) -> tuple[date, list[Person]]:
    """The next office day, and who has earned it off: those who served, not those on call."""
    red = red_days(today - LONGEST_BREAK, today + LONGEST_BREAK)
    office_day = today
    while office_day in red:
        office_day += timedelta(1)
    since = office_day - timedelta(1)
    while since in red:
        since -= timedelta(1)
    duties = published_in(roster).filter(date__range=(since, today), post__kind=Post.Kind.DUTY)
    served = [duty for duty in as_commitments(duties) if _earns_off(duty, office_day)]
    people = (
        Person.objects.filter(pk__in={duty.person_id for duty in served}).by_seniority().listed()
    )
    away = unavailable_days(people, since, office_day)
    earned = {duty.person_id for duty in served if duty.date not in away[duty.person_id]}
    return office_day, [person for person in people if person.pk in earned]


def _earns_off(duty: Commitment, office_day: date) -> bool:
    """A whole day's duty earns it. A shorter one does only if it takes the night before it."""
    if duty.hours.length == HOURS_A_DAY:
        return duty.date < office_day
    midnight, dawn = (datetime.combine(office_day, hour) for hour in (time(), END_OF_NIGHT))
    return duty.start < dawn and duty.hours.end(duty.date) > midnight
