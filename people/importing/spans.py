"""Days, lists of days and periods in one cell, perhaps with no year: "4 a 18/01, 5 jul"."""

import re
from contextlib import suppress
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from common.fields import EARLIEST_DAY, LATEST_DAY
from common.text import fold
from people.importing.days import MONTH_NAMES, Order, full_year, month_number, readings

LEAP_YEAR, JANUARY = 2000, 1
MONTHS = {name[:length] for name in MONTH_NAMES.split() for length in (3, 4, None)}
MONTH = rf"(?:{'|'.join(sorted(MONTHS, key=len, reverse=True))})(?![a-z])"
WEEKDAYS = (
    "seg(unda)?|mon(day)?",
    "ter(ca)?|tue(s|sday)?",
    "qua(rta)?|wed(nesday)?",
    "qui(nta)?|thu(rs?|rsday)?",
    "sex(ta)?|fri(day)?",
    "sab(ado)?|sat(urday)?",
    "dom(ingo)?|sun(day)?",
)
WEEKDAY = re.compile(rf"\b({'|'.join(WEEKDAYS)})([- ]feira)?\b\.?")
TIME = re.compile(r"(?:\bas |(?<=\d)t)?(\d{1,2}):(\d\d)(?::(\d\d)[.\d]*)? ?([ap]m)?( ?gmt\S*|z)?")
NOISE = re.compile(
    r"\([^()]*\)|(?<![\d/.])\d+ (dias|days)\b|\b(de|do|del|of|dias?|days?|from|desde)\b"
    r"|(?<=\d)(st|nd|rd|th)\b"
)
SHORT_YEAR = rf"\d\d(?![\d/]|[ .-]*{MONTH})"
DAY = re.compile(
    r"(?<!\d)(?:"
    r"(?P<iso_year>\d{4})[-/.](?P<iso_month>\d\d?)[-/.](?P<iso_day>\d\d?)"
    r"|(?P<one>\d\d?)(?P<sign>/|\.(?=\d\d|\d\.)|-(?=\d\d?-\d))(?P<other>\d\d?)"
    r"(?:(?P=sign)(?P<year>\d{4}|\d\d))?"
    rf"|(?P<day>\d\d?)[ ./-]*(?P<month>{MONTH})(?:[ .,/-]*(?P<long>\d{{4}})"
    rf"|[./-]{{0,2}}(?P<short>{SHORT_YEAR})| (?P<spaced>\d\d)(?= ?$| [a-z-]+ \d\d? ?{MONTH}))?"
    rf"|(?:(?<![a-z])(?P<month_first>{MONTH})[ .]*)?(?P<bare>\d\d?)(?:,? (?P<after>\d{{4}}))?"
    r")(?!\d)"
)
RECENT_SERIAL = re.compile(r"[45]\d{4}")  # A date that lost its format, from 2009 to 2064.
UNTIL = re.compile("a|ate|ao|al|hasta|to|through|thru|until|till|[-–—~→]+|->")
AND = re.compile("[,;/|+&.]*( ?(e|and|y))?")


class Written(NamedTuple):
    day: int
    month: int | None
    year: int | None
    weekday: int | None = None


class Span(NamedTuple):
    first: Written
    last: Written
    has_own_year: bool = True  # False where the first day borrows the year of the last.


Meanings = dict[Order, list[Span]]  # A clear text means the same in both orders.


def whole_day_in(text: str) -> Meanings:
    found = {order: Written(day.day, day.month, day.year) for order, day in readings(text).items()}
    return {order: [Span(day, day)] for order, day in found.items()}


def spans_in(text: str) -> Meanings:
    """Empty unless all of the text is understood."""
    if not any(map(str.isdigit, text)):
        return {}
    plain = TIME.sub(" ", fold(re.sub("[º°]", "", text)))
    if between := re.fullmatch("(?:entre|between) (.*) (?:e|and) (.*)", plain):
        plain = f"{between[1]} a {between[2]}"
    weekday = _weekday_in(plain)
    plain = " ".join(NOISE.sub(" ", WEEKDAY.sub(" ", plain)).split()).strip(" ,;.-")
    found = {}
    for order in Order:
        with suppress(ValueError):
            found[order] = _read(plain, order, weekday)
    return found or ({} if re.search("[ ,;]", plain) else whole_day_in(text))


