"""Dates as spreadsheets and people write them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta

from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from common.fields import EARLIEST_DAY, LATEST_DAY
from common.text import fold

SERIAL_ZERO = date(1899, 12, 30)
YEARS_AHEAD = 10  # A two-digit year further ahead than this is of the last century.
MONTH_NAMES = (
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro "
    "january february march april may june july august september october november december"
)
TIME_OF_DAY = re.compile(r"(?<=\d)(,? |t)\d{1,2}:\d\d.*")


class Order(models.TextChoices):
    DAY_FIRST = "dmy", _("The day comes first")
    MONTH_FIRST = "mdy", _("The month comes first")


def readings(text: str) -> dict[Order, date]:
    """The date that the text means in each order. A clear one, such as ISO, is the same in both."""
    plain = TIME_OF_DAY.sub("", fold(re.sub("[º°]", "", text)))
    found = {}
    for order in Order:
        with suppress(ValueError):
            if EARLIEST_DAY <= (day := _read(plain, order)) <= LATEST_DAY:
                found[order] = day
    return found


def order_shown(meanings: Iterable[dict[Order, date]], *, is_portuguese: bool) -> Order | None:
    """The order that the file itself proves, by a day above 12 or by its language."""
    proven = {order for meaning in meanings if len(meaning) == 1 for order in meaning}
    if is_portuguese:
        # A lone 01/13 may be a slip of the finger or an American Excel: only a person can tell.
        return None if proven == {Order.MONTH_FIRST} else Order.DAY_FIRST
    return proven.pop() if len(proven) == 1 else None


def _read(text: str, order: Order) -> date:
    if serial := re.fullmatch(r"(\d{5})([.,]\d+)?", text):
        return SERIAL_ZERO + timedelta(int(serial[1]))
    if re.fullmatch(r"(19|20)\d\d[01]\d[0-3]\d", text):
        return date.fromisoformat(text)
    text = re.sub(r"\bde\b|(?<=\d)(st|nd|rd|th)\b", " ", text)
    first, second, third = re.findall(r"\d{1,4}|[a-z]+", text)
    if len(first) == 4 and first.isdigit():
        year, month, day = first, second, third
    elif first.isalpha() or (order == Order.MONTH_FIRST and second.isdigit()):
        month, day, year = first, second, third
    else:
        day, month, year = first, second, third
    return date(_year(year), _month(month), int(day))


def _month(text: str) -> int:
    for place, name in enumerate(MONTH_NAMES.split()):
        if len(text) >= 3 and name.startswith(text):
            return place % 12 + 1
    return int(text)


def _year(text: str) -> int:
    if len(text) != 2:
        return int(text)
    year = 2000 + int(text)
    return year - 100 if year > timezone.now().year + YEARS_AHEAD else year
