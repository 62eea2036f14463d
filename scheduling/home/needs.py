"""What needs a sergeant or an admin now. Any app adds to the list with `source`."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from datetime import date
from enum import IntEnum

from people.models import Person

NOW_WITHIN_DAYS = 1
SOON_WITHIN_DAYS = 7


class Urgency(IntEnum):
    NOW = 0
    SOON = 1
    LATER = 2

    @classmethod
    def of(cls, due: date, today: date) -> "Urgency":
        days_left = (due - today).days
        if days_left <= NOW_WITHIN_DAYS:
            return cls.NOW
        return cls.SOON if days_left <= SOON_WITHIN_DAYS else cls.LATER


@dataclass(frozen=True)
class Need:
    urgency: Urgency
    icon: str
    title: str
    detail: str
    action: str  # The words on its one button.
    url: str


Source = Callable[[Person], Iterable[Need]]
_sources: list[Source] = []


def source(function: Source) -> Source:
    """Have Home ask this function, for each sergeant or admin who opens it."""
    _sources.append(function)
    return function


def needs_from_elsewhere(person: Person) -> list[Need]:
    return [need for function in _sources for need in function(person)]


def most_urgent_first(needs: Iterable[Need]) -> list[Need]:
    """Equals keep their order."""
    return sorted(needs, key=lambda need: need.urgency)
