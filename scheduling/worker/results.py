"""Stores the solver's `Result` as the month's draft."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from people.models import Person
from scheduling.advice.coverage.services import start_check
from scheduling.models import Month, Notice, Origin, Run, Version
from scheduling.notices.services import notify_all
from scheduling.publishing.afresh import is_arranged
from scheduling.publishing.amendments import as_if_amended
from scheduling.publishing.planning import pinned_duties
from scheduling.publishing.solving import solve_in_turn
from scheduling.publishing.terms import Terms, terms_of
from scheduling.roster.crew import Crew
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import NO_OTHER_WAY, Duty
from scheduling.roster.keepers import keepers_of
from scheduling.roster.stored import duties_of
from scheduling.solver.result import Result, Status, Vacancy


def store_first_roster(run: Run, answer: dict[str, Any]) -> None:
    """Found or not, the turn then passes to the next roster."""
    store_roster(run, answer)
    solve_in_turn(window=run.month.window)


def store_roster(run: Run, answer: dict[str, Any]) -> None:
    result, terms = Result.model_validate(answer), terms_of(run)
    month = Month.objects.get(pk=run.month_id)
    falls_short = result.status is Status.INFEASIBLE or bool(result.unfilled)
    if falls_short and not terms.is_afresh:
        start_check(month=month)
    if not result.has_roster:
        _tell_of_no_roster(month, run)
        return
    if month.current:
        draft = _later_version(month, terms, result, answer["loads"])
    else:
        draft = store_version(
            month=month,
            duties=_duties(result, pinned_duties(month)),
            kind=Version.Kind.SOLVED,
            loads=answer["loads"],
        )
        _remember_roster(run, result)
    if draft is None:
        if _has_new_vacancies(run, result):
            _tell_of_no_roster(month, run)
        return
    set_draft(month=month, draft=draft)
    # Whoever asked for the run is watching it already.
    sergeants = keepers_of(month.roster_id).exclude(pk=run.requested_by_id or 0)
    notify_all(people=sergeants, month=month, kind=Notice.Kind.TO_REVIEW, key=str(run.pk))


def _later_version(
    month: Month, terms: Terms, result: Result, loads: dict[str, Any]
) -> Version | None:
    """A draft to follow the version in force, or None if it would change nothing."""
    with as_if_amended(month, terms.amendment, terms.as_of) as amended:
        staffing = Crew(amended, as_of=terms.as_of).staffing
        hours = {(pk, day): staffing.hours(pk, day) for pk in staffing.post for day in month.days}
    known = duties_of(month.current)
    begun = {duty.cell: duty for duty in known if staffing.has_begun(duty.post_id, duty.date)}
    remembered = known
    if terms.is_afresh:
        remembered = [d for d in known if is_arranged(d) or d.origin != Origin.SOLVER]
    solved = {duty.cell: duty for duty in _duties(result, remembered)}
    duties = (solved | begun).values()
    if set(duties) == set(known) and not terms.amendment:
        return None
    return store_version(
        month=month,
        duties=duties,
        kind=Version.Kind.AFRESH if terms.is_afresh else Version.Kind.REPAIR,
        loads=loads if terms.is_afresh else None,
        hours_of=lambda post_id, day: hours[post_id, day],
    )


def _has_new_vacancies(run: Run, result: Result) -> bool:
    """Those that the run before also left are known, and perhaps published on purpose."""
    earlier = run.month.runs.rostering().filter(pk__lt=run.pk, state=Run.State.DONE)
    known = earlier.values_list("result__unfilled", flat=True).first() or ()
    return not set(result.unfilled) <= set(map(Vacancy.model_validate, known))


def _tell_of_no_roster(month: Month, run: Run) -> None:
    if run.requested_by_id is None:
        key = f"{month.pk}:{month.current_id}"
        staff = keepers_of(month.roster_id) | Person.objects.filter(is_admin=True)
        notify_all(people=staff, month=month, kind=Notice.Kind.NO_ROSTER, key=key)


def _remember_roster(run: Run, result: Result) -> None:
    """Hand edits replace the draft, but "why not my day?" needs what the solver chose."""
    roster = defaultdict(list)
    for assignment in result.assignments:
        roster[assignment.person].append((assignment.date.isoformat(), assignment.post))
    run.refresh_from_db(fields=["result"])
    run.result["roster"] = roster
    run.save(update_fields=["result"])


def _duties(result: Result, known: Iterable[Duty]) -> list[Duty]:
    """What was known of an assignment that stays, such as its swap or pin, stays with it."""
    kept = {duty.cell: duty for duty in known}
    in_breach = {(breach.person, day) for breach in result.breaches for day in breach.dates}
    duties = []
    for assignment in result.assignments:
        cell = (assignment.date, int(assignment.post), int(assignment.person))
        waiver = NO_OTHER_WAY if (assignment.person, assignment.date) in in_breach else ""
        duty = kept.get(cell) or Duty(*cell, waiver=waiver)
        # Pins can be all that breaks a breakable rule, and then they need the waiver.
        duties.append(duty._replace(waiver=duty.waiver or waiver) if duty.pinned else duty)
    return duties
