"""The values that a problem is made of, and how large each may be."""

import re
from datetime import date, datetime, time
from typing import Annotated

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    Strict,
)

MAX_PEOPLE = 20_000
MAX_DAYS = 366
MAX_HOURS = 24 * MAX_DAYS
MAX_POSTS = 200
MAX_COLOURS = 8
MAX_CELLS = 10_000_000
MAX_WEIGHT = 100_000
MAX_COUNT = 100_000
MAX_ID_LENGTH = 200
YEARS = range(1900, 3000)
# A colour's id names its load and its queue, as these names do.
RESERVED_COLOURS = ("duty", "on_call", "black", "red", "red_on_call")

_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_ISO_TIME = re.compile(r"([01][0-9]|2[0-3]):[0-5][0-9](:00)?")
_ISO_MOMENT = re.compile(f"{_ISO_DATE.pattern}[T ]{_ISO_TIME.pattern}")


class Frozen(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", defer_build=True)


def _parse_day(value: object) -> date:
    if isinstance(value, str) and _ISO_DATE.fullmatch(value):
        value = date.fromisoformat(value)
    if type(value) is not date:
        raise ValueError("must be a date written as YYYY-MM-DD")
    if value.year not in YEARS:
        raise ValueError(f"the year must be from {YEARS[0]} to {YEARS[-1]}")
    return value


def _parse_time(value: object) -> time:
    if isinstance(value, str) and _ISO_TIME.fullmatch(value):
        value = time.fromisoformat(value)
    if not isinstance(value, time) or value.tzinfo:
        raise ValueError("must be a time written as HH:MM, with no time zone")
    return time(value.hour, value.minute)


def _parse_moment(value: object) -> datetime:
    if isinstance(value, str) and _ISO_MOMENT.fullmatch(value):
        value = datetime.fromisoformat(value)
    if not isinstance(value, datetime) or value.tzinfo:
        raise ValueError("must be a date and time written as YYYY-MM-DDTHH:MM, with no time zone")
    return datetime.combine(_parse_day(value.date()), _parse_time(value.time()))


def _to_the_minute(value: time | datetime) -> str:
    return value.isoformat(timespec="minutes")


def _whole_if_it_is(hours: float) -> int | float:
    return int(hours) if hours == int(hours) else hours


def _in_order(span: tuple[int, int]) -> tuple[int, int]:
    if span[0] > span[1]:
        raise ValueError(f"least ({span[0]}) is above most ({span[1]})")
    return span


Day = Annotated[date, BeforeValidator(_parse_day)]
_WRITTEN_TO_THE_MINUTE = PlainSerializer(_to_the_minute, when_used="json")
TimeOfDay = Annotated[time, BeforeValidator(_parse_time), _WRITTEN_TO_THE_MINUTE]
Moment = Annotated[datetime, BeforeValidator(_parse_moment), _WRITTEN_TO_THE_MINUTE]
Duration = Annotated[float, Strict(), Field(allow_inf_nan=False), PlainSerializer(_whole_if_it_is)]
DutyHours = Annotated[Duration, Field(ge=1, le=24)]
RestHours = Annotated[Duration, Field(ge=0, le=MAX_HOURS)]
Id = Annotated[str, Strict(), Field(min_length=1, max_length=MAX_ID_LENGTH)]
Count = Annotated[int, Strict(), Field(ge=0, le=MAX_COUNT)]
Weight = Annotated[int, Strict(), Field(ge=0, le=MAX_WEIGHT)]
Span = Annotated[tuple[Count, Count], AfterValidator(_in_order)]
Tally = Annotated[float, Strict(), Field(ge=-MAX_COUNT, le=MAX_COUNT, allow_inf_nan=False)]

# One message is all that is shown, so a list stops being read at its first fault.
FAIL_FAST = Field(fail_fast=True)
