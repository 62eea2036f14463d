"""The months that a form offers."""

from collections.abc import Container, Iterable
from datetime import date

from django.utils.formats import date_format
from django.utils.text import capfirst

from common.dates import next_month

MONTHS_OFFERED = 12


def months_from(first_day: date, *, but: Container[date] = ()) -> list[date]:
    """The first day of each."""
    days: list[date] = []
    day = first_day
    while len(days) < MONTHS_OFFERED:
        if day not in but:
            days.append(day)
        day = next_month(day)
    return days


def as_choices(first_days: Iterable[date]) -> list[tuple[str, str]]:
    return [(str(day), capfirst(date_format(day, "YEAR_MONTH_FORMAT"))) for day in first_days]
