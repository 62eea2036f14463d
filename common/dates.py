"""Months as runs of days, and days as people read them."""

import calendar
from datetime import date, timedelta
from functools import lru_cache

from django.utils.formats import date_format
from django.utils.translation import get_language, pgettext


def last_of_month(day: date) -> date:
    return day.replace(day=calendar.monthrange(day.year, day.month)[1])


def next_month(day: date) -> date:
    return last_of_month(day) + timedelta(1)


def previous_month(day: date) -> date:
    return (day.replace(day=1) - timedelta(1)).replace(day=1)


def weeks_of(first_day: date) -> list[list[date | None]]:
    """The month as rows from Sunday to Saturday, as on Brazilian and American walls."""
    weeks = calendar.Calendar(calendar.SUNDAY).monthdatescalendar(first_day.year, first_day.month)
    return [[day if day.month == first_day.month else None for day in week] for week in weeks]


def short_day(day: date) -> str:
    """Such as "Fri 4 Jun"."""
    return _short_day(day, get_language())


@lru_cache(maxsize=2048)
def _short_day(day: date, language: str) -> str:
    # Translators: a Django date format.
    return date_format(day, pgettext("short day", "D j M"))


def days_between(first_day: date, last_day: date) -> list[date]:
    """Both ends included."""
    return [first_day + timedelta(n) for n in range((last_day - first_day).days + 1)]
