"""Duties that nobody will stand."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date

from people.models import Person
from scheduling.models import Month, Post, Version
from scheduling.roster.crew import Crew, crews_of
from scheduling.roster.duties import Duty
from scheduling.roster.fitness import Fitness
from scheduling.roster.stored import duties_by_month, duties_of


@dataclass(frozen=True)
class Gap:
    month: Month
    date: date
    post: Post
    person: Person | None = None  # Rostered, but unable to serve.
    has_begun: bool = False


@dataclass(frozen=True)
class Cover:
    gaps: list[Gap]  # One for each missing person.
    has_surplus: bool  # Demand has fallen below what is rostered.

    @property
    def needs_repair(self) -> bool:
        return bool(self.gaps) or self.has_surplus


def cover_of(version: Version, *, since: date, until: date = date.max) -> Cover:
    """How well a roster meets the demand of these days, given who can serve now."""
    duties = duties_of(version, date__range=(since, until))
    crew = Crew(version.month, only={duty.person_id for duty in duties})
    return _cover(crew, duties, lambda post_id, day: since <= day <= until)


def cover_to_come(crew: Crew, duties: list[Duty] | None = None) -> Cover:
    """The same for the duties that have not begun, in the roster in force."""
    if duties is None:
        duties = duties_of(crew.month.current, date__gte=crew.snapshot.now.date())
    return _cover(crew, duties, lambda post_id, day: not crew.staffing.has_begun(post_id, day))


def empty_places_past(crew: Crew) -> list[Gap]:
    """The places of the roster in force that began with nobody in them."""
    duties = duties_of(crew.month.current, date__lte=crew.snapshot.now.date())
    return [gap for gap in _cover(crew, duties, crew.staffing.has_begun).gaps if not gap.person]


def gaps_in(months: Iterable[Month], *, since: date) -> list[Gap]:
    """Those of several published months, by date, in a constant number of queries."""
    crews = crews_of(months)
    duties = duties_by_month([crew.month for crew in crews], date__gte=since)
    gaps = []
    for crew in crews:
        gaps += _cover(crew, duties[crew.month.pk], lambda post_id, day: day >= since).gaps
    return sorted(gaps, key=lambda gap: gap.date)


def _cover(crew: Crew, duties: list[Duty], counts: Callable[[int, date], bool]) -> Cover:
    """`counts` tells whether a post's day is among those asked about."""
    staffing, fitness = crew.staffing, Fitness(crew)

    def gap(day: date, post_id: int, person: Person | None = None) -> Gap:
        return Gap(
            crew.month, day, staffing.post[post_id], person, staffing.has_begun(post_id, day)
        )

    gaps, spare = [], Counter[tuple[date, int]]()
    for duty in duties:
        if counts(duty.post_id, duty.date):
            spare[duty.date, duty.post_id] += 1
            if duty.post_id in staffing.post and not fitness.can_serve(duty):
                gaps.append(gap(duty.date, duty.post_id, crew.person[duty.person_id]))
    for day in crew.month.days:
        for post_id in staffing.post:
            if counts(post_id, day):
                spare[day, post_id] -= staffing.demand(post_id, day)
    for (day, post_id), missing in (-spare).items():
        gaps += [gap(day, post_id)] * missing
    gaps.sort(key=lambda gap: (gap.date, gap.post.is_on_call, gap.post.place, gap.post.pk))
    return Cover(gaps, has_surplus=bool(+spare))
