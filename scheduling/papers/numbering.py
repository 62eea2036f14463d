"""The bulletin's running number. It goes by the calendar, so printing never uses one up."""

from datetime import date, timedelta
from string import ascii_uppercase
from typing import NamedTuple

from common.dates import days_between
from scheduling.models import Bulletin
from scheduling.roster.snapshot import red_days
from scheduling.viewing.days import LONGEST_BREAK


class Number(NamedTuple):
    serial: int
    year: int
    letter: str = ""  # For an extra bulletin, on a red day.

    def __str__(self) -> str:
        suffix = f"-{self.letter}" if self.letter else ""
        return f"{self.serial}{suffix}/{self.year}"


def number_of(day: date) -> Number | None:
    """One more each working day since the last that is known, and from 1 again each year.

    A red day has the number of the working day before it, with a letter. There is none before
    the first that the unit gave.
    """
    known = Bulletin.objects.filter(day__lte=day).exclude(number=None).order_by("day")
    last_known = known.values_list("day", "number").last()
    if last_known is None:
        return None
    known_day, serial = last_known
    red = red_days(day.replace(month=1, day=1) - LONGEST_BREAK, day)
    working_day = day
    while working_day in red and working_day > known_day:
        working_day -= timedelta(1)
    if known_day.year < working_day.year:
        known_day, serial = date(working_day.year - 1, 12, 31), 0
    since = days_between(known_day + timedelta(1), working_day)
    serial = (serial or 0) + sum(each not in red for each in since)
    letters = ascii_uppercase[: (day - working_day).days]
    return Number(serial, working_day.year, letters[-1:])


def first_working_day(since: date) -> date:
    red = red_days(since, since + LONGEST_BREAK)
    day = since
    while day in red:
        day += timedelta(1)
    return day
