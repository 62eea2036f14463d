"""Duties that nobody will stand."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import product

from people.models import Person
from scheduling.models import Assignment, Month, Post, Version
from scheduling.roster.crew import Crew, crews_of
from scheduling.roster.duties import Duty
from scheduling.roster.fitness import Fitness
from scheduling.roster.staffing import PostDay, Staffing, staffing_of
from scheduling.roster.stored import duties_by_month, duties_of, headcount, is_away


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


def empty_places_to_come(crew: Crew, version: Version | None) -> list[Gap]:
    return [gap for gap in _empty_places(crew.staffing, version) if not gap.has_begun]


def gaps_past(month: Month) -> list[Gap]:
    """The places of the roster in force that began with nobody, or with someone who was away."""
    staffing = staffing_of(month)
    empty = [gap for gap in _empty_places(staffing, month.current) if gap.has_begun]
    missed = Assignment.objects.filter(is_away(), version=month.current)
    unserved = [
        _gap(staffing, duty.post_id, duty.date, duty.person)
        for duty in missed.select_related("person__rank")
        if staffing.has_begun(duty.post_id, duty.date)
    ]
    return _in_order(empty + unserved)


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
    gaps = []
    for duty in duties:
        is_asked = duty.post_id in staffing.post and counts(duty.post_id, duty.date)
        if is_asked and not fitness.can_serve(duty):
            gaps.append(_gap(staffing, duty.post_id, duty.date, crew.person[duty.person_id]))
    rostered = Counter((duty.post_id, duty.date) for duty in duties)
    demands = _demands(staffing)
    empty = _unfilled(staffing, demands - rostered)
    gaps += [gap for gap in empty if counts(gap.post.pk, gap.date)]
    has_surplus = any(counts(*post_day) for post_day in rostered - demands)
    return Cover(_in_order(gaps), has_surplus)


def _empty_places(staffing: Staffing, version: Version | None) -> list[Gap]:
    """Neither people nor duties are read."""
    rostered = headcount(Assignment.objects.filter(version=version))
    return _in_order(_unfilled(staffing, _demands(staffing) - rostered))


def _demands(staffing: Staffing) -> Counter[PostDay]:
    post_days = product(staffing.post, staffing.month.days)
    return Counter({post_day: staffing.demand(*post_day) for post_day in post_days})


def _unfilled(staffing: Staffing, missing: Counter[PostDay]) -> list[Gap]:
    return [_gap(staffing, post_id, day) for post_id, day in missing.elements()]


def _gap(staffing: Staffing, post_id: int, day: date, person: Person | None = None) -> Gap:
    has_begun = staffing.has_begun(post_id, day)
    return Gap(staffing.month, day, staffing.post[post_id], person, has_begun)


def _in_order(gaps: list[Gap]) -> list[Gap]:
    return sorted(
        gaps, key=lambda gap: (gap.date, gap.post.is_on_call, gap.post.place, gap.post.pk)
    )
