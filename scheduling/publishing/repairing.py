"""Starting repairs of a published month, by request or because something changed."""

from datetime import datetime

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from people.models import Person
from people.unit import clock
from scheduling.models import Month, Run
from scheduling.publishing.afresh import afresh_problem
from scheduling.publishing.amendments import Amendment, as_if_amended
from scheduling.publishing.looking_ahead import looking_ahead
from scheduling.publishing.planning import with_gaps_allowed
from scheduling.publishing.repairs import repair_problem, repair_start
from scheduling.publishing.solving import discard_pending
from scheduling.publishing.terms import Terms, terms_of, waiting_run
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import cover_to_come
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of
from scheduling.runs import services as runs
from scheduling.solver.problem import Problem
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
    amendment: Amendment = (),
) -> Run:
    """Repair the duties to come, in place of any waiting repair. Each may get `extra_load` more.

    The `amendment` takes effect only if the result is published.
    """
    month, now = _with_days_to_come(month), clock.wall_time()
    with as_if_amended(month, amendment, now) as amended:
        problem = repair_problem(
            amended, as_of=now, extra_load=extra_load, even_out=even_out, give_back=give_back
        )
    return _queue(month, with_gaps_allowed(problem), Terms(now, amendment), actor, time_limit)


@transaction.atomic
def start_afresh(
    *,
    month: Month,
    actor: Person | None,
    amendment: Amendment = (),
    leaves_gaps: bool = False,
    time_limit: int | None = None,
) -> Run:
    """Solve the duties to come from scratch, in place of any waiting repair.

    Swaps and pins stay. The `amendment` takes effect only if the result is published.
    """
    month = _with_days_to_come(month)
    terms = Terms(clock.wall_time(), amendment, is_afresh=True, leaves_gaps=leaves_gaps)
    return _queue(month, _afresh_on(month, terms), terms, actor, time_limit)


def _with_days_to_come(month: Month) -> Month:
    month = locked(month)
    if month.current_id is None or staffing_of(month).is_over:
        raise ValidationError(_("Only the days to come of a published month can be repaired."))
    return month


def _afresh_on(month: Month, terms: Terms) -> Problem:
    with as_if_amended(month, terms.amendment, terms.as_of) as amended:
        problem = looking_ahead(amended, afresh_problem(amended, as_of=terms.as_of))
    return with_gaps_allowed(problem) if terms.leaves_gaps else problem


def _queue(
    month: Month, problem: Problem, terms: Terms, actor: Person | None, time_limit: int | None
) -> Run:
    """Asking twice for the same thing leaves the first run, and its draft, as they are."""
    waiting = waiting_run(month)
    if waiting and waiting.requested_by == actor and not _is_spoilt_by_time(month):
        is_same = terms_of(waiting)._replace(as_of=terms.as_of) == terms
        has_time = waiting.time_limit >= (time_limit or 0)
        if is_same and has_time and waiting.fingerprint == runs.fingerprint(problem):
            return waiting
    discard_pending(month=month)
    return runs.queue(
        month=month,
        kind=Run.Kind.REPAIR,
        problem=problem,
        actor=actor,
        time_limit=time_limit,
        options=terms.as_options(),
    )


def withdraw(*, month: Month) -> None:
    """Drop what is waiting. If it stood in for a plain repair, that one is proposed again.

    The caller holds the unit's lock.
    """
    terms = terms_of(waiting_run(month))
    discard_pending(month=month)
    if terms.is_afresh or terms.amendment:
        proposals(month).update(fingerprint="")
        propose_repair(month=month)


def needs_repair(month: Month) -> bool:
    if month.current_id is None or month.last_day < clock.today():
        return False
    return cover_to_come(Crew(month)).needs_repair


def propose_repair(*, month: Month) -> None:
    """Prepare a repair if one is needed, unless this very one was prepared before."""
    month = Month.objects.get(pk=month.pk)
    # Housekeeping asks all day long, and most often the answer needs no lock.
    is_afresh = terms_of(waiting_run(month)).is_afresh
    if not is_afresh and _proposal_is_current(month, is_needed=needs_repair(month)):
        return
    with transaction.atomic():
        month = locked(month)
        if (waiting := waiting_run(month)) and terms_of(waiting).is_afresh:
            _keep_afresh_current(month, waiting)
            return
        is_needed = needs_repair(month)
        if _proposal_is_current(month, is_needed=is_needed):
            return
        if is_needed:
            discard_pending(month=month)
            now = clock.wall_time()
            problem, options = proposal_problem(month, now), Terms(now).as_options()
            runs.queue(
                month=month, kind=Run.Kind.REPAIR, problem=problem, actor=None, options=options
            )
            return
        last_proposal = proposals(month).first()
        if last_proposal and last_proposal.parent_id == month.current_id:
            discard_pending(month=month)
        # The need has passed. Should it come back, it gets a repair afresh.
        proposals(month).update(fingerprint="")


def proposal_problem(month: Month, as_of: datetime) -> Problem:
    """One day that cannot be covered must not keep the others from their repair."""
    return with_gaps_allowed(repair_problem(month, as_of=as_of))


def _keep_afresh_current(month: Month, waiting: Run) -> None:
    """It covers any new gap too, so it is solved again rather than dropped for a repair."""
    terms = terms_of(waiting)
    if clock_is_in_doubt():
        return
    if staffing_of(month).is_over:
        discard_pending(month=month)
        return
    assert terms.as_of
    has_changed = waiting.fingerprint != runs.fingerprint(_afresh_on(month, terms))
    if has_changed or _is_spoilt_by_time(month) or _lies_ahead(month, terms.as_of):
        discard_pending(month=month)
        start_afresh(
            month=month,
            actor=waiting.requested_by,
            amendment=terms.amendment,
            leaves_gaps=terms.leaves_gaps,
            time_limit=waiting.time_limit,
        )


def _lies_ahead(month: Month, as_of: datetime) -> bool:
    """A wrong clock took duties for begun that are still to come."""
    (then, begun_then), (now, begun_now) = (
        repair_start(Crew(month, as_of=moment)) for moment in (as_of, None)
    )
    return (then, len(begun_then)) > (now, len(begun_now))


def proposals(month: Month) -> QuerySet[Run]:
    """The repairs that nobody asked for, the latest first."""
    automatic = month.runs.filter(kind=Run.Kind.REPAIR, requested_by=None)
    return automatic.light().exclude(fingerprint="")


def _proposal_is_current(month: Month, *, is_needed: bool) -> bool:
    last_proposal = proposals(month).first()
    if not is_needed:
        return last_proposal is None
    if last_proposal is None or last_proposal.parent_id != month.current_id:
        return False
    then = terms_of(last_proposal).as_of
    if then is None or _lies_ahead(month, then):
        return False
    has_moved_on = repair_start(Crew(month, as_of=then)) != repair_start(Crew(month))
    if has_moved_on and _is_spoilt_by_time(month):
        return False
    return last_proposal.fingerprint == runs.fingerprint(proposal_problem(month, then))


def _is_spoilt_by_time(month: Month) -> bool:
    """The waiting repair touches a duty that has begun, or none was found and one may be now."""
    if month.draft:
        return staffing_of(month).touches_the_past(change_made_by(month.draft))
    last_run = month.runs.rostering().light().first()
    return bool(last_run and last_run.result.get("status") == Status.INFEASIBLE)
