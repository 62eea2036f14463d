"""The problem of repairing a published month."""

from collections import Counter
from collections.abc import Iterable
from datetime import date
from typing import Any

from people.models import Person
from scheduling.models import Month, Version
from scheduling.roster import Duty, by_person
from scheduling.selectors.crew import Crew
from scheduling.selectors.gaps import has_surplus
from scheduling.selectors.legality import waivers_in
from scheduling.selectors.problems import Details, bare_problem, kept_details, wish_details
from scheduling.selectors.returns import lost_duties
from scheduling.selectors.rosters import duties_of, first_day_to_come
from scheduling.solver import problem as solver

KINDS = ("duty", "on_call")


def repair_problem(
    month: Month, *, extra_load: int = 1, even_out: bool = False, give_back: Person | None = None
) -> solver.Problem:
    """Cover what is uncovered from the next duty on, disturbing the fewest people.

    `even_out` also undoes what hand edits did to people's loads. `give_back` returns to a person
    the days that an absence, now shorter, took from them.
    """
    crew = Crew(month)
    duties = duties_of(month.current)
    start = max(first_day_to_come(), month.first_day)
    kept = [duty for duty in _with_whole_waivers(month, duties) if duty.date >= start]
    if give_back:
        returned = [duty._replace(pinned=True) for duty in lost_duties(month, give_back)]
        covers = {(duty.date, give_back.pk) for duty in returned}
        kept = [duty for duty in kept if (duty.date, duty.rostered_id) not in covers] + returned
    published = tuple(
        solver.Assignment(person=str(duty.person_id), date=duty.date, post=str(duty.post_id))
        for duty in sorted(duties)
    )
    return bare_problem(
        crew,
        wish_details(crew),
        kept_details(crew, kept),
        _load_details(crew, duties, start, even_out),
        _spare_special_loads(crew, duties + kept),
        repair=solver.Repair.model_validate(
            {"from": start, "extra_load": extra_load, "published": published}
        ),
    )


def _with_whole_waivers(month: Month, duties: list[Duty]) -> list[Duty]:
    """A waiver sits on one duty, but the repair must also spare those that it clashes with."""
    assert month.current
    waivers = {
        (breach.person.pk, day): breach.waiver
        for breach in waivers_in(month, month.current)
        for day in breach.days
    }
    return [d._replace(waiver=waivers.get((d.person_id, d.date), d.waiver)) for d in duties]


def _load_details(crew: Crew, duties: list[Duty], start: date, even_out: bool) -> Details:
    """The loads that the month was planned with, stretched to fit what has happened since."""
    assert crew.month.current
    planned = crew.month.current.loads
    served = _tally(crew, ((duty.person_id, duty.post_id) for duty in duties))
    credited = _tally(crew, ((duty.credited_id, duty.post_id) for duty in duties))
    edited = _gained_by_edits(crew) if even_out else Counter()
    someone_must_go = has_surplus(crew, duties, since=start)
    unfit = {d.person_id for d in duties if d.date >= start and not crew.can_serve(d)}

    def bounds(person_id: int, kind: str) -> tuple[int, int]:
        key = (person_id, kind)
        least, most = planned.get(str(person_id), {}).get(kind) or (0, 0)
        favours = served[key] - credited[key]
        least = served[key] - edited[key] if edited[key] else min(least + favours, served[key])
        if someone_must_go or person_id in unfit:
            least = 0
        # The repair adds its extra duty to `most`: whoever has had theirs gets no second one.
        return max(least, 0), max(most + favours, served[key] - 1, least, 0)

    return {
        person.pk: {"load": solver.Load(**{kind: bounds(person.pk, kind) for kind in KINDS})}
        for person in crew.people
    }


def _tally(crew: Crew, held: Iterable[tuple[int, int]]) -> Counter[tuple[int, str]]:
    """From (person id, post id) pairs to counts by (person id, kind)."""
    return Counter((person_id, crew.staffing.post[post_id].kind) for person_id, post_id in held)


def _gained_by_edits(crew: Crew) -> Counter[tuple[int, str]]:
    """What hand edits have given to each person, or taken, since the solver last ran."""
    gained: Counter[tuple[int, str]] = Counter()
    for version in crew.month.versions.exclude(number=None).order_by("-number"):
        if version.kind in (Version.Kind.SOLVED, Version.Kind.REPAIR):
            break
        if version.kind == Version.Kind.EDIT and version.parent:
            after, before = (
                _tally(crew, each.assignments.values_list("person_id", "post_id"))
                for each in (version, version.parent)
            )
            gained.update(after)
            gained.subtract(before)
    return gained


def _spare_special_loads(crew: Crew, duties: list[Duty]) -> dict[int, dict[str, Any]]:
    """Someone with a special load keeps their own days and takes nobody else's."""
    own = by_person(duties)
    closed = {
        person_id: set(crew.month.days) - {duty.date for duty in own[person_id]}
        for person_id in crew.special_loads
    }
    return {
        person_id: {"absent": tuple(sorted(days | crew.unavailable[person_id]))}
        for person_id, days in closed.items()
    }
