"""The problem of a month's first roster, and what any solve must keep."""

from collections.abc import Iterable
from typing import Any

from scheduling.models import Month
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Duty, by_person
from scheduling.roster.legality import Referee
from scheduling.roster.problems import Details, bare_problem, shifts, wish_details
from scheduling.solver.problem import Balance, Problem
from scheduling.tally.accounts import Counts
from scheduling.tally.queries import accounts_before, second_days_owed


def month_problem(month: Month) -> Problem:
    """The problem of an unpublished month, from scratch but for its pins."""
    crew, pins = Crew(month), pinned_duties(month)
    details = wish_details(crew), kept_details(crew, pins, among=pins), _tally_details(crew)
    return bare_problem(crew, *details, with_red_days=True)


def basis_of(problem: Problem) -> Problem:
    """The part of a problem whose change makes a draft out of date.

    Pins come from the draft itself. The tally and the month before move with every call-up, which
    must not take a draft from under the sergeant; publishing checks rest against them anyway.
    """
    blank = {"pinned": (), "waived": (), "adjacent_duties": (), "balance": Balance()}
    people = tuple(person.model_copy(update=blank) for person in problem.people)
    return problem.model_copy(update={"people": people})


def pinned_duties(month: Month) -> list[Duty]:
    pins = month.pins.filter(post__is_active=True, date__gte=month.starts_on)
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
    ]


def kept_details(crew: Crew, duties: Iterable[Duty], *, among: Iterable[Duty]) -> Details:
    """Of these duties, pins stay, and so does all that a waiver covers in the roster `among`."""
    excused = _excused(crew, among)
    details = {}
    for person_id, own in by_person(filter(crew.can_serve, duties)).items():
        waived = [duty for duty in own if duty.waiver or duty.cell in excused]
        pinned = [duty for duty in own if duty.pinned and duty not in waived]
        details[person_id] = {"pinned": shifts(pinned), "waived": shifts(waived)}
    return details


def _excused(crew: Crew, duties: Iterable[Duty]) -> set[tuple[Any, ...]]:
    """A waiver sits on one duty, but also covers those that it clashes with, in either month."""
    own = by_person(duties)
    waivers = crew.adjacent_waivers | {(pk, d.date) for pk in own for d in own[pk] if d.waiver}
    people = {person_id for person_id, _ in waivers} & crew.person.keys()
    if not people:
        return set()
    referee = Referee(Crew(crew.month, only=people), ())
    return {
        duty.cell
        for person_id in people
        for days in referee.clashes(person_id, own[person_id])
        if any((person_id, day) in waivers for day in days)
        for duty in own[person_id]
        if duty.date in days
    }


def _tally_details(crew: Crew) -> Details:
    """What earlier months leave to be evened out."""
    kept_on = second_days_owed(crew.month)
    if not crew.month.rules.evens_out_months:
        return {person_id: {"duties_off": days} for person_id, days in kept_on.items()}

    def carried(ahead: Counts, duties_off: int) -> dict[str, Any]:
        # A duty off pays for a second day, so the balance must not pay for it again.
        leads = {"duty": ahead.duties - duties_off, "red": ahead.red, "on_call": ahead.on_call}
        # Rounded, since the order of a sum must not change a problem's fingerprint.
        balance = Balance(**{kind: round(float(lead), 3) for kind, lead in leads.items()})
        return {"balance": balance, "duties_off": duties_off}

    return {
        person_id: carried(account.ahead, kept_on[person_id])
        for person_id, account in accounts_before(crew.month, crew.person.keys()).items()
    }
