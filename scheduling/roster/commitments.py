"""Everything that takes up a person's time, in any roster or none, and the rest that it earns."""

import datetime
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache
from typing import Any, NamedTuple

from django.db.models import QuerySet

from scheduling.models import Assignment, Hours, ImposedDuty, Origin
from scheduling.models.hours import HOURS_A_DAY
from scheduling.roster.duties import NO_OTHER_WAY

EMERGENCIES = (Origin.CALL_UP, Origin.KEPT_ON, Origin.RECORDED)


class Commitment(NamedTuple):
    """A duty with its hours. One that is imposed from above has no month and no post."""

    date: datetime.date
    hours: Hours
    person_id: int
    month_id: int = 0
    post_id: int = 0
    waiver: str = ""
    origin: str = ""
    rests_by_day: bool = False
    least_rest: int | None = None  # The hours to which its month lets a rest give way.
    name: str = ""  # Of an imposed duty.

    @property
    def cell(self) -> tuple[datetime.date, int, int]:
        return self.date, self.post_id, self.person_id

    @property
    def start(self) -> datetime.datetime:
        return self.hours.start(self.date)

    @property
    def is_imposed(self) -> bool:
        return not self.month_id


class ShortRest(NamedTuple):
    """Two commitments of one person, of which the later starts too soon."""

    earlier: Commitment
    later: Commitment

    @property
    def hours(self) -> int:
        """The rest that is left between them."""
        between = self.later.start - self.earlier.hours.end(self.earlier.date)
        return max(between // datetime.timedelta(hours=1), 0)

    @property
    def is_inherited(self) -> bool:
        return self.earlier.rests_by_day and self.later.rests_by_day

    @property
    def gave_way(self) -> bool:
        """The solver shortened it for want of another way, and no further than its month allows."""
        if self.earlier.date == self.later.date:
            return False
        floors = [duty.least_rest for duty in self if duty.waiver == NO_OTHER_WAY]
        return any(floor is not None and self.hours >= floor for floor in floors)

    @property
    def loser(self) -> Commitment | None:
        """The duty that must go to someone else, unless somebody has answered for this rest."""
        earlier, later = self
        if self.is_inherited or self.gave_way or (earlier.is_imposed and later.is_imposed):
            return None
        # An emergency excuses the rest that it cut short, and not the rest that it earns.
        if earlier.waiver and earlier.origin not in EMERGENCIES and not later.is_imposed:
            return None
        loser = earlier if later.is_imposed else later
        return None if loser.waiver not in ("", NO_OTHER_WAY) else loser


def as_commitments(assignments: QuerySet[Assignment]) -> list[Commitment]:
    shared_hours = cache(Hours)
    rows: Iterable[tuple[Any, ...]] = assignments.values_list(
        "date",
        "starts_at",
        "hours",
        "rest_hours",
        "person_id",
        "version__month_id",
        "post_id",
        "waiver",
        "origin",
        "rests_by_day",
        "version__month__rules__least_rest_hours",
    )
    return [
        Commitment(day, shared_hours(starts_at, length, rest), *others)
        for day, starts_at, length, rest, *others in rows
    ]


def imposed_commitments(duties: Iterable[ImposedDuty]) -> list[Commitment]:
    return [Commitment(duty.date, duty.timing, duty.person_id, name=duty.name) for duty in duties]


def commitments_by_person(
    assignments: QuerySet[Assignment], imposed: Iterable[ImposedDuty]
) -> dict[int, list[Commitment]]:
    own = defaultdict(list)
    for commitment in as_commitments(assignments) + imposed_commitments(imposed):
        own[commitment.person_id].append(commitment)
    return own


def short_rests(own: Iterable[Commitment]) -> Iterator[ShortRest]:
    """Among one person's commitments, by the start of the later one."""
    resting: list[Commitment] = []
    for later in sorted(own):
        resting = [earlier for earlier in resting if is_too_near(earlier, later)]
        for earlier in resting:
            yield ShortRest(earlier, later)
        resting.append(later)


def displaced(own: Iterable[Commitment], now: datetime.datetime) -> set[Commitment]:
    """One person's duties to come for which they will not have rested."""
    lost: set[Commitment] = set()
    for rest in short_rests(own):
        loser = rest.loser
        if loser and loser.start > now and rest.earlier not in lost:
            lost.add(loser)
    return lost


def is_too_near(earlier: Commitment, later: Commitment) -> bool:
    days_apart = (later.date - earlier.date).days
    if days_apart > earlier.hours.rest // HOURS_A_DAY + 2:  # Spares most pairs the arithmetic.
        return False
    return days_apart == 0 or later.start < earlier.hours.rested(earlier.date)
