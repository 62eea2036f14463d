"""The problem of repairing a published month."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Any

from django.db.models import QuerySet

from people.models import Person
from scheduling.models import Month, Origin, Version
from scheduling.publishing.planning import kept_details
from scheduling.publishing.returns import lost_duties
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty, by_person
from scheduling.roster.gaps import cover_to_come
from scheduling.roster.no_shows import missed_days
from scheduling.roster.problems import Details, bare_problem
from scheduling.roster.stored import duties_of
from scheduling.solver import problem as solver
from scheduling.tally.carried import method_details
from scheduling.tally.last_served import queue_credits

KINDS = ("duty", "on_call")
MOST_AHEAD = 1  # In duties beyond a person's share.
BY_THE_SOLVER = (Version.Kind.SOLVED, Version.Kind.REPAIR, Version.Kind.AFRESH)


def repair_problem(month: Month) -> solver.Problem:
    """That of a plain repair, now."""
    return problem_to_repair(Crew(month))


def problem_to_repair(
    crew: Crew, *, extra_load: int = 1, even_out: bool = False, give_back: Person | None = None
) -> solver.Problem:
    """Cover what is uncovered from the next duty on, disturbing the fewest people.

    `even_out` also undoes what hand edits did to people's loads. `give_back` returns to a person
    the days that an absence, now shorter, took from them.
    """
    month = crew.month
    duties = duties_of(month.current)
    start, begun = repair_start(crew)
    not_begun = [duty for duty in duties if not crew.staffing.has_begun(duty.post_id, duty.date)]
    to_come = _with_pins(crew, not_begun, give_back)
    published = tuple(
        solver.Assignment(person=str(duty.person_id), date=duty.date, post=str(duty.post_id))
        for duty in sorted(duties)
    )
    return bare_problem(
        crew,
        *method_details(crew),
        kept_details(crew, within_demand(crew, to_come), among=duties),
        _load_details(crew, duties, even_out),
        _closed_days(crew, duties + to_come),
        with_red_days=True,
        repair=solver.Repair.model_validate(
            {
                "from": start,
                "begun": begun,
                "extra_load": extra_load,
                "published": published,
                "most_ahead": MOST_AHEAD if month.rules.evens_out_months else None,
                "credits": queue_credits(crew),
            }
        ),
    )


def repair_start(crew: Crew) -> tuple[date, tuple[str, ...]]:
    """The first day that a repair may change, and the posts that have begun on it."""
    staffing = crew.staffing
    start = max(staffing.first_day_to_come, crew.month.starts_on)
    begun = [post for post in staffing.posts if staffing.has_begun(post.pk, start)]
    return start, tuple(str(post.pk) for post in begun)


def _with_pins(crew: Crew, duties: list[Duty], give_back: Person | None) -> list[Duty]:
    """Someone with a special load keeps their duties as they are; someone back gets theirs."""
    duties = [d._replace(pinned=True) if d.person_id in crew.special_loads else d for d in duties]
    returned = lost_duties(crew.month, give_back) if give_back else []
    covered = {(duty.date, duty.person_id) for duty in returned}
    kept = []
    for duty in duties:
        stood_in = duty.origin == Origin.CALL_UP and (duty.date, duty.rostered_id) in covered
        if not stood_in:
            kept.append(duty)
    return kept + [duty._replace(pinned=True) for duty in returned]


def within_demand(crew: Crew, duties: list[Duty]) -> list[Duty]:
    """Where a post now needs fewer people than are pinned to it, the pins give way."""
    held = Counter((d.date, d.post_id) for d in duties if d.pinned or d.waiver)
    kept = []
    for duty in duties:
        places = crew.staffing.demand(duty.post_id, duty.date)
        if places and held[duty.date, duty.post_id] <= places:
            kept.append(duty)
    return kept


def _closed_days(crew: Crew, duties: list[Duty]) -> Details:
    """Nobody takes a day on which they did not show, and a special load takes up no slack."""
    closed = {person_id: set(crew.month.days) for person_id in crew.special_loads}
    for person_id, day in missed_days(crew.month):
        closed.setdefault(person_id, set()).add(day)
    own = by_person(duties)
    details = {}
    for person_id, days in closed.items():
        held = {duty.date for duty in own[person_id]}
        absent = (days - held) | crew.unavailable[person_id]
        details[person_id] = {"absent": tuple(sorted(absent))}
    return details


def _load_details(crew: Crew, duties: list[Duty], even_out: bool) -> Details:
    """The loads that the month was planned with, stretched to fit what has happened since."""
    assert crew.month.current
    planned = crew.month.current.loads
    served = _count(crew, ((duty.person_id, duty.post_id) for duty in duties))
    credit: QuerySet[Any] = crew.month.current.assignments.with_credit()
    credited = _count(crew, credit.values_list("credited", "post_id"))
    edited = _gained_by_edits(crew) if even_out else Counter()
    cover = cover_to_come(crew, duties)
    someone_must_go = cover.has_surplus
    unfit = {gap.person.pk for gap in cover.gaps if gap.person}

    def bounds(person_id: int, kind: str) -> tuple[int, int]:
        key = (person_id, kind)
        planned_least, planned_most = planned.get(str(person_id), {}).get(kind) or (0, 0)
        favours = served[key] - credited[key]  # Swaps move the work, and not the load.

        if someone_must_go or person_id in unfit:
            least = 0
        elif edited[key]:
            least = served[key] - edited[key]
        else:
            least = min(planned_least + favours, served[key])
        least = max(least, 0)

        # The repair adds its extra duty to `most`: whoever has had theirs gets no second one.
        before_their_extra = served[key] - 1
        most = max(planned_most + favours, before_their_extra)
        return least, max(most, least)

    any_red = (0, len(crew.month.days))  # Red days only decide between equal repairs.
    return {
        pk: {"load": solver.Load(red=any_red, **{kind: bounds(pk, kind) for kind in KINDS})}
        for pk in crew.person
    }


def _count(crew: Crew, held: Iterable[tuple[int, int]]) -> Counter[tuple[int, str]]:
    """From (person id, post id) pairs to counts by (person id, kind)."""
    return Counter((person_id, crew.staffing.post[post_id].kind) for person_id, post_id in held)


def _gained_by_edits(crew: Crew) -> Counter[tuple[int, str]]:
    """What hand edits have given to each person, or taken, since the solver last ran."""
    gained: Counter[tuple[int, str]] = Counter()
    taken_back: Counter[tuple[int, str]] = Counter()
    for version in crew.month.versions.exclude(number=None).order_by("-number"):
        if version.kind in BY_THE_SOLVER:
            break
        if version.kind == Version.Kind.EDIT:
            gained.update(_gained_in(crew, version))
        elif version.kind in (Version.Kind.UNDO, Version.Kind.RESTORE):
            taken_back.update(_gained_in(crew, version))
    # Going back may also have undone a swap or a call-up, so it only ever shrinks an edit.
    for key, days in gained.items():
        lowest, highest = sorted((0, days))
        gained[key] = min(max(days + taken_back[key], lowest), highest)
    return gained


def _gained_in(crew: Crew, version: Version) -> Counter[tuple[int, str]]:
    assert version.parent
    gained = _count(crew, version.assignments.values_list("person_id", "post_id"))
    gained.subtract(_count(crew, version.parent.assignments.values_list("person_id", "post_id")))
    return gained
