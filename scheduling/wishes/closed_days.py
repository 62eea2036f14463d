"""The days that a person cannot be given whatever they wish, and why."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from django.utils.translation import gettext as _

from people.models import Person
from scheduling.models import Part
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import Referee


def posts_wished_for(crew: Crew, *, for_on_call: bool) -> list[int]:
    """The ids of the posts that a duty wish, or an on-call wish, is about."""
    if not crew.month.window.separate_on_call:
        return list(crew.staffing.post)
    return [post.pk for post in crew.staffing.posts if post.is_on_call == for_on_call]


def closed_days(crews: Sequence[Crew], person: Person, *, for_on_call: bool) -> dict[date, str]:
    """A day is closed only if none of these rosters could give it."""
    prospects = [Prospect(crew, person, for_on_call) for crew in crews]
    prospects = [prospect for prospect in prospects if prospect.posts]
    if not prospects:
        return {}
    reasons = {day: _why_closed(prospects, day) for day in crews[0].month.days}
    return {day: reason for day, reason in reasons.items() if reason}


class Prospect:
    """What one roster could give a person."""

    def __init__(self, crew: Crew, person: Person, for_on_call: bool) -> None:
        self.crew, self.person = crew, person
        wished_for = posts_wished_for(crew, for_on_call=for_on_call)
        self.posts = [pk for pk in wished_for if pk in crew.posts_of[person.pk]]

    def posts_needed(self, day: date) -> list[int]:
        return [pk for pk in self.posts if self.crew.staffing.demand(pk, day)]

    def refusal(self, day: date) -> str:
        """Why no post that is needed on this day can be theirs. Empty if one can."""
        part, is_red = self.crew.parts[self.person.pk], day in self.crew.staffing.red_days
        if part == Part.BLACK_ONLY and is_red:
            return _("You serve on black days only.")
        if part == Part.RED_ONLY and not is_red:
            return _("You serve on red days only.")
        duties = [Duty(day, post_id, self.person.pk) for post_id in self.posts_needed(day)]
        first, *others = (Change(added=(duty,)) for duty in duties)
        breaches = self._referee.breaches(first)
        return breaches[0].reason if breaches and not any(map(self._referee.allows, others)) else ""

    @cached_property
    def _referee(self) -> Referee:
        return Referee(self.crew, ())


def _why_closed(prospects: list[Prospect], day: date) -> str:
    crew, person = prospects[0].crew, prospects[0].person
    if day in crew.unavailable[person.pk]:
        return _("You are away.")
    with_duty = [prospect for prospect in prospects if prospect.posts_needed(day)]
    if not with_duty:
        return _("There is no duty on this day.")
    if any(weekly.days_within(day, day) for weekly in crew.snapshot.weekly):
        return _("You are not available on this day of the week.")
    refusals = {}
    for prospect in with_duty:
        refusal = prospect.refusal(day)
        if not refusal:
            return ""
        refusals[prospect.crew.month.roster] = refusal
    if len(set(refusals.values())) == 1:
        return refusal
    return " ".join(f"{roster}: {reason}" for roster, reason in refusals.items())
