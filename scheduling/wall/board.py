"""What the wall shows. It holds names, posts and hours, and nothing else about anybody."""

from collections.abc import Sequence
from datetime import date, datetime, timedelta
from math import ceil
from typing import NamedTuple

from django.utils.translation import gettext as _

from scheduling.models import Month
from scheduling.roster.naming import full_name
from scheduling.viewing.days import Day, Guard, days_of

A_DAY = timedelta(1)
MOST_ROWS = {"huge": 6, "large": 12}  # That fit on a screen, by size of type.
NAMES_A_ROW = 2


class Entry(NamedTuple):
    post: str
    hours: str
    names: list[str]
    is_now: bool


class DayColumn(NamedTuple):
    heading: str
    date: date
    is_red: bool
    entries: list[Entry] | None  # None until a roster is published.


def columns_of(months: Sequence[Month], now: datetime) -> list[DayColumn]:
    """Today and tomorrow, led by whoever of yesterday's guard has not been relieved."""
    eve, today, tomorrow = days_of(months, now.date() - A_DAY, now.date() + A_DAY, gaps=())
    columns = [_column(_("Today"), today, now), _column(_("Tomorrow"), tomorrow, now)]
    outgoing = _column(_("Since yesterday"), eve, now)
    if unrelieved := [entry for entry in outgoing.entries or () if entry.is_now]:
        columns.insert(0, outgoing._replace(entries=unrelieved))
    return columns


def type_size(columns: Sequence[DayColumn]) -> str:
    """The largest in which the longest column fits. What "small" cannot fit is shown in turns."""
    rows = max(sum(_rows(entry) for entry in column.entries or ()) for column in columns)
    return next((size for size, most in MOST_ROWS.items() if rows <= most), "small")


def _rows(entry: Entry) -> int:
    return 1 + ceil(len(entry.names) / NAMES_A_ROW)


def _column(heading: str, day: Day, now: datetime) -> DayColumn:
    if day.lacks_roster:
        return DayColumn(heading, day.date, day.is_red, None)
    entries = [_entry(guard, day.date, now) for guard in day.guards or ()]
    return DayColumn(heading, day.date, day.is_red, entries)


def _entry(guard: Guard, day: date, now: datetime) -> Entry:
    names = [str(place.person) for place in guard.places]
    is_now = guard.hours.start(day) <= now < guard.hours.end(day)
    return Entry(full_name(guard.post), str(guard.hours), names, is_now)
