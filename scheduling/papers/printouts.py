"""The published roster of a run of days, as every paper reads it. It holds no wish or draft."""

from collections import defaultdict
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

from common.text import fold
from people.models import Person
from people.personnel.history import History
from scheduling.models import Month, Roster
from scheduling.roster.colours import Palette
from scheduling.roster.crew import Crew, crews_of
from scheduling.roster.snapshot import red_days
from scheduling.viewing.days import LONGEST_BREAK, Day, Guard, days_of, months_between


class Section(NamedTuple):
    """One roster on one day."""

    roster: Roster
    guards: list[Guard] | None  # None while its month is not published.

    @property
    def names_itself(self) -> bool:
        """Its one post is called what the roster is."""
        return [fold(guard.post.name) for guard in self.guards or ()] == [fold(self.roster.name)]


class RosterGrid(NamedTuple):
    """One roster's published days, person by person."""

    roster: Roster
    days: list[Day]
    # Everyone in its months, ranked as on its first day, with their guard on each day they serve.
    served: dict[Person, dict[date, Guard]]


@dataclass(frozen=True)
class Printout:
    days: list[Day]
    opened: list[Month]  # Published or not, each with the version that was read.
    roster: Roster | None  # None for the whole unit.
    history: History

    @property
    def first_day(self) -> date:
        return self.days[0].date

    @property
    def last_day(self) -> date:
        return self.days[-1].date

    @cached_property
    def months(self) -> list[Month]:
        """Those that are published."""
        return [month for month in self.opened if month.current_id]

    @cached_property
    def rosters(self) -> list[Roster]:
        rosters = {month.roster for month in self.opened}
        return sorted(rosters, key=lambda roster: (roster.place, roster.pk))

    @property
    def is_grouped(self) -> bool:
        """Whether its parts must name their rosters. One that was chosen is in the title."""
        return self.roster is None and any(roster.name for roster in self.rosters)

    def sections(self, day: Day) -> list[Section]:
        """By precedence, without the published rosters that have no duty on this day."""
        sections = []
        for month in self._by_precedence:
            if not month.first_day <= day.date <= month.last_day:
                continue
            if month.current_id is None:
                sections.append(Section(month.roster, None))
            elif guards := self._guards_of(month, day):
                sections.append(Section(month.roster, guards))
        return sections

    @cached_property
    def grids(self) -> list[RosterGrid]:
        months_of = defaultdict(list)
        for month in self.months:
            months_of[month.roster].append(month)
        return [self._grid(each, months_of[each]) for each in self.rosters if each in months_of]

    @cached_property
    def crews(self) -> dict[int, Crew]:
        """By month id."""
        return {crew.month.pk: crew for crew in crews_of(self.months)}

    @property
    def uncovered_days(self) -> list[Day]:
        return [day for day in self.days if not all(map(_is_covered, day.guards or ()))]

    @cached_property
    def further_days(self) -> dict[date, str]:
        """The colour of each day that is brown or purple in one of these rosters."""
        palette = Palette()
        colours: dict[date, str] = {}
        for month in self.months:
            for colour, days in palette.further_days(month).items():
                colours |= dict.fromkeys(days, colour)
        return colours

    def days_of(self, month: Month) -> list[Day]:
        return [day for day in self.days if month.first_day <= day.date <= month.last_day]

    @cached_property
    def _by_precedence(self) -> list[Month]:
        """The roster with the highest rank in it comes first. The unit's order settles ties."""

        def highest_level(month: Month) -> int:
            people = self.crews[month.pk].people if month.current_id else []
            return max((person.rank.level for person in people if person.rank), default=-1)

        return sorted(self.opened, key=highest_level, reverse=True)

    def _guards_of(self, month: Month, day: Day) -> list[Guard]:
        """By the month's own posts, since a post may have gone to another roster later."""
        posts = self.crews[month.pk].staffing.post
        return [guard for guard in day.guards or () if guard.post.pk in posts]

    def _grid(self, roster: Roster, months: list[Month]) -> RosterGrid:
        days: list[Day] = []
        served: dict[Person, dict[date, Guard]] = {}
        for month in months:
            for person in self.crews[month.pk].people:
                served.setdefault(person, {})
            for day in self.days_of(month):
                days.append(day)
                for guard in self._guards_of(month, day):
                    for place in guard.places:
                        served.setdefault(place.person, {})[day.date] = guard
        people = self.history.by_seniority(served, days[0].date)
        return RosterGrid(roster, days, {person: served[person] for person in people})


def _is_covered(guard: Guard) -> bool:
    return not guard.missing and all(place.can_serve for place in guard.places)


def printout_of(first_day: date, last_day: date, roster: Roster | None = None) -> Printout:
    opened = [m for m in months_between(first_day, last_day) if roster in (None, m.roster)]
    return Printout(days_of(opened, first_day, last_day), opened, roster, History())


def bulletin_of(day: date, roster: Roster | None = None) -> Printout:
    """A day's bulletin covers the morrow, and goes on until it reaches a working day."""
    first_day = last_day = day + timedelta(1)
    red = red_days(first_day, first_day + LONGEST_BREAK)
    while last_day in red:
        last_day += timedelta(1)
    return printout_of(first_day, last_day, roster)
