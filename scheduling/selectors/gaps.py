"""Duties that nobody will stand."""

from collections import Counter
from dataclasses import dataclass
from datetime import date

from people.models import Person
from scheduling.models import Post
from scheduling.roster import Duty
from scheduling.selectors.crew import Crew


@dataclass(frozen=True)
class Gap:
    date: date
    post: Post
    person: Person | None = None  # Rostered, but unable to serve.


def find_gaps(crew: Crew, duties: list[Duty], *, since: date, until: date = date.max) -> list[Gap]:
    """One gap for each missing person. `duties` must cover the days asked about."""
    staffing = crew.staffing
    gaps = [
        Gap(duty.date, staffing.post[duty.post_id], crew.person.get(duty.person_id))
        for duty in duties
        if since <= duty.date <= until and duty.post_id in staffing.post
        if not crew.can_serve(duty)
    ]
    for (day, post_id), spare in _spare(crew, duties, since, until).items():
        gaps += [Gap(day, staffing.post[post_id])] * -spare
    return sorted(gaps, key=lambda gap: (gap.date, gap.post.is_on_call, gap.post.pk))


def has_surplus(crew: Crew, duties: list[Duty], *, since: date) -> bool:
    """Whether demand has fallen below what is rostered."""
    return any(spare > 0 for spare in _spare(crew, duties, since, date.max).values())


def _spare(crew: Crew, duties: list[Duty], since: date, until: date) -> Counter[tuple[date, int]]:
    spare = Counter((duty.date, duty.post_id) for duty in duties if since <= duty.date <= until)
    for day in crew.month.days:
        if since <= day <= until:
            spare.subtract({(day, pk): crew.staffing.demand(pk, day) for pk in crew.staffing.post})
    return spare
