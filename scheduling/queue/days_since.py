"""The days since a last duty, counted for each colour apart, as on the US Army's DA Form 6."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from datetime import date
from typing import NamedTuple

from people.models import Person
from scheduling.models import Part, Post
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.roster.snapshot import red_days
from scheduling.tally.last_served import LastDays

BLACK, RED = "black", "red"
PARTS_IN = {BLACK: (Part.EVERY_DAY, Part.BLACK_ONLY), RED: (Part.EVERY_DAY, Part.RED_ONLY)}


class Colours:
    """The colour of each day, from the oldest of these last duties to the last day asked about."""

    def __init__(self, last_days: LastDays, first_day: date, last_day: date) -> None:
        oldest = min([first_day, *(day for own in last_days.values() for day in own.values())])
        self._red = red_days(oldest, last_day)
        self._red_in_order = sorted(self._red)

    def of(self, day: date) -> str:
        return RED if day in self._red else BLACK

    def days_since(self, last: date | None, day: date, colour: str) -> int | None:
        """The days of this colour after the last duty, up to and including this day."""
        if last is None:
            return None
        red = bisect_right(self._red_in_order, day) - bisect_right(self._red_in_order, last)
        return red if colour == RED else (day - last).days - red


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
