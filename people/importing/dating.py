"""Settles what a file's dates leave unsaid: the order of day and month, the year, the month."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from django.utils import timezone

from common.text import fold
from people.importing.days import MONTH_NAMES, Order, month_number
from people.importing.spans import MONTH, Meanings, Written, steps_of_a_day

YEAR = re.compile(r"(?<![\d.])(?:19[5-9]|2[01]\d)\d(?!\d)")
TWO_YEARS = re.compile(r"\b(20\d\d) ?[/–-] ?(\d\d)\b")
WHOLE_DATE = re.compile(r"\d\d?[/.-]\d\d?[/.-](\d{4})|(\d{4})-\d\d-\d\d")
# Short names are words too, such as "mar" and "out", so they count only alone or before a year.
NAMED_MONTH = re.compile(
    rf"\b({'|'.join(MONTH_NAMES.split())})\b|^({MONTH})(?=\W*$| ›)|\b({MONTH})\W{{0,3}}(?=\d\d)"
    r"|(?<![\d/])(?<!no )(0?[1-9]|1[0-2])/(?=20\d\d)"
)
# The number of an order or of a bulletin, and the year in which leave was earned.
NO_SETTING = re.compile(r"\bn[or.°]* ?\d+/\d+|(aquisitivo|accrual|ano.base)\D{0,12}[\d/ -]+")
YEARS_AROUND = (0, -1, 1, -2, 2)


class Setting(NamedTuple):
    """What surrounds a date that is written short."""

    year: int | None = None
    month: int | None = None
    near: date | None = None  # Failing a year, it is the one that brings the day closest to this.
    starts: date | None = None  # Of a list over two years: the first of its twelve months.
    has_two_years: bool = False


def order_shown(
    meanings: Collection[Meanings], runs: list[Meanings], *, is_portuguese: bool
) -> Order | None:
    """The order that the file proves: by a day above 12, its language, or a run of days."""
    proven = {order for meaning in meanings if len(meaning) == 1 for order in meaning}
    running = {order for order in Order if steps_of_a_day(runs, order) >= 2}
    if is_portuguese:
        # A lone 01/13 may be a slip of the finger or an American Excel: only a person can tell.
        return None if (proven or running) == {Order.MONTH_FIRST} else Order.DAY_FIRST
    shown = proven or running
    return shown.pop() if len(shown) == 1 else None


def setting_of(captions: Sequence[str]) -> Setting:
    """The nearest caption that names years or months decides, and only if it names just one."""
    named = [_named_in(caption) for caption in captions]
    years = next((years for years, _months in named if years), set())
    months = next((months for _years, months in named if months), set())
    year, month = (min(each) if len(each) == 1 else None for each in (years, months))
    return Setting(year, month, has_two_years=len(years) == 2 and max(years) == min(years) + 1)


def date_of(written: Written, setting: Setting) -> date | None:
    """None if nothing tells its month or year. A day that does not exist raises ValueError."""
    month = written.month or setting.month
    if month is None:
        return None
    if written.year:
        return date(written.year, month, written.day)
    if starts := setting.starts:
        return date(starts.year if month >= starts.month else starts.year + 1, month, written.day)
    if setting.year:
        # A January sheet may begin on 31/12, and a December one end on 01/01.
        shift = {(1, 12): -1, (12, 1): 1}.get((setting.month or 0, month), 0)
        return date(setting.year + shift, month, written.day)
    if setting.near is None and written.weekday is None:
        return None
    near, days = setting.near or timezone.localdate(), []
    for shift in YEARS_AROUND:
        with suppress(ValueError):
            days.append(date(near.year + shift, month, written.day))
    fitting = [day for day in days if written.weekday in (None, day.weekday())]
    return min(fitting, key=lambda day: abs(day - near), default=None)


def _in_full(found: re.Match[str]) -> str:
    """Writes out the second year of "2026/27"."""
    first = int(found[1])
    return f"{first} {first + 1}" if int(found[2]) == (first + 1) % 100 else found[0]


@lru_cache(maxsize=1024)
def _named_in(caption: str) -> tuple[set[int], set[int]]:
    text = NO_SETTING.sub(" ", fold(caption))
    dated = [int(one or other) for one, other in WHOLE_DATE.findall(text)]
    text = re.sub(rf"\b\d\d?o? de {MONTH} de \d{{4}}", " ", WHOLE_DATE.sub(" ", text))
    text = TWO_YEARS.sub(_in_full, text)
    # One whole date is when the sheet was printed. Two are the period that it covers.
    years = set(map(int, YEAR.findall(text))) or set(dated if len(dated) > 1 else ())
    years = years or {2000 + int(year) for year in re.findall(rf"\b{MONTH}/(\d\d)\b", text)}
    return years, {month_number("".join(found)) for found in NAMED_MONTH.findall(text)}
