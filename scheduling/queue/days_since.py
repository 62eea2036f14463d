"""The days since a last duty, counted for each colour apart, as on the US Army's DA Form 6."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from common.dates import days_between
from people.models import Person
from scheduling.models import Post
from scheduling.roster.colours import PARTS_IN, Palette
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.tally.last_served import LastDays


class Colours:
    """The colour of each day, from the oldest of these last duties to the last day asked about."""

    def __init__(
        self, last_days: LastDays, first_day: date, last_day: date, further: Sequence[str] = ()
    ) -> None:
        self._palette, self._further = Palette(), further
        oldest = min([first_day, *(day for own in last_days.values() for day in own.values())])
        self._days_of = defaultdict(list)
        for day in days_between(oldest, last_day):
            self._days_of[self.of(day)].append(day)

    def of(self, day: date) -> str:
        return self._palette.colour_of(day, self._further)

    def days_since(self, last: date | None, day: date, colour: str) -> int | None:
        """The days of this colour after the last duty, up to and including this day."""
        days = self._days_of[colour]
        return None if last is None else bisect_right(days, day) - bisect_right(days, last)


class Count(NamedTuple):
    """One person on one day of the sheet."""

    days: int | None  # None: they have no earlier duty of the day's colour.
    post: Post | None  # Where they have a duty that counts as theirs.
    is_away: bool
    takes_part: bool


def count_days(
    crew: Crew, duties: Iterable[Duty], last_days: LastDays, colours: Colours
) -> dict[Person, dict[date, Count]]:
    """A month's sheet, most senior first. `last_days` are those from before its first day."""
    credited = {}
    for duty in filter(crew.is_present, duties):
        post = crew.staffing.post[duty.post_id]
        if not post.is_on_call:
            credited[duty.credited_id, duty.date] = post
    sheet = {}
    for person in crew.people:
        sheet[person] = _row(crew, person.pk, credited, last_days.get(person.pk, {}), colours)
    return sheet


def _row(
    crew: Crew,
    person_id: int,
    credited: Mapping[tuple[int, date], Post],
    before: Mapping[str, date],
    colours: Colours,
) -> dict[date, Count]:
    last, row = dict(before), {}
    for day in crew.month.rostered_days:
        colour, post = colours.of(day), credited.get((person_id, day))
        row[day] = Count(
            days=colours.days_since(last.get(colour), day, colour),
            post=post,
            is_away=day in crew.unavailable[person_id],
            takes_part=crew.parts[person_id] in PARTS_IN[colour],
        )
        if post:
            last[colour] = day
    return row
