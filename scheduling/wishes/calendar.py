"""One person's month of wishes, as the calendar on which they tap shows it."""

from collections import defaultdict
from datetime import date
from typing import Any, NamedTuple

from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from common.dates import days_between, weeks_of
from people.models import Person
from preferences.models import Window, Wish
from preferences.selectors import marks_of, marks_per_day, wanted_day_too_near
from scheduling.models import Month
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import Referee

POPULAR_SHARE = 0.6


class WishCalendar(NamedTuple):
    weeks: list[list[dict[str, Any] | None]]
    counters: dict[str, str]
    reasons: list[tuple[str, list[int]]]  # Why days are closed, each with those days.


def calendar_of(month: Month, person: Person, *, for_on_call: bool) -> WishCalendar:
    window, crew = month.window, Crew(month, only=[person.pk])
    board = board_of(window, marks_of(window, person, for_on_call=for_on_call))
    posts = [
        post.pk
        for post in crew.staffing.posts
        if not window.separate_on_call or post.is_on_call == for_on_call
    ]
    closed = _closed_days(crew, person, posts)
    takers = marks_per_day(window, kind=Wish.Kind.WANTED, for_on_call=for_on_call)
    weekdays = [str(name) for name in WEEKDAYS.values()]

    def cell(day: date) -> dict[str, Any]:
        places = sum(crew.staffing.demand(pk, day) for pk in posts)
        return {
            **board["days"][day.isoformat()],
            "iso": day.isoformat(),
            "number": str(day.day),
            "weekday": weekdays[day.weekday()],
            "closed": closed.get(day),
            "contested": _contest(takers[day], places),
            "red": day in crew.staffing.red_days,
        }

    reasons = defaultdict(list)
    for day, reason in closed.items():
        reasons[reason].append(day.day)
    weeks = [[cell(day) if day else None for day in week] for week in weeks_of(month.first_day)]
    return WishCalendar(weeks, board["counters"], list(reasons.items()))


def _contest(takers: int, places: int) -> int:
    """2 for a day with more takers than places, 1 for one that many want, or else 0."""
    if takers > places:
        return 2
    return 1 if takers > POPULAR_SHARE * places else 0


def board_of(window: Window, marks: dict[date, str]) -> dict[str, Any]:
    """All that a tap can change on the page."""
    kinds = list(marks.values())
    return {
        "days": {
            day.isoformat(): {
                "mark": marks.get(day, ""),
                "near": wanted_day_too_near(window, marks, day) is not None,
            }
            for day in days_between(window.first_day.replace(day=1), window.last_day)
        },
        "counters": {
            kind: sentence % {"used": kinds.count(kind), "limit": window.limit(kind)}
            for kind, sentence in (
                (Wish.Kind.WANTED.value, _("%(used)s of %(limit)s wanted")),
                (Wish.Kind.UNWANTED.value, _("%(used)s of %(limit)s avoided")),
            )
        },
    }


def _closed_days(crew: Crew, person: Person, posts: list[int]) -> dict[date, str]:
    """The days that this person cannot be given whatever they wish, each with the reason."""
    posts = [pk for pk in posts if pk in crew.posts_of[person.pk]]
    if not posts:
        return {}
    referee, reasons = Referee(crew, ()), {}
    for day in crew.month.days:
        needed = [pk for pk in posts if crew.staffing.demand(pk, day)]
        if day in crew.unavailable[person.pk]:
            reasons[day] = _("You are away.")
        elif not needed:
            reasons[day] = _("There is no duty on this day.")
        elif refusal := _refusal(referee, [Duty(day, pk, person.pk) for pk in needed]):
            reasons[day] = refusal
    return reasons


def _refusal(referee: Referee, duties: list[Duty]) -> str:
    """Why the first of these duties is refused, if all are."""
    first, *others = (Change(added=(duty,)) for duty in duties)
    breaches = referee.breaches(first)
    return breaches[0].reason if breaches and not any(map(referee.allows, others)) else ""
