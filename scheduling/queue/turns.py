"""How the queue went for one post on one day: who serves, and why anyone was skipped."""

from dataclasses import dataclass
from datetime import date
from typing import NamedTuple

from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.models import Origin, Post, Version
from scheduling.publishing.planning import kept_details
from scheduling.queue.standings import in_queue_order
from scheduling.roster.colours import Palette
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.roster.legality import describe
from scheduling.roster.problems import bare_problem
from scheduling.roster.stored import credited_duties
from scheduling.solver import queue as solver
from scheduling.solver.problem import Assignment, Rule
from scheduling.tally.carried import queue_details
from scheduling.tally.last_served import LastDays


class Line(NamedTuple):
    person: Person
    last_duty: date | None
    serves: bool
    remark: str


@dataclass(frozen=True)
class Call:
    """The queue from its head down to the last who serves, or all of it if a place is empty."""

    lines: list[Line]
    empty_places: int
    next_free: Person | None


def call_of(crew: Crew, version: Version, day: date, post: Post, last_days: LastDays) -> Call:
    """No remark holds the reason for an absence. `last_days` are the published ones."""
    duties = credited_duties(version)
    turns = _turns(crew, duties, day, post)
    if version.number is None:
        last_duty = {person_id: turn.last_served for person_id, turn in turns.items()}
        order = [crew.person[person_id] for person_id in turns]
    else:
        colour = Palette().colour_of(day, crew.month.rules.further_colours)
        last_duty = {pk: last_days.get(pk, {}).get(colour) for pk in turns}
        order = in_queue_order(crew.people, last_days, colour)

    places = [duty for duty in duties if (duty.date, duty.post_id) == (day, post.pk)]
    holders = {duty.person_id: duty for duty in places if crew.is_present(duty)}
    replaced = {duty.rostered_id: duty for duty in places if duty.rostered_id}
    empty_places = max(crew.staffing.demand(post.pk, day) - len(holders), 0)
    still_to_name = set(holders)
    lines = []
    for person in order:
        if not (still_to_name or empty_places):
            break
        turn = turns[person.pk]
        still_to_name.discard(person.pk)
        if duty := holders.get(person.pk):
            lines.append(Line(person, last_duty[person.pk], True, _why_serving(duty)))
        elif all(obstacle.rule is not Rule.ELIGIBILITY for obstacle in turn.obstacles):
            remark = _why_skipped(crew, person, turn, day, replaced.get(person.pk))
            lines.append(Line(person, last_duty[person.pk], False, remark))
    free = (person for person in order if turns[person.pk].is_free and person.pk not in replaced)
    return Call(lines, empty_places, next(free, None))


def _turns(crew: Crew, duties: list[Duty], day: date, post: Post) -> dict[int, solver.Turn]:
    """By person id, in the order in which the solver would offer the place."""
    pins = kept_details(crew, duties, among=duties)
    problem = bare_problem(crew, pins, queue_details(crew), with_red_days=True)
    roster = [Assignment(person=str(d.person_id), date=d.date, post=str(d.post_id)) for d in duties]
    return {int(turn.person): turn for turn in solver.turns(problem, roster, day, str(post.pk))}


def _why_serving(duty: Duty) -> str:
    return "" if duty.origin == Origin.SOLVER else str(Origin(duty.origin).label)


def _why_skipped(
    crew: Crew, person: Person, turn: solver.Turn, day: date, given_up: Duty | None
) -> str:
    if day in crew.unavailable[person.pk]:
        return _("Away.")
    if given_up and given_up.origin == Origin.SWAP:
        return _("Swapped this day. It still counts as their turn.")
    if given_up:
        return _("Was rostered, and then replaced.")
    if any(other.date == day for other in crew.elsewhere[person.pk]):
        return _("Has another duty that day.")
    for obstacle in turn.obstacles:
        if obstacle.rule is not Rule.REST:
            return describe(obstacle, crew.month)
        earlier, later = min(obstacle.dates), max(obstacle.dates)
        if earlier < day:
            return _("Still resting after %(day)s.") % {"day": short_day(earlier)}
        if later > day:
            return _("Would not be rested for %(day)s.") % {"day": short_day(later)}
    if turn.serves:
        return _("Rostered that day at %(post)s.") % {"post": crew.staffing.post[int(turn.serves)]}
    return _("Free. The place was given by hand, or before a later change.")
