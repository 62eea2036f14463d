"""Who is next in each colour."""

from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

from people.models import Person
from scheduling.models import Post, Roster
from scheduling.queue.days_since import Colours
from scheduling.roster.colours import BLACK, PARTS_IN, RED
from scheduling.roster.members import (
    admits,
    grouped,
    members_of,
    parts_by_roster,
    qualifications_held,
)
from scheduling.tally.last_served import LastDays


class Standing(NamedTuple):
    place: int
    person: Person
    last_duty: date | None
    days_since: int | None


def in_queue_order(people: Sequence[Person], last_days: LastDays, colour: str) -> list[Person]:
    """From most senior first to oldest last duty first. None is oldest; ties go to the junior."""
    juniors_first = reversed(people)
    return sorted(juniors_first, key=lambda p: last_days.get(p.pk, {}).get(colour, date.min))


def standings(
    roster: Roster, last_days: LastDays, day: date, further: Sequence[str]
) -> dict[str, list[Standing]]:
    """By colour, the members who take part in it and may serve a post, as a day begins."""
    soldiers = members_of(roster)
    parts = parts_by_roster(soldiers)[roster.pk]
    fit = _fit_for_a_post(roster, soldiers, day)
    colours, queues = Colours(last_days, day, day, further), {}
    for colour in (BLACK, RED, *further):
        members = [person for person in fit if parts.get(person.pk) in PARTS_IN[colour]]
        queue = []
        for place, person in enumerate(in_queue_order(members, last_days, colour), start=1):
            last = last_days.get(person.pk, {}).get(colour)
            queue.append(Standing(place, person, last, colours.days_since(last, day, colour)))
        queues[colour] = queue
    return queues


def _fit_for_a_post(roster: Roster, people: Sequence[Person], day: date) -> list[Person]:
    posts = list(Post.objects.filter(roster=roster).in_use_from(day))
    ranks, held = grouped(Post.ranks.through.objects.all(), "post", "rank"), qualifications_held()
    fit = []
    for person in people:
        if any(admits(post, ranks[post.pk], person.rank_id, held[person.pk]) for post in posts):
            fit.append(person)
    return fit
