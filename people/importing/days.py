"""A whole date, as spreadsheets and people write it."""

import re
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
    "january february march april may june july august september october november december "
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre"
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
    return date(full_year(year), month_number(month), int(day))


def month_number(text: str) -> int:
    for place, name in enumerate(MONTH_NAMES.split()):
        if len(text) >= 3 and name.startswith(text):
            return place % 12 + 1
    return int(text)


def full_year(text: str) -> int:
    if len(text) != 2:
        return int(text)
    year = 2000 + int(text)
    return year - 100 if year > timezone.now().year + YEARS_AHEAD else year
