"""Turns rows into the solver's `Problem`. People and posts go by their database ids."""

from collections.abc import Iterable, Mapping
from typing import Any

from people.personnel.queries import weights
from preferences.selectors import Marked, wishes_by_person
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty
from scheduling.roster.rules import solver_rules
from scheduling.solver.problem import (
    Load,
    Mark,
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
    balanced = with_red_days and month.rules.evens_out_months
    return Problem(
        start=month.starts_on,
        end=month.last_day,
        rules=solver_rules(month),
        posts=tuple(_post(crew, post.pk) for post in crew.staffing.posts),
        people=tuple(_person(crew, person.pk, details) for person in crew.people),
        red_days=tuple(sorted(crew.staffing.red_days)) if balanced else (),
        repair=repair,
    )


def _post(crew: Crew, post_id: int) -> Post:
    staffing = crew.staffing
    usual = staffing.usual[post_id].on_working_days
    demands = {day: staffing.demand(post_id, day) for day in crew.month.rostered_days}
    return Post(
        id=str(post_id),
        kind="on_call" if staffing.post[post_id].is_on_call else "duty",
        demand=usual,
        demand_on={day: demand for day, demand in demands.items() if demand != usual},
    )


def _person(crew: Crew, person_id: int, details: Iterable[Details]) -> Person:
    fields: dict[str, Any] = {"id": str(person_id)}
    if len(posts := crew.posts_of[person_id]) < len(crew.staffing.posts):
        fields["posts"] = tuple(map(str, posts))
    if absent := crew.unavailable.get(person_id):
        fields["absent"] = tuple(sorted(absent))
    if adjacent := crew.adjacent_days.get(person_id):
        fields["adjacent_duties"] = tuple(adjacent)
    if special := crew.special_loads.get(person_id):
        fields["load"] = Load(duty=(special.duties,) * 2, on_call=(special.on_call_days,) * 2)
    for detail in details:
        fields |= detail.get(person_id, {})
    return Person(**fields)


def wish_details(crew: Crew) -> Details:
    window = crew.month.window
    wishes = wishes_by_person(window)

    def marks(person_id: int, own: Iterable[Marked]) -> tuple[Mark, ...]:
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


def shifts(duties: Iterable[Duty]) -> tuple[Pin, ...]:
    return tuple(Pin(date=day, post=post) for day, post in cells(duties))


def cells(duties: Iterable[Duty]) -> list[Cell]:
    return [(duty.date, str(duty.post_id)) for duty in sorted(duties)]
