"""Turns rows into the solver's `Problem`. People and posts go by their database ids."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any

from people.personnel.queries import weights
from preferences.selectors import Marked, wishes_by_person
from scheduling.models import Hours
from scheduling.models.hours import HOURS_A_DAY
from scheduling.roster.colours import solver_colours
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.roster.rules import solver_rules
from scheduling.roster.snapshot import SATURDAY
from scheduling.solver.problem import (
    Load,
    Mark,
    OtherDuty,
    Person,
    Pin,
    Post,
    Problem,
    Repair,
)
from scheduling.solver.rules import Cell

# By person id, further fields of the solver's `Person`.
Details = Mapping[int, dict[str, Any]]


def bare_problem(
    crew: Crew, *details: Details, with_red_days: bool = False, repair: Repair | None = None
) -> Problem:
    """The month's rules, posts and people. With no `details` it is enough to judge a roster."""
    month = crew.month
    has_red_days = with_red_days and (month.rules.evens_out_months or month.rules.is_queue)
    return Problem(
        start=month.starts_on,
        end=month.last_day,
        method="queue" if month.rules.is_queue else "wishes",
        rules=solver_rules(month),
        posts=tuple(_post(crew, post.pk) for post in crew.staffing.posts),
        people=tuple(_person(crew, person.pk, details) for person in crew.people),
        red_days=tuple(sorted(crew.staffing.red_days)) if has_red_days else (),
        colours=solver_colours(month, of_repair=bool(repair)) if with_red_days else (),
        red_before_juniors=has_red_days,
        even_red_on_call=has_red_days and not (repair or month.rules.is_queue),
        repair=repair,
    )


def problem_of_nobody(crew: Crew) -> Problem:
    """The month's days, posts and rules alone, which takes no query of its own."""
    return Problem(
        start=crew.month.starts_on,
        end=crew.month.last_day,
        rules=solver_rules(crew.month),
        posts=tuple(_post(crew, post.pk) for post in crew.staffing.posts),
        people=(),
    )


def _post(crew: Crew, post_id: int) -> Post:
    staffing, days = crew.staffing, crew.month.rostered_days
    usual = staffing.usual[post_id].on_working_days
    demands = {day: staffing.demand(post_id, day) for day in days}
    hours = {day: staffing.hours(post_id, day) for day in days}
    latest = hours[days[-1]]

    def stated(own: Hours) -> dict[str, Any]:
        """A rest that follows the scale is left out, so that a what-if can vary it."""
        follows_scale = own.rest == latest.rest == HOURS_A_DAY * crew.month.rules.rest_days
        rest = None if follows_scale else own.rest
        return {"starts_at": own.starts_at, "hours": own.length, "rest_hours": rest}

    return Post.model_validate(
        {
            "id": str(post_id),
            "kind": "on_call" if staffing.post[post_id].is_on_call else "duty",
            "demand": usual,
            "demand_on": {day: demand for day, demand in demands.items() if demand != usual},
            "hours_on": {day: stated(own) for day, own in hours.items() if own != latest},
            **stated(latest),
        }
    )


def _other_duties(crew: Crew, person_id: int) -> tuple[OtherDuty, ...]:
    """Of a person's duties elsewhere, those that can limit this month."""
    month, duties = crew.month, []
    drafts = {other.pk for other in crew.prevailing}
    for duty in sorted(crew.elsewhere[person_id]):
        is_weekend = duty.date.weekday() >= SATURDAY
        if is_weekend or duty.hours.rested(duty.date).date() >= month.starts_on:
            duties.append(
                OtherDuty(
                    start=duty.start,
                    hours=duty.hours.length,
                    rest_hours=duty.hours.rest,
                    source=str(duty.month_id) if duty.month_id else None,
                    draft=duty.month_id in drafts,
                )
            )
    return tuple(duties)


def _excused(crew: Crew, person_id: int) -> tuple[Mark, ...]:
    days = sorted(day for day in crew.excused[person_id] if day >= crew.month.starts_on)
    marks = tuple(Mark(date=day) for day in days)
    if person_id in crew.eligibility.changing:
        marks += as_marks(crew.eligibility.misfits(person_id, crew.posts_of[person_id]))
    return marks


def as_marks(days_and_posts: Iterable[tuple[date, int]]) -> tuple[Mark, ...]:
    return tuple(Mark(date=day, post=str(post_id)) for day, post_id in sorted(days_and_posts))


def _barred(crew: Crew, person_id: int) -> tuple[Mark, ...]:
    posts_on = defaultdict(list)
    for day, post_id in sorted(crew.barred[person_id]):
        if day >= crew.month.starts_on:
            posts_on[day].append(post_id)
    marks = []
    for day, post_ids in posts_on.items():
        if len(post_ids) == len(crew.staffing.posts):
            marks.append(Mark(date=day))
        else:
            marks += [Mark(date=day, post=str(post_id)) for post_id in post_ids]
    return tuple(marks)


def standing_of(crew: Crew, person_id: int) -> dict[str, Any]:
    """The fields of the solver's `Person` that say what they may serve, whatever else they do."""
    fields: dict[str, Any] = {"id": str(person_id)}
    if len(posts := crew.posts_of[person_id]) < len(crew.staffing.posts):
        fields["posts"] = tuple(map(str, posts))
    if absent := crew.unavailable.get(person_id):
        fields["absent"] = tuple(sorted(absent))
    if excused := _excused(crew, person_id):
        fields["excused"] = excused
    if crew.barred.get(person_id):
        fields["barred"] = _barred(crew, person_id)
    return fields


def _person(crew: Crew, person_id: int, details: Iterable[Details]) -> Person:
    given: dict[str, Any] = {}
    for detail in details:
        given |= detail.get(person_id, {})
    fields = standing_of(crew, person_id)
    if typed := crew.typed_days.get(person_id):
        fields["adjacent_duties"] = tuple(typed)
    if "other_duties" not in given and (others := _other_duties(crew, person_id)):
        fields["other_duties"] = others
    if special := crew.special_loads.get(person_id):
        fields["load"] = Load(duty=(special.duties,) * 2, on_call=(special.on_call_days,) * 2)
    return Person(**fields | given)


def wish_details(crew: Crew) -> Details:
    window = crew.month.window
    wishes = wishes_by_person(window)

    def marks(person_id: int, own: Iterable[Marked]) -> tuple[Mark, ...]:
        own = [wish for wish in own if wish.date >= crew.month.starts_on]
        if not window.separate_on_call:
            return tuple(Mark(date=wish.date) for wish in own)
        return tuple(
            Mark(date=wish.date, post=str(post_id))
            for wish in own
            for post_id in crew.posts_of[person_id]
            if crew.staffing.post[post_id].is_on_call == wish.for_on_call
        )

    return {
        person_id: {
            "weight": weight,
            "wanted": marks(person_id, (w for w in wishes[person_id] if w.wanted)),
            "unwanted": marks(person_id, (w for w in wishes[person_id] if not w.wanted)),
        }
        for person_id, weight in weights(crew.people, crew.month.rules.top_weight).items()
    }


def as_pins(duties: Iterable[Duty]) -> tuple[Pin, ...]:
    return tuple(Pin(date=day, post=post) for day, post in cells(duties))


def cells(duties: Iterable[Duty]) -> list[Cell]:
    return [(duty.date, str(duty.post_id)) for duty in sorted(duties)]
