"""Starting repairs of a published month, by request or because something changed."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.models import Person
from people.unit import clock
from scheduling.models import Month, Run
from scheduling.publishing.afresh import afresh_problem
from scheduling.publishing.amendments import Amendment, as_if_amended
from scheduling.publishing.looking_ahead import looking_ahead
from scheduling.publishing.planning import with_gaps_allowed
from scheduling.publishing.proposals import Proposal, is_overtaken_by_time, proposals
from scheduling.publishing.repairs import problem_to_repair
from scheduling.publishing.solving import discard_pending
from scheduling.publishing.terms import Terms, terms_of, waiting_run
from scheduling.roster.crew import Crew
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of
from scheduling.runs import services as runs
from scheduling.solver.problem import Problem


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
        crew = Crew(amended, as_of=now)
        problem = problem_to_repair(
            crew, extra_load=extra_load, even_out=even_out, give_back=give_back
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
    if waiting and waiting.requested_by == actor and not is_overtaken_by_time(month, waiting):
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


@transaction.atomic
def propose_repair(*, month: Month) -> None:
    """Prepare a repair if one is needed, unless this very one was prepared before."""
    month = locked(month)
    waiting = waiting_run(month)
    if waiting and terms_of(waiting).is_afresh:
        _keep_afresh_current(month, waiting)
        return
    proposal = Proposal(month)
    if not proposal.is_needed:
        _retire_proposals(month)
    elif not proposal.was_prepared:
        discard_pending(month=month)
        options = Terms(proposal.as_of).as_options()
        runs.queue(
            month=month, kind=Run.Kind.REPAIR, problem=proposal.problem, actor=None, options=options
        )


def needs_repair(month: Month) -> bool:
    return Proposal(month).is_needed


def is_settled(month: Month) -> bool:
    """True if `propose_repair` has nothing to do. Asking takes no lock."""
    if terms_of(waiting_run(month)).is_afresh:
        return False
    proposal = Proposal(month)
    return proposal.was_prepared if proposal.is_needed else not proposals(month).exists()


def _retire_proposals(month: Month) -> None:
    """The need has passed. Should it come back, it gets a new repair."""
    latest = proposals(month).first()
    if latest and latest.parent_id == month.current_id:
        discard_pending(month=month)
    proposals(month).update(fingerprint="")


def _keep_afresh_current(month: Month, waiting: Run) -> None:
    """It covers any new gap too, so it is solved again rather than dropped for a repair."""
    terms = terms_of(waiting)
    if clock_is_in_doubt():
        return
    if staffing_of(month).is_over:
        discard_pending(month=month)
        return
    has_changed = waiting.fingerprint != runs.fingerprint(_afresh_on(month, terms))
    if has_changed or is_overtaken_by_time(month, waiting):
        discard_pending(month=month)
        start_afresh(
            month=month,
            actor=waiting.requested_by,
            amendment=terms.amendment,
            leaves_gaps=terms.leaves_gaps,
            time_limit=waiting.time_limit,
        )
