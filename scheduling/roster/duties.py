"""A roster in memory, and the difference between two."""

import datetime
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

from django.utils.translation import gettext_noop

from scheduling.models import Origin

# The waivers that Escala records by itself.
NO_OTHER_WAY = gettext_noop("There was no other way to cover the month.")
CALLED_UP = gettext_noop("Called up while on call.")
KEPT_ON = gettext_noop("Kept for a second day: nobody else could cover.")


class Duty(NamedTuple):
    """One person at one post on one day; on call counts too. Stored as an `Assignment`."""

    date: datetime.date
    post_id: int
    person_id: int
    rostered_id: int | None = None
    origin: str = Origin.SOLVER.value
    pinned: bool = False
    waiver: str = ""
    any_post: bool = False
    rests_by_day: bool = False

    @property
    def cell(self) -> tuple[datetime.date, int, int]:
        return self.date, self.post_id, self.person_id

    @property
    def credited_id(self) -> int:
        """A swap's credit stays with whoever was rostered. To count, read with `as_credited`."""
        if self.origin == Origin.SWAP and self.rostered_id:
            return self.rostered_id
        return self.person_id

    def handed_to(self, person_id: int, origin: Origin) -> "Duty":
        """Somebody agreed to this or ordered it, so it is pinned against later solves."""
        rostered_id = self.credited_id if origin == Origin.SWAP else self.person_id
        return Duty(self.date, self.post_id, person_id, rostered_id, origin.value, pinned=True)


def by_person(duties: Iterable[Duty]) -> dict[int, list[Duty]]:
    own = defaultdict(list)
    for duty in duties:
        own[duty.person_id].append(duty)
    return own


def no_shows(duties: Iterable[Duty]) -> set[tuple[int, datetime.date]]:
    """Who had to be covered for, and on which day."""
    covers = (duty for duty in duties if duty.origin in (Origin.CALL_UP, Origin.KEPT_ON))
    return {(duty.rostered_id, duty.date) for duty in covers if duty.rostered_id}


@dataclass(frozen=True)
class Change:
    removed: tuple[Duty, ...] = ()
    added: tuple[Duty, ...] = ()

    @classmethod
    def between(cls, before: Iterable[Duty], after: Iterable[Duty]) -> Self:
        """Who serves where and when; pins and other remarks are no change to anybody."""
        old, new = ({duty.cell: duty for duty in duties} for duties in (before, after))
        return cls(
            removed=tuple(old[cell] for cell in sorted(old.keys() - new.keys())),
            added=tuple(new[cell] for cell in sorted(new.keys() - old.keys())),
        )

    def __bool__(self) -> bool:
        return bool(self.removed or self.added)

    def __add__(self, other: "Change") -> "Change":
        return Change(self.removed + other.removed, self.added + other.added)

    @property
    def person_ids(self) -> set[int]:
        return {duty.person_id for duty in self.removed + self.added}

    def apply(self, duties: Iterable[Duty]) -> list[Duty]:
        gone = {duty.cell for duty in self.removed}
        return [duty for duty in duties if duty.cell not in gone] + list(self.added)
