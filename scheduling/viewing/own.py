"""One person's duties, in every roster and imposed from above."""

from dataclasses import dataclass
from datetime import date, datetime

from people.models import Person
from scheduling.models import Assignment, Hours, Post
from scheduling.roster.naming import full_name


@dataclass(frozen=True)
class OwnDuty:
    date: date
    hours: Hours
    name: str
    post: Post | None = None  # None for a duty imposed from above.

    @property
    def start(self) -> datetime:
        return self.hours.start(self.date)

    @property
    def end(self) -> datetime:
        return self.hours.end(self.date)

    @property
    def is_on_call(self) -> bool:
        return self.post is not None and self.post.is_on_call


def own_duties(person: Person, first_day: date, last_day: date = date.max) -> list[OwnDuty]:
    """Those that are published or imposed for these days, by their start."""
    days = (first_day, last_day)
    rostered = Assignment.objects.published().filter(person=person, date__range=days)
    duties = []
    for duty in rostered.select_related("post__roster"):
        duties.append(OwnDuty(duty.date, duty.timing, full_name(duty.post), duty.post))
    for imposed in person.imposed_duties.filter(date__range=days):
        duties.append(OwnDuty(imposed.date, imposed.timing, imposed.name))
    return sorted(duties, key=lambda duty: duty.start)
