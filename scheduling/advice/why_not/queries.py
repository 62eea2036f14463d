"""What became of one wish, in each of its owner's rosters."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from django.db.models import Max, QuerySet
from django.utils.translation import gettext as _

from people.models import Person
from preferences.selectors import Marked
from scheduling.models import Assignment, Month, Post, Run, Version
from scheduling.roster.members import parts_by_roster
from scheduling.roster.stored import months_on


class Holding(NamedTuple):
    """A published version, and the post that it gives the person on the day, if any."""

    kind: str
    post: Post | None


@dataclass(frozen=True)
class Case:
    """One person's wish in one roster's published month."""

    month: Month
    person: Person
    wish: Marked
    history: list[Holding]
    solve: Run | None  # The run that made the first roster.
    drafted: Post | None  # What that run gave the person on the day.
    inquiry: Run | None

    @property
    def is_granted(self) -> bool:
        return self._is_met_by(self.history[-1].post)

    def on_record(self) -> str:
        """The answer, where the month's history gives it with no solve."""
        for earlier, later in reversed(list(pairwise(self.history))):
            if self._is_met_by(earlier.post):
                return _taken_back_by(later.kind)
        if self.month.rules.is_queue:
            return _("This roster goes by queue: the most rested goes next, whatever the wishes.")
        if self.solve is None:
            return _("There is no record of how this month was solved, so Escala cannot tell why.")
        if self._is_met_by(self.drafted):
            return _("The draft granted it. The sergeant changed that day before publishing.")
        return ""

    def _is_met_by(self, post: Post | None) -> bool:
        served = post is not None
        if post and self.month.window.separate_on_call:
            served = post.is_on_call == self.wish.for_on_call
        return served == self.wish.wanted


def wish_key(wish: Marked) -> str:
    return f"{wish.date}:{wish.for_on_call:d}"


def cases_of(person: Person, wish: Marked) -> list[Case]:
    """One for each published month of the day that the person belongs to or has served in."""
    months = list(months_on(wish.date).exclude(current=None))
    versions = Version.objects.filter(month__in=months).exclude(number=None).order_by("number")
    own = Assignment.objects.filter(version__in=versions, person=person)
    posts = Post.objects.in_bulk()
    held = dict(own.filter(date=wish.date).values_list("version", "post"))
    history = defaultdict(list)
    for month_id, version_id, kind in versions.values_list("month", "pk", "kind"):
        history[month_id].append(Holding(kind, posts.get(held.get(version_id))))

    served_in = set(own.values_list("version__month", flat=True))
    parts = parts_by_roster([person])
    months = [m for m in months if m.pk in served_in or person.pk in parts[m.roster_id]]
    runs = Run.objects.filter(month__in=months)
    solves = _latest(runs.filter(kind=Run.Kind.SOLVE, result__has_key="roster"))
    asked = runs.filter(kind=Run.Kind.WHY_NOT, requested_by=person, options__wish=wish_key(wish))
    inquiries = _latest(asked)
    cases = []
    for month in months:
        solve = solves.get(month.pk)
        drafted = posts.get(_drafted_post_id(solve, person, wish.date))
        inquiry = inquiries.get(month.pk)
        cases.append(Case(month, person, wish, history[month.pk], solve, drafted, inquiry))
    return cases


def refusals_among(cases: Sequence[Case]) -> list[Case]:
    """Those that keep the wish from being granted. Any one roster can grant a wanted day."""
    if any(case.wish.wanted and case.is_granted for case in cases):
        return []
    return [case for case in cases if not case.is_granted]


def _latest(runs: QuerySet[Run]) -> dict[int, Run]:
    """By month id."""
    newest = runs.order_by().values("month").annotate(newest=Max("pk")).values("newest")
    return {run.month_id: run for run in Run.objects.filter(pk__in=newest).light()}


def _drafted_post_id(solve: Run | None, person: Person, day: date) -> int | None:
    own = solve.result["roster"].get(str(person.pk), ()) if solve else ()
    return next((int(post) for on, post in own if date.fromisoformat(on) == day), None)


def _taken_back_by(kind: str) -> str:
    match kind:
        case Version.Kind.REPAIR:
            return _("It was granted at first. A later repair of the roster changed it.")
        case Version.Kind.CALL_UP:
            return _("It was granted at first. A later call-up changed it.")
        case Version.Kind.SWAP:
            return _("It was granted at first. A later swap changed it.")
        case Version.Kind.RESTORE:
            return _("It was granted for a time. Then an earlier roster was restored.")
    return _("It was granted at first. The sergeant later changed that day by hand.")
