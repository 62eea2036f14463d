"""How one part of the installation is doing, in words. Status and Home show the same."""

from dataclasses import dataclass
from datetime import datetime
from enum import StrEnum

from django.utils import timezone
from django.utils.formats import date_format


class State(StrEnum):
    """Each is also the colour of its tag."""

    GOOD = "good"
    WARNING = "warn"
    BAD = "bad"
    IDLE = "idle"


@dataclass(frozen=True)
class Report:
    title: str
    state: State
    tag: str
    facts: str
    remedy: str = ""
    detail: str = ""  # The system's own words, for whoever is called to help.
    page: str = ""  # The name of the route on which it is set up.

    @property
    def is_trouble(self) -> bool:
        return self.state in (State.WARNING, State.BAD)


def moment(at: datetime) -> str:
    return date_format(timezone.localtime(at), "SHORT_DATETIME_FORMAT")
