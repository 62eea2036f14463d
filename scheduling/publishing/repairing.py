"""Starting repairs of a published month, by request or because something changed."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from people.models import Person
from people.unit import clock
from scheduling.models import Month, Run
from scheduling.publishing.repairs import repair_problem, repair_start
from scheduling.publishing.solving import discard_pending
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import cover_to_come
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of
from scheduling.runs import services as runs
from scheduling.solver.result import Status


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
    """Repair the duties to come, in place of any waiting repair. Each may get `extra_load` more."""
    month = locked(month)
    if month.current_id is None or staffing_of(month).is_over:
        raise ValidationError(_("Only the days to come of a published month can be repaired."))
    discard_pending(month=month)
    problem = repair_problem(month, extra_load=extra_load, even_out=even_out, give_back=give_back)
    return runs.queue(
        month=month, kind=Run.Kind.REPAIR, problem=problem, actor=actor, time_limit=time_limit
    )


def needs_repair(month: Month) -> bool:
    if month.current_id is None or month.last_day < clock.today():
        return False
    return cover_to_come(Crew(month)).needs_repair


def propose_repair(*, month: Month) -> None:
    """Prepare a repair if one is needed, unless this very one was prepared before."""
    # Housekeeping asks all day long, and most often the answer needs no lock.
    if _proposal_is_current(Month.objects.get(pk=month.pk)):
        return
    with transaction.atomic():
        month = locked(month)
        if _proposal_is_current(month):
            return
        last_proposal = proposals(month).first()
        if needs_repair(month):
            discard_pending(month=month)
            now = clock.wall_time()
            problem, options = repair_problem(month, as_of=now), {"as_of": now.isoformat()}
            runs.queue(
                month=month, kind=Run.Kind.REPAIR, problem=problem, actor=None, options=options
            )
            return
        if last_proposal and last_proposal.parent_id == month.current_id:
            discard_pending(month=month)
        # The need has passed. Should it come back, it gets a repair afresh.
        proposals(month).update(fingerprint="")


def proposals(month: Month) -> QuerySet[Run]:
    """The repairs that nobody asked for, the latest first."""
    automatic = month.runs.filter(kind=Run.Kind.REPAIR, requested_by=None)
    return automatic.light().exclude(fingerprint="")


def _proposal_is_current(month: Month) -> bool:
    last_proposal = proposals(month).first()
    if not needs_repair(month):
        return last_proposal is None
    if last_proposal is None or last_proposal.parent_id != month.current_id:
        return False
    if "as_of" not in last_proposal.options:
        return False
    then = datetime.fromisoformat(last_proposal.options["as_of"])
    has_moved_on = repair_start(Crew(month, as_of=then)) != repair_start(Crew(month))
    if has_moved_on and _is_spoilt_by_time(month):
        return False
    return last_proposal.fingerprint == runs.fingerprint(repair_problem(month, as_of=then))


def _is_spoilt_by_time(month: Month) -> bool:
    """The waiting repair touches a duty that has begun, or none was found and one may be now."""
    if month.draft:
        return staffing_of(month).touches_the_past(change_made_by(month.draft))
    last_run = month.runs.rostering().light().first()
    return bool(last_run and last_run.result.get("status") == Status.INFEASIBLE)
