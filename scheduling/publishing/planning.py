"""The problem of a month's first roster, and what any solve must keep."""

from collections.abc import Iterable
from datetime import date
from typing import Any

from scheduling.models import Month
from scheduling.roster.commitments import short_rests
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty, by_person
from scheduling.roster.fitness import Fitness
from scheduling.roster.legality import Referee
from scheduling.roster.problems import Details, as_pins, bare_problem
from scheduling.roster.staffing import staffing_of
from scheduling.runs import services as runs
from scheduling.solver.problem import Person, Problem
from scheduling.tally.carried import method_details


def month_problem(month: Month) -> Problem:
    """The problem of an unpublished month, from scratch but for its pins."""
    crew, pins = Crew(month, heeds_drafts=True), pinned_duties(month)
    kept = kept_details(crew, pins, among=pins)
    return bare_problem(crew, *method_details(crew), kept, with_red_days=True)


def with_gaps_allowed(problem: Problem) -> Problem:
    """The fewest places are then left empty, where otherwise there would be no roster."""
    return problem.model_copy(update={"allow_unfilled": True})


def fingerprints(problem: Problem) -> dict[str, str]:
    """Signs of a change in the two parts of a problem that can put a draft out of date.

    Pins come from the draft itself. Duties `elsewhere` move with every call-up, and matter only if
    they clash.
    """
    people = [person.model_copy(update=_without_the_passing(person)) for person in problem.people]
    alone = [p.model_copy(update={"adjacent_duties": (), "other_duties": ()}) for p in people]
    return {
        "basis": runs.fingerprint(problem.model_copy(update={"people": tuple(alone)})),
        "elsewhere": runs.fingerprint(problem.model_copy(update={"people": tuple(people)})),
    }


def _without_the_passing(person: Person) -> dict[str, Any]:
    # A duty elsewhere is the same duty once its draft is published.
    unlabelled = {"source": None, "draft": False}
    others = tuple(duty.model_copy(update=unlabelled) for duty in person.other_duties)
    return {"pinned": (), "waived": (), "other_duties": others}


def pinned_duties(month: Month) -> list[Duty]:
    staffing = staffing_of(month)
    pins = month.pins.filter(post__in=staffing.post, date__gte=month.starts_on)
    return [
        Duty(
            pin.date,
            pin.post_id,
            pin.person_id,
            pinned=True,
            waiver=pin.waiver,
            any_post=pin.any_post,
        )
        for pin in pins
        if staffing.post[pin.post_id].is_in_use_on(pin.date)
    ]


def kept_details(crew: Crew, duties: Iterable[Duty], *, among: Iterable[Duty]) -> Details:
    """Of these duties, pins stay, and so does all that a waiver covers in the roster `among`."""
    covered = _covered_by_waivers(crew, among)
    details = {}
    for person_id, own in by_person(filter(Fitness(crew).can_serve, duties)).items():
        waived = [duty for duty in own if duty.waiver or duty.cell in covered]
        pinned = [duty for duty in own if duty.pinned and duty not in waived]
        details[person_id] = {"pinned": as_pins(pinned), "waived": as_pins(waived)}
    return details


def _covered_by_waivers(crew: Crew, duties: Iterable[Duty]) -> set[tuple[Any, ...]]:
    """A waiver sits on one duty, but also covers those that it clashes with, in any roster."""
    own, cells = by_person(duties), set()
    waivers: dict[int, set[date]] = {}
    for person_id in crew.person:
        waived = {duty.date for duty in own[person_id] if duty.waiver}
        waived |= {duty.date for duty in crew.elsewhere[person_id] if duty.waiver}
        if waived:
            waivers[person_id] = waived
        for rest in short_rests(crew.snapshot.commitments[person_id]):
            if rest.is_inherited:
                cells |= {rest.earlier.cell, rest.later.cell}
    if not waivers:
        return cells
    few = Crew(crew.month, waivers.keys(), as_of=crew.snapshot.now, heeds_drafts=crew.heeds_drafts)
    referee = Referee(few, ())
    for person_id, waived_days in waivers.items():
        standing = [duty for duty in own[person_id] if duty.cell not in crew.unrested]
        for days in referee.clashes(person_id, standing):
            if waived_days.intersection(days):
                cells |= {duty.cell for duty in standing if duty.date in days}
    return cells
