"""The roster as the paper's Tabela A: people down, days across."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Count

from people.models import Person
from preferences.selectors import wishes_by_person
from scheduling.models import Post, Version
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty, by_person
from scheduling.roster.stored import duties_of


class Square(NamedTuple):
    day: date
    duty: Duty | None
    post: Post | None
    wanted: bool | None  # None: no wish.
    absent: bool
    red: bool


@dataclass(frozen=True)
class Row:
    person: Person
    cells: list[Square]

    @property
    def duties(self) -> int:
        return sum(not cell.post.is_on_call for cell in self.cells if cell.post)

    @property
    def on_call(self) -> int:
        return sum(cell.post.is_on_call for cell in self.cells if cell.post)


def grid_rows(crew: Crew, version: Version, people: Sequence[Person]) -> list[Row]:
    ids = [person.pk for person in people]
    own = by_person(duties_of(version, person__in=ids))
    wishes = wishes_by_person(crew.month.window, only=ids)
    staffing = crew.staffing

    def row(person: Person) -> Row:
        duty_on = {duty.date: duty for duty in own[person.pk]}
        wanted_on = {wish.date: wish.wanted for wish in wishes[person.pk] if not wish.for_on_call}
        away = crew.unavailable[person.pk]
        cells = []
        for day in crew.month.days:
            duty = duty_on.get(day)
            post = staffing.post.get(duty.post_id) if duty else None
            cells.append(
                Square(day, duty, post, wanted_on.get(day), day in away, day in staffing.red_days)
            )
        return Row(person, cells)

    return [row(person) for person in people]


def daily_totals(crew: Crew, version: Version) -> list[tuple[Post, list[tuple[int, int]]]]:
    """For each post and day, how many are rostered and how many are needed."""
    counted = version.assignments.values_list("post_id", "date").annotate(Count("id"))
    rostered = {(post_id, day): count for post_id, day, count in counted}
    return [
        (
            post,
            [
                (rostered.get((post.pk, day), 0), crew.staffing.demand(post.pk, day))
                for day in crew.month.days
            ],
        )
        for post in crew.staffing.posts
    ]
