"""The roster as the paper's Tabela A, with people down and days across; and by post."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from people.models import Person
from preferences.selectors import wishes_by_person
from scheduling.models import Assignment, ImposedDuty, Post, Version
from scheduling.roster.colours import LETTERS, Palette
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty, by_person
from scheduling.roster.stored import duties_of, headcount

NAMES_A_PAGE = 1200


class Square(NamedTuple):
    day: date
    duty: Duty | None
    post: Post | None
    wanted: bool | None  # None: no wish.
    absent: bool
    is_excused: bool  # Present, but not to be rostered, as on a class day.
    red: bool
    elsewhere: str  # The other roster, or the imposed duty, that takes this day.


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

    @property
    def is_ever_excused(self) -> bool:
        return any(cell.is_excused for cell in self.cells)

    @property
    def serves_elsewhere(self) -> bool:
        return any(cell.elsewhere for cell in self.cells)


class Holder(NamedTuple):
    person: Person
    is_absent: bool


class PostCell(NamedTuple):
    day: date
    post: Post
    holders: list[Holder]  # Most senior first.
    empty: int


class DayRow(NamedTuple):
    day: date
    red: bool
    cells: list[PostCell]


def holders_of(post: Post, people: Sequence[Person], version: Version) -> list[Person]:
    """Those of these people who stand the post on some day."""
    ids = set(version.assignments.filter(post=post).values_list("person", flat=True))
    return [person for person in people if person.pk in ids]


def grid_rows(crew: Crew, version: Version, people: Sequence[Person]) -> list[Row]:
    month, staffing = crew.month, crew.staffing
    ids = [person.pk for person in people]
    own = by_person(duties_of(version, person__in=ids))
    wishes = wishes_by_person(month.window, only=[] if month.rules.is_queue else ids)
    elsewhere = _elsewhere(crew, ids)

    def row(person: Person) -> Row:
        duty_on = {duty.date: duty for duty in own[person.pk]}
        wanted_on = {wish.date: wish.wanted for wish in wishes[person.pk] if not wish.for_on_call}
        away, excused = crew.unavailable[person.pk], _excused_days(crew, person.pk)
        cells = []
        for day in month.days:
            duty = duty_on.get(day)
            post = staffing.post.get(duty.post_id) if duty else None
            square = Square(
                day=day,
                duty=duty,
                post=post,
                wanted=wanted_on.get(day),
                absent=day in away,
                is_excused=day in excused,
                red=day in staffing.red_days,
                elsewhere=elsewhere.get((person.pk, day), ""),
            )
            cells.append(square)
        return Row(person, cells)

    return [row(person) for person in people]


def _excused_days(crew: Crew, person_id: int) -> set[date]:
    barred_posts = Counter(day for day, _post_id in crew.barred[person_id])
    barred = {day for day, posts in barred_posts.items() if posts == len(crew.staffing.posts)}
    return crew.excused[person_id] | barred


def day_headings(crew: Crew) -> list[tuple[date, bool, object]]:
    """Each day, whether it is red, and its letter if it has a further colour."""
    further_days = Palette().further_days(crew.month)
    letters = {day: LETTERS[colour] for colour, days in further_days.items() for day in days}
    return [(day, day in crew.staffing.red_days, letters.get(day, "")) for day in crew.month.days]


def _elsewhere(crew: Crew, ids: list[int]) -> dict[tuple[int, date], str]:
    """By person id and day, the name of what takes them from this roster."""
    month = crew.month
    theirs = {"person__in": ids, "date__range": (month.first_day, month.last_day)}
    rostered = Assignment.objects.published().filter(**theirs).exclude(version__month=month)
    rows = [
        *rostered.values_list("person", "date", "post__roster__name"),
        *ImposedDuty.objects.filter(**theirs).values_list("person", "date", "name"),
    ]
    return {(person_id, day): name for person_id, day, name in rows}


def daily_totals(
    crew: Crew, version: Version, posts: Sequence[Post]
) -> list[tuple[Post, list[tuple[int, int]]]]:
    """For each post and day, how many are rostered and how many are needed."""
    rostered = headcount(version.assignments.all())

    def totals(post: Post, day: date) -> tuple[int, int]:
        return rostered[post.pk, day], crew.staffing.demand(post.pk, day)

    return [(post, [totals(post, day) for day in crew.month.days]) for post in posts]


def days_a_page(crew: Crew, posts: Sequence[Post]) -> int:
    """The whole month, unless that would be more names than an old computer draws at ease."""
    days = crew.month.days
    busiest = max(sum(crew.staffing.demand(post.pk, day) for post in posts) for day in days)
    return max(NAMES_A_PAGE // max(busiest, 1), 1)


def day_rows(
    crew: Crew, version: Version, posts: Sequence[Post], days: Sequence[date]
) -> list[DayRow]:
    serving = defaultdict(list)
    for duty in duties_of(version, date__range=(days[0], days[-1])):
        serving[duty.post_id, duty.date].append(crew.snapshot.person[duty.person_id])

    def cell(day: date, post: Post) -> PostCell:
        then = crew.snapshot.history.by_seniority(serving[post.pk, day], day)
        held = [Holder(person, day in crew.unavailable[person.pk]) for person in then]
        return PostCell(day, post, held, max(crew.staffing.demand(post.pk, day) - len(held), 0))

    red_days = crew.staffing.red_days
    return [DayRow(day, day in red_days, [cell(day, post) for post in posts]) for day in days]
