"""A month at a glance: names for small posts, counts for large ones, and the gaps."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.db.models import Count

from people.models import Person
from people.personnel.history import History
from scheduling.models import Assignment, Month, Post
from scheduling.roster.gaps import Gap
from scheduling.roster.naming import full_name
from scheduling.roster.snapshot import Snapshot
from scheduling.roster.staffing import PostDay, Staffing
from scheduling.roster.stored import headcount
from scheduling.viewing.codes import codes_of

MOST_NAMED = 3  # A post with more people shows how many they are.
MOST_LINES = 14  # In one day.


class Line(NamedTuple):
    """A post, or a whole roster where a day has no room for its posts."""

    code: str
    title: str
    people: int
    names: Sequence[str] = ()
    is_on_call: bool = False
    has_gap: bool = False
    starts_roster: bool = False


@dataclass(frozen=True)
class Summary:
    lines: list[Line]
    left_out: int  # How many lines found no room.
    uncovered: int


class Glance:
    """Reads published months of one calendar month, in a constant number of queries.

    Empty places count from `today` on. `gaps` adds the people who cannot serve.
    """

    def __init__(self, months: Sequence[Month], today: date, gaps: Iterable[Gap] = ()) -> None:
        snapshot = Snapshot(months)
        self.today = today
        self.staffings = [Staffing(month, snapshot) for month in months]
        self.red_days = self.staffings[0].red_days
        self.posts = [post for staffing in self.staffings for post in staffing.posts]
        self.codes = codes_of(self.posts)
        self.unable = Counter((gap.post.pk, gap.date) for gap in gaps if gap.person)
        self.headcount, self.names = _headcount_and_names(months)

    @property
    def legend(self) -> list[tuple[str, str]]:
        return [(self.codes[post.pk], full_name(post)) for post in self.posts]

    def summary(self, day: date) -> Summary:
        lines: list[Line] = []
        uncovered = 0
        for staffing in self.staffings:
            missing = {post.pk: self._missing(staffing, post, day) for post in staffing.posts}
            uncovered += sum(missing.values())
            own = [self._line(post, day, missing[post.pk]) for post in staffing.posts]
            own = [line for line in own if line.people or line.has_gap]
            if len(own) > 1 and self._is_crowded:
                own = [_folded(str(staffing.month.roster), own)]
            if own and lines:
                own[0] = own[0]._replace(starts_roster=True)
            lines += own
        return Summary(lines[:MOST_LINES], len(lines[MOST_LINES:]), uncovered)

    @property
    def _is_crowded(self) -> bool:
        return len(self.staffings) > 1 and len(self.posts) > MOST_LINES

    def _missing(self, staffing: Staffing, post: Post, day: date) -> int:
        if day < self.today:
            return 0
        empty = max(staffing.demand(post.pk, day) - self.headcount[post.pk, day], 0)
        return empty + self.unable[post.pk, day]

    def _line(self, post: Post, day: date, missing: int) -> Line:
        people = self.headcount[post.pk, day]
        names = self.names[post.pk, day] if people <= MOST_NAMED else []
        code = self.codes[post.pk]
        return Line(code, full_name(post), people, names, post.is_on_call, missing > 0)


def _folded(roster_name: str, lines: list[Line]) -> Line:
    people = sum(line.people for line in lines)
    return Line("", roster_name, people, has_gap=any(line.has_gap for line in lines))


def _headcount_and_names(
    months: Sequence[Month],
) -> tuple[Counter[PostDay], dict[PostDay, list[str]]]:
    """Names are read only for the posts that are small on some day, as they were on each day."""
    duties = Assignment.objects.filter(version__in=[month.current_id for month in months])
    counted = duties.values_list("post", "date").annotate(people=Count("id"))
    named = duties.filter(post__in=counted.filter(people__lte=MOST_NAMED).values("post"))
    held = defaultdict(list)
    for person_id, post_id, day in named.values_list("person", "post", "date"):
        held[person_id].append((post_id, day))
    holders = defaultdict(list)
    for person in Person.objects.filter(pk__in=named.values("person")).listed():
        for post_day in held[person.pk]:
            holders[post_day].append(person)
    history, names = History(), defaultdict(list)
    for (post_id, day), people in holders.items():
        names[post_id, day] = [str(person) for person in history.by_seniority(people, day)]
    return headcount(duties), names
