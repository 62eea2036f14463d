"""A duty with the rest that it earns is an interval. Two duties clash if theirs overlap."""

from collections.abc import Iterable, Iterator
from datetime import datetime, time, timedelta
from typing import NamedTuple, Self

HOUR = timedelta(hours=1)


class Interval(NamedTuple):
    """Times are on the unit's wall clock. The next duty may start at `free_at`."""

    start: datetime
    end: datetime
    rest_hours: float
    free_at: datetime

    @classmethod
    def of(cls, start: datetime, hours: float, rest_hours: float) -> Self:
        end = start + _whole_minutes(hours)
        rested = end + _whole_minutes(rest_hours)
        # Nobody starts two duties on one day, however short.
        midnight = datetime.combine(start.date() + timedelta(1), time.min)
        return cls(start, end, rest_hours, max(rested, midnight))

    def with_rest_up_to(self, hours: float | None) -> "Interval":
        if hours is None or hours >= self.rest_hours:
            return self
        return Interval.of(self.start, (self.end - self.start) / HOUR, hours)

    def overlaps(self, other: "Interval") -> bool:
        return self.start < other.free_at and other.start < self.free_at


def maximal_cliques(intervals: Iterable[Interval]) -> Iterator[list[Interval]]:
    """The largest sets that cover one moment, in order of time. Every overlap lies in one."""
    covering: list[Interval] = []
    for interval in sorted(intervals):
        still_covering = [earlier for earlier in covering if earlier.free_at > interval.start]
        if len(still_covering) < len(covering):
            yield covering
        covering = [*still_covering, interval]
    yield covering


def _whole_minutes(hours: float) -> timedelta:
    return timedelta(minutes=round(60 * hours))