def day_in_heading(heading: str) -> Meanings:
    """Of a grid's column: "3", "Q 3", "qua 03/03 (V)", or a form's "Days [03/03]"."""
    if bracketed := re.search(r"\[(.*)\]$", heading):
        heading = bracketed[1]
    found = spans_in(re.sub(r"^[^\W\d] | [^\W\d]$", "", heading)) if len(heading) < 40 else {}
    is_one_day = all(
        len(spans) == 1 and spans[0].first == spans[0].last for spans in found.values()
    )
    is_a_number = re.fullmatch(r"\d+[ºª°]|\d{5,}", heading) and not RECENT_SERIAL.fullmatch(heading)
    return found if is_one_day and not is_a_number else {}


def steps_of_a_day(meanings: list[Meanings], order: Order) -> int:
    """How many of these cells are, in this order, the day after the cell before."""
    days = [each[order][0].first for each in meanings if order in each]
    return sum(one.month == two.month and one.day + 1 == two.day for one, two in pairwise(days))


def seconds_in(text: str) -> int:
    """The time of day, if there is one."""
    if not (found := TIME.search(fold(text))):
        return 0
    hour = int(found[1])
    if half_of_day := found[4]:
        hour = hour % 12 + (12 if half_of_day == "pm" else 0)
    return (hour * 60 + int(found[2])) * 60 + int(found[3] or 0)


def _weekday_in(text: str) -> int | None:
    named = [found[1] for found in WEEKDAY.finditer(text)]
    if len(named) != 1:
        return None
    return next(number for number, names in enumerate(WEEKDAYS) if re.fullmatch(names, named[0]))


def _read(text: str, order: Order, weekday: int | None) -> list[Span]:
    found = list(DAY.finditer(text))
    if not found or found[0].start() or found[-1].end() < len(text):
        raise ValueError(text)
    own = [_written(each, order) for each in found]
    days = _completed(own, is_month_ahead=bool(found[0]["month_first"]))
    if len(days) == 1:
        days[0] = days[0]._replace(weekday=weekday)
    spans = [Span(days[0], days[0], bool(own[0].year))]
    for place in range(1, len(days)):
        link, day = text[found[place - 1].end() : found[place].start()].strip(), days[place]
        if UNTIL.fullmatch(link) and spans[-1].first is spans[-1].last:
            spans[-1] = spans[-1]._replace(last=day)
        elif AND.fullmatch(link):
            spans.append(Span(day, day, bool(own[place].year)))
        else:
            raise ValueError(text)
    return spans


def _written(found: re.Match[str], order: Order) -> Written:
    day = found["iso_day"] or found["day"] or found["bare"]
    month = found["iso_month"] or found["month"] or found["month_first"]
    if found["one"]:
        day, month = found["one"], found["other"]
        if order == Order.MONTH_FIRST:
            day, month = month, day
    years = found.group("iso_year", "year", "long", "short", "spaced", "after")
    year = next((full_year(text) for text in years if text), None)
    written = Written(int(day), month_number(month) if month else None, year)
    # What is not written is taken at its most generous.
    trial_year = LEAP_YEAR if written.year is None else written.year
    trial_month = JANUARY if written.month is None else written.month
    if not EARLIEST_DAY <= date(trial_year, trial_month, written.day) <= LATEST_DAY:
        raise ValueError(found[0])
    return written


def _completed(days: list[Written], *, is_month_ahead: bool) -> list[Written]:
    """In "2, 9 e 15/03/2027" the last day lends its month and year; in "Mar 2, 9" the first."""
    completed = []
    for place, day in enumerate(days):
        later, earlier = days[place:], days[place::-1]
        lenders = earlier + later if is_month_ahead else later + earlier
        month = next((each.month for each in lenders if each.month), None)
        year = next((each.year for each in later + earlier if each.year), None)
        completed.append(Written(day.day, month, year))
    return completed
