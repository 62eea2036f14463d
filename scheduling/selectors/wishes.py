"""Wishes as they meet the roster: which can be granted, and which were."""

from dataclasses import dataclass
from datetime import date
from typing import Any

from django.db.models import Q, Value
from django.utils.translation import gettext as _

from people.models import Person
from preferences.models import Window, Wish
from preferences.selectors import Marked, marks_per_day, wishes_by_person, wishes_in_force
from scheduling.models import Post, Version
from scheduling.roster import Change, Duty
from scheduling.selectors.crew import Crew
from scheduling.selectors.legality import Referee

POPULAR_SHARE = 0.6


def closed_days(crew: Crew, person: Person, *, for_on_call: bool) -> dict[date, str]:
    """The days that this person cannot be given whatever they wish, each with the reason."""
    posts = [pk for pk in _posts_meant(crew, for_on_call) if pk in crew.posts_of[person.pk]]
    if not posts:
        return {}
    referee, reasons = Referee(crew, ()), {}
    for day in crew.month.days:
        needed = [pk for pk in posts if crew.staffing.demand(pk, day)]
        if day in crew.unavailable[person.pk]:
            reasons[day] = _("You are away.")
        elif not needed:
            reasons[day] = _("There is no duty on this day.")
        elif verdicts := _refusals(referee, [Duty(day, pk, person.pk) for pk in needed]):
            reasons[day] = verdicts[0]
    return reasons


def _refusals(referee: Referee, duties: list[Duty]) -> list[str]:
    """Why each duty is refused; empty if any is allowed."""
    found = [referee.breaches(Change(added=(duty,))) for duty in duties]
    return [breaches[0].reason for breaches in found] if all(found) else []


def contested_days(crew: Crew, *, for_on_call: bool) -> dict[date, int]:
    """1 for a day that many want, 2 for one with more takers than places."""
    wanted = marks_per_day(crew.month.window, kind=Wish.Kind.WANTED, for_on_call=for_on_call)
    posts = _posts_meant(crew, for_on_call)
    places = {day: sum(crew.staffing.demand(pk, day) for pk in posts) for day in wanted}
    return {
        day: (takers > places[day]) + (takers > POPULAR_SHARE * places[day])
        for day, takers in wanted.items()
    }


def _posts_meant(crew: Crew, for_on_call: bool) -> list[int]:
    separate = crew.month.window.separate_on_call
    return [p.pk for p in crew.staffing.posts if not separate or p.is_on_call == for_on_call]


@dataclass(frozen=True)
class Verdict:
    wish: Marked
    granted: bool


def served_wishes(window: Window, version: Version, **which: Any) -> list[tuple[int, date, bool]]:
    """Of the chosen wishes, the person id, day and `for_on_call` of those that the roster hit.

    An intersection, since PostgreSQL plans a join badly for a version that it has not yet counted.
    """
    kind = Q(post__kind=Post.Kind.ON_CALL) if window.separate_on_call else Value(False)
    held = version.assignments.annotate(for_on_call=kind)
    columns = ("person", "date", "for_on_call")
    wishes = wishes_in_force(window).filter(**which)
    return list(wishes.values_list(*columns).intersection(held.values_list(*columns)))


def verdicts(window: Window, version: Version, person: Person) -> list[Verdict]:
    hit = served_wishes(window, version, person=person)
    return [
        Verdict(wish, ((person.pk, wish.date, wish.for_on_call) in hit) == wish.wanted)
        for wish in wishes_by_person(window, only=[person.pk])[person.pk]
    ]
