"""Wishes as they meet the roster: which can be granted, and which were."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from django.utils.translation import gettext as _

from people.models import Person
from preferences.models import Wish
from preferences.selectors import Marked, marks_per_day
from scheduling.roster import Change, Duty
from scheduling.selectors.crew import Crew
from scheduling.selectors.legality import Referee
from scheduling.selectors.staffing import Staffing

POPULAR_SHARE = 0.6


def closed_days(crew: Crew, person: Person, *, for_on_call: bool) -> dict[date, str]:
    """The days that this person cannot be given whatever they wish, each with the reason."""
    posts = [pk for pk in _posts_meant(crew, for_on_call) if pk in crew.posts_of[person.pk]]
    if not posts:
        return {}
    referee, reasons = Referee(crew, ()), {}
    for day in crew.month.days:
        needed = [pk for pk in posts if crew.staffing.demand(pk, day)]
        if day in crew.unavailable[person.pk]:
            reasons[day] = _("You are away.")
        elif not needed:
            reasons[day] = _("There is no duty on this day.")
        elif verdicts := _refusals(referee, [Duty(day, pk, person.pk) for pk in needed]):
            reasons[day] = verdicts[0]
    return reasons


def _refusals(referee: Referee, duties: list[Duty]) -> list[str]:
    """Why each duty is refused; empty if any is allowed."""
    found = [referee.breaches(Change(added=(duty,))) for duty in duties]
    return [breaches[0].reason for breaches in found] if all(found) else []


def contested_days(crew: Crew, *, for_on_call: bool) -> dict[date, int]:
    """1 for a day that many want, 2 for one with more takers than places."""
    wanted = marks_per_day(crew.month.window, kind=Wish.Kind.WANTED, for_on_call=for_on_call)
    posts = _posts_meant(crew, for_on_call)
    places = {day: sum(crew.staffing.demand(pk, day) for pk in posts) for day in wanted}
    return {
        day: (takers > places[day]) + (takers > POPULAR_SHARE * places[day])
        for day, takers in wanted.items()
    }


def _posts_meant(crew: Crew, for_on_call: bool) -> list[int]:
    separate = crew.month.window.separate_on_call
    return [p.pk for p in crew.staffing.posts if not separate or p.is_on_call == for_on_call]


@dataclass(frozen=True)
class Verdict:
    wish: Marked
    granted: bool


def verdicts(
    wishes: Iterable[Marked], duties: Iterable[Duty], staffing: Staffing, *, separate: bool
) -> list[Verdict]:
    """One person's wishes against their duties."""
    served = {(duty.date, separate and staffing.post[duty.post_id].is_on_call) for duty in duties}
    return [Verdict(w, ((w.date, w.for_on_call) in served) == w.wanted) for w in wishes]
