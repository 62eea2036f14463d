"""Lets the database sift thousands of duties for the few people whose rests need a look."""

from typing import Any

from django.db.models import F, Func, IntegerField, Q, QuerySet, Window
from django.db.models.functions import Lag

from scheduling.models import Assignment

SECONDS_AN_HOUR = 3600


class Seconds(Func):
    """A date and a time as seconds since 1970. On SQLite, Django's own would call into Python."""

    output_field = IntegerField()
    template, arg_joiner = "EXTRACT(EPOCH FROM %(expressions)s)", " + "

    def as_sqlite(self, compiler: Any, connection: Any, **context: Any) -> Any:
        template = "CAST(STRFTIME('%%%%s', %(expressions)s) AS INTEGER)"
        return self.as_sql(compiler, connection, template=template, arg_joiner=" || ' ' || ")


def short_of_rest(assignments: QuerySet[Assignment]) -> set[int]:
    """The ids of everyone in whom `short_rests` would find one among these duties.

    Neighbours are enough: a duty that is too near a later one is too near the very next one.
    """
    start = Seconds("date", "starts_at")
    rested = start + (F("hours") + F("rest_hours")) * SECONDS_AN_HOUR

    def previous(value: Any) -> Window:
        return Window(Lag(value), partition_by="person", order_by=["date", "starts_at"])

    duties = assignments.alias(rested_at=previous(rested), last_day=previous("date"))
    too_soon = duties.filter(Q(rested_at__gt=start) | Q(last_day=F("date")))
    return set(too_soon.values_list("person", flat=True))
