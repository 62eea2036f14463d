"""Starting solves and repairs, by request or because something changed."""

from datetime import date

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from people.models import Person, Unit
from people.unit import clock
from scheduling.models import Month, Run
from scheduling.publishing.planning import basis_of, month_problem
from scheduling.publishing.publish import is_overtaken
from scheduling.publishing.repairs import repair_problem, repair_start
from scheduling.publishing.swap_checks import lapse_impossible_swaps
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.crew import people_of
from scheduling.roster.drafts import set_draft
from scheduling.roster.gaps import cover_of
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import first_day_to_come
from scheduling.runs import services as runs
from scheduling.solver.result import Status
from scheduling.tally.services import record_shares


def what_is_missing(month: Month) -> str:
    """Why the month cannot even be handed to the solver, if so."""
    if not staffing_of(month).posts:
        return _("Add at least one post first.")
    return "" if people_of(month).exists() else _("Add the soldiers first.")


def discard_pending(*, month: Month) -> None:
    """The caller holds the unit's lock."""
    runs.cancel_rostering(month=month)
    set_draft(month=month, draft=None)


@transaction.atomic
def start_solve(*, month: Month, actor: Person | None, time_limit: int | None = None) -> Run:
    """Solve a closed month from scratch. It replaces any draft, and any run under way."""
    month = locked(month)
    if month.window.is_open or month.current_id:
        raise ValidationError(_("Only a closed month that is not yet published can be solved."))
    if missing := what_is_missing(month):
        raise ValidationError(missing)
    discard_pending(month=month)
    month.returned_note = ""
    month.save(update_fields=["returned_note"])
    if month.first_day < (start := first_day_to_come()) <= month.last_day:
        month.window.first_day = start  # The past is not ours to roster.
        month.window.save(update_fields=["first_day"])
    return queue_solve(month=month, actor=actor, time_limit=time_limit)


def queue_solve(*, month: Month, actor: Person | None, time_limit: int | None = None) -> Run:
    problem = month_problem(month)
    return runs.queue(
        month=month,
        kind=Run.Kind.SOLVE,
        problem=problem,
        actor=actor,
        time_limit=time_limit,
        options={"basis": runs.fingerprint(basis_of(problem))},
    )


@transaction.atomic
def start_repair(
    *,
    month: Month,
    actor: Person,
    extra_load: int = 1,
    even_out: bool = False,
    give_back: Person | None = None,
    time_limit: int | None = None,
) -> Run:
    month = locked(month)
    if month.current_id is None or month.last_day < first_day_to_come():
        raise ValidationError(_("Only the days to come of a published month can be repaired."))
    discard_pending(month=month)
    problem = repair_problem(month, extra_load=extra_load, even_out=even_out, give_back=give_back)
    return runs.queue(
        month=month, kind=Run.Kind.REPAIR, problem=problem, actor=actor, time_limit=time_limit
    )


@transaction.atomic
def refresh_months(*, first_day: date | None = None, last_day: date = date.max) -> None:
    """Bring months up to date with people, absences, posts and rules: by default, from today."""
    Unit.lock()
    lapse_impossible_swaps()
    touched = Month.objects.filter(
        first_day__lte=last_day, last_day__gte=first_day or clock.today()
    )
    for month in touched.filter(window__is_open=False):
        if month.current_id:
            record_shares(month=month)
            propose_repair(month=month)
        elif what_is_missing(month):
            discard_pending(month=month)
        elif not month.returned_note and is_overtaken(month):
            start_solve(month=month, actor=None)


def needs_repair(month: Month) -> bool:
    return bool(month.current and cover_of(month.current, since=first_day_to_come()).needs_repair)


def propose_repair(*, month: Month) -> None:
    """Prepare a repair if one is needed, unless this very one was prepared before."""
    # Housekeeping asks all day long, and most often the answer needs no lock.
    if _proposal_is_current(Month.objects.get(pk=month.pk)):
        return
    with transaction.atomic():
        month = locked(month)
        if _proposal_is_current(month):
            return
        last_proposal = _proposals(month).first()
        if needs_repair(month):
            discard_pending(month=month)
            problem, options = repair_problem(month), {"start": repair_start(month).isoformat()}
            runs.queue(
                month=month, kind=Run.Kind.REPAIR, problem=problem, actor=None, options=options
            )
            return
        if last_proposal and last_proposal.parent_id == month.current_id:
            discard_pending(month=month)
        # The need has passed. Should it come back, it gets a repair afresh.
        _proposals(month).update(fingerprint="")


def _proposals(month: Month) -> QuerySet[Run]:
    automatic = month.runs.filter(kind=Run.Kind.REPAIR, requested_by=None)
    return automatic.light().exclude(fingerprint="")


def _proposal_is_current(month: Month) -> bool:
    last_proposal = _proposals(month).first()
    if not needs_repair(month):
        return last_proposal is None
    if last_proposal is None or last_proposal.parent_id != month.current_id:
        return False
    start = date.fromisoformat(last_proposal.options["start"])
    if start != repair_start(month) and _is_spoilt_by_time(month):
        return False
    return last_proposal.fingerprint == runs.fingerprint(repair_problem(month, start=start))


def _is_spoilt_by_time(month: Month) -> bool:
    """The waiting repair touches a day that has begun, or none was found and one may be now."""
    if month.draft:
        return change_made_by(month.draft).touches_before(first_day_to_come())
    last_run = month.runs.rostering().light().first()
    return bool(last_run and last_run.result.get("status") == Status.INFEASIBLE)
