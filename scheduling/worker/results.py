"""Stores the solver's `Result` as the month's draft."""

from collections import defaultdict
from collections.abc import Iterable
from typing import Any

from people.models import Person
from scheduling.advice.coverage.services import start_check
from scheduling.models import Month, Notice, Run, Version
from scheduling.notices.services import notify_all
from scheduling.publishing.planning import pinned_duties
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import NO_OTHER_WAY, Duty
from scheduling.roster.keepers import keepers_of
from scheduling.roster.stored import duties_of
from scheduling.solver.result import Result, Status


def store_roster(run: Run, answer: dict[str, Any]) -> None:
    result = Result.model_validate(answer)
    month = Month.objects.get(pk=run.month_id)
    if result.status is Status.INFEASIBLE:
        start_check(month=month)
    if not result.has_roster:
        if run.requested_by_id is None:
            key = f"{month.pk}:{month.current_id}"
            staff = keepers_of(month.roster_id) | Person.objects.filter(is_admin=True)
            notify_all(people=staff, month=month, kind=Notice.Kind.NO_ROSTER, key=key)
        return
    if month.current:
        known = duties_of(month.current)
        duties = _duties(result, known)
        if set(duties) == set(known):
            return
        draft = store_version(month=month, duties=duties, kind=Version.Kind.REPAIR)
    else:
        draft = store_version(
            month=month,
            duties=_duties(result, pinned_duties(month)),
            kind=Version.Kind.SOLVED,
            loads=answer["loads"],
        )
        _remember_roster(run, result)
    set_draft(month=month, draft=draft)
    # Whoever asked for the run is watching it already.
    sergeants = keepers_of(month.roster_id).exclude(pk=run.requested_by_id or 0)
    notify_all(people=sergeants, month=month, kind=Notice.Kind.TO_REVIEW, key=str(run.pk))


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
