"""What the page of a person shows. Its queries grow with neither rosters nor people."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from functools import cached_property
from typing import NamedTuple

from django.db.models import Sum

from people.models import Absence, Person, QualificationHeld, RankHeld
from people.models.history import ALWAYS
from people.unit import clock
from scheduling.absences.losses import holdings_of
from scheduling.models import (
    Assignment,
    ImposedDuty,
    Part,
    Roster,
    Swap,
    TallyLine,
    WeeklyUnavailability,
)
from scheduling.models.version import NoShow
from scheduling.roster.members import parts_by_roster
from scheduling.roster.no_shows import no_shows_of
from scheduling.tally.accounts import NOTHING, Counts

RECENT = timedelta(days=62)
LISTED = 8  # Of each kind of record, the latest.


class RosterLine(NamedTuple):
    roster: Roster
    part: Part
    served: Counts


class DutyLine(NamedTuple):
    assignment: Assignment
    counts: bool  # They stood it, or can.


@dataclass(frozen=True)
class Profile:
    person: Person

    @cached_property
    def today(self) -> date:
        return clock.today()

    @cached_property
    def rosters(self) -> list[RosterLine]:
        """Those that they belong to, or have served in, with their counts as the tally has them."""
        person = self.person
        is_serving = person.is_active and person.is_soldier
        parts = parts_by_roster([person] if is_serving else [])
        served = self._served_by_roster()
        lines = []
        for roster in Roster.objects.all():
            is_retired = (roster.retired_from or date.max) <= self.today
            part = Part.NONE if is_retired else parts[roster.pk].get(person.pk, Part.NONE)
            counts = served.get(roster.pk, NOTHING)
            if part != Part.NONE or any(counts):
                lines.append(RosterLine(roster, Part(part), counts))
        return lines

    @property
    def has_named_rosters(self) -> bool:
        return Roster.objects.exclude(name="").exists()

    @property
    def duties_to_come(self) -> list[DutyLine]:
        """With the one under way."""
        return [line for line in self._duties if not self._has_ended(line.assignment)]

    @property
    def recent_duties(self) -> list[DutyLine]:
        ended = [line for line in reversed(self._duties) if self._has_ended(line.assignment)]
        return ended[:LISTED]

    @cached_property
    def absences(self) -> list[Absence]:
        return list(self.person.absences.all()[:LISTED])

    @cached_property
    def weekly(self) -> list[WeeklyUnavailability]:
        return list(self.person.weekly_unavailabilities.exclude(last_day__lt=self.today))

    @cached_property
    def imposed(self) -> list[ImposedDuty]:
        return list(self.person.imposed_duties.filter(date__gte=self.today - RECENT))

    @cached_property
    def swaps(self) -> list[Swap]:
        return list(Swap.objects.involving(self.person).with_names()[:LISTED])

    @cached_property
    def no_shows(self) -> list[NoShow]:
        return list(no_shows_of(self.person))

    @cached_property
    def changes(self) -> list[RankHeld | QualificationHeld]:
        """The latest first."""
        ranks = self.person.ranks_held.select_related("rank").exclude(since=ALWAYS)
        held = self.person.qualifications_held.select_related("qualification").exclude(since=ALWAYS)
        changes: list[RankHeld | QualificationHeld] = [*ranks, *held]
        return sorted(changes, key=lambda change: change.since, reverse=True)

    @cached_property
    def _duties(self) -> list[DutyLine]:
        since = self.today - RECENT
        holdings = holdings_of(self.person, since=since)
        counting = {duty.date for duty in holdings.served.keys() | holdings.to_come}
        published = Assignment.objects.published().filter(person=self.person, date__gte=since)
        assignments = published.select_related("post__roster").order_by("date")
        return [DutyLine(each, each.date in counting) for each in assignments]

    @cached_property
    def _now(self) -> datetime:
        return clock.wall_time()

    def _has_ended(self, assignment: Assignment) -> bool:
        return assignment.timing.end(assignment.date) <= self._now

    def _served_by_roster(self) -> dict[int, Counts]:
        lines = TallyLine.objects.filter(person=self.person).values_list("month__roster")
        sums = lines.annotate(*(Sum(kind) for kind in Counts._fields))
        openings = self.person.opening_balances.values_list("roster", *Counts._fields)
        served: dict[int, Counts] = {}
        for roster_id, *counts in (*sums, *openings):
            served[roster_id] = served.get(roster_id, NOTHING).plus(Counts(*counts))
        return served
