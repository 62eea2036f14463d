"""Days and ids in addresses."""

from datetime import date

from django.urls import register_converter
from django.urls.converters import IntConverter

from common.fields import EARLIEST_DAY, LATEST_DAY


class DayConverter:
    regex = r"\d{4}-\d\d-\d\d"

    def to_python(self, value: str) -> date:
        day = date.fromisoformat(value)
        if not EARLIEST_DAY <= day <= LATEST_DAY:
            raise ValueError(value)
        return day

    def to_url(self, value: date) -> str:
        return value.isoformat()


class IdConverter(IntConverter):
    regex = "[0-9]{1,9}"  # A longer number would overflow in the database.


register_converter(IdConverter, "id")
register_converter(DayConverter, "day")
