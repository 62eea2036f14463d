"""One person's month of wishes, as the calendar on which they tap shows it."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date
from typing import Any, NamedTuple

from django.db.models import Count
from django.utils.dates import WEEKDAYS
from django.utils.translation import gettext as _

from common.dates import days_between, weeks_of
from people.models import Person
from preferences.models import Window, Wish
from preferences.selectors import marks_of, wanted_day_too_near
from scheduling.roster.crew import Crew
from scheduling.roster.members import member_ids
from scheduling.wishes.closed_days import closed_days, posts_wished_for

POPULAR_SHARE = 0.6


class WishCalendar(NamedTuple):
    weeks: list[list[dict[str, Any] | None]]
    counters: dict[str, str]
    reasons: list[tuple[str, list[int]]]  # Why days are closed, each with those days.


def calendar_of(crews: Sequence[Crew], person: Person, *, for_on_call: bool) -> WishCalendar:
    """`crews` are those of the person's rosters that go by wishes, in one calendar month."""
    month, red_days = crews[0].month, crews[0].staffing.red_days
    board = board_of(month.window, marks_of(month.window, person, for_on_call=for_on_call))
    closed = closed_days(crews, person, for_on_call=for_on_call)
    takers, places = _takers(crews, for_on_call), _places(crews, for_on_call)
    weekdays = [str(name) for name in WEEKDAYS.values()]

    def cell(day: date) -> dict[str, Any]:
        return {
            **board["days"][day.isoformat()],
            "iso": day.isoformat(),
            "number": str(day.day),
            "weekday": weekdays[day.weekday()],
            "closed": closed.get(day),
            "contested": _contest(takers[day], places[day]),
            "red": day in red_days,
        }

    reasons = defaultdict(list)
    for day, reason in closed.items():
        reasons[reason].append(day.day)
    weeks = [[cell(day) if day else None for day in week] for week in weeks_of(month.first_day)]
    return WishCalendar(weeks, board["counters"], list(reasons.items()))


def _places(crews: Sequence[Crew], for_on_call: bool) -> Counter[date]:
    places = Counter[date]()
    for crew in crews:
        for post_id in posts_wished_for(crew, for_on_call=for_on_call):
            for day in crew.month.days:
                places[day] += crew.staffing.demand(post_id, day)
    return places


def _takers(crews: Sequence[Crew], for_on_call: bool) -> Counter[date]:
    """How many members of these rosters want each day. Other people compete for other places."""
    window, snapshot = crews[0].month.window, crews[0].snapshot
    criteria = [snapshot.criteria[crew.month.roster_id] for crew in crews]
    wanted = window.wishes.filter(kind=Wish.Kind.WANTED, for_on_call=for_on_call)
    is_whole_unit = len(crews) == len(snapshot.months) or any(c.admit_everyone for c in criteria)
    if not is_whole_unit:
        wanted = wanted.filter(person__in=member_ids(criteria))
    return Counter(dict(wanted.values_list("date").annotate(Count("id"))))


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
