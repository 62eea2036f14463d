"""When a duty starts, how long it lasts, and the rest that it earns."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

HOURS_A_DAY = 24
MAX_REST_DAYS = 14
MAX_REST_HOURS = MAX_REST_DAYS * HOURS_A_DAY


class Hours(NamedTuple):
    """Moments are on the unit's wall clock: the guard changes by it, also when clocks change."""

    starts_at: time
    length: int
    rest: int

    def __str__(self) -> str:
        """A whole day needs only its start."""
        if self.length == HOURS_A_DAY:
            return f"{self.starts_at:%H:%M}"
        return f"{self.starts_at:%H:%M}–{self.ends_at:%H:%M}"

    @property
    def ends_at(self) -> time:
        return self.end(date.min).time()

    @property
    def runs_past_midnight(self) -> bool:
        return self.end(date.min) > datetime.combine(date.min + timedelta(1), time())

    def start(self, day: date) -> datetime:
        return datetime.combine(day, self.starts_at)

    def end(self, day: date) -> datetime:
        return self.start(day) + timedelta(hours=self.length)

    def rested(self, day: date) -> datetime:
        """The first moment at which another duty may start."""
        return self.start(day) + timedelta(hours=self.length + self.rest)
