"""Applying a remedy to one month."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from scheduling.advice.amending import amend_month, solve_afresh
from scheduling.advice.coverage.queries import coverage_problem
from scheduling.advice.coverage.services import can_check
from scheduling.advice.wording import Wording, is_applicable
from scheduling.models import Month, Run
from scheduling.publishing.amendments import amend, amendment_by
from scheduling.publishing.repairing import propose_repair, start_repair
from scheduling.publishing.solving import put_first
from scheduling.publishing.terms import waiting_run
from scheduling.roster.locking import locked, month_changed
from scheduling.runs import services as runs
from scheduling.solver.advice.steps import Diagnosis, Remedy, eased


@transaction.atomic
def apply_remedy(*, month: Month, check_id: int, number: int, actor: Person) -> None:
    """Apply the remedy that the sergeant was looking at. Remedies are numbered from 1.

    A published month changes only if the repair is approved. An unpublished one, which no soldier
    sees, changes at once, and back again if its draft is turned down.
    """
    month = locked(month)
    check = month.runs.filter(pk=check_id, kind=Run.Kind.CHECK, state=Run.State.DONE).first()
    if check is None or not can_check(month):
        raise month_changed()
    before = coverage_problem(month)
    if check.fingerprint != runs.fingerprint(before):
        raise month_changed()
    remedy = _chosen(check, number)
    after = eased(before, remedy)

    def ease(own: Month) -> None:
        amend_month(month=own, before=before, after=after)
        if any(step.code == "solve_first" for step in remedy):
            put_first(month=own)

    amendment = amendment_by(month, ease)
    if after.repair:
        # Recorded first, or housekeeping would take the gaps for news and start over.
        propose_repair(month=month)
        waiting = waiting_run(locked(month))
        extra_load = after.repair.extra_load
        run = start_repair(month=month, actor=actor, extra_load=extra_load, amendment=amendment)
        if run != waiting:
            _record(month, remedy, actor)
        return
    month = amend(month=month, amendment=amendment)
    month.remedies = [*month.remedies, *amendment]
    month.save(update_fields=["remedies"])
    _record(month, remedy, actor)
    solve_afresh(month=month, actor=actor)


def _record(month: Month, remedy: Remedy, actor: Person) -> None:
    wording = Wording(of_repair=bool(month.current_id))
    detail = "\n".join(" ".join(wording.step(step)) for step in remedy)
    action = gettext_noop("Applied a remedy")
    audit(actor=actor, area=Area.RULES, action=action, subject=month, detail=detail)


def _chosen(check: Run, number: int) -> Remedy:
    by_number = dict(enumerate(Diagnosis.model_validate(check.result).remedies, 1))
    remedy = by_number.get(number)
    if remedy is None or not is_applicable(remedy):
        raise ValidationError(_("That is not one of the remedies that can be applied."))
    return remedy
