"""Starting the solves of first rosters, each in its turn."""

from datetime import date, time

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.models import Person, Unit
from preferences.models import Window
from scheduling.models import Month, Run
from scheduling.publishing.looking_ahead import looking_ahead
from scheduling.publishing.planning import fingerprints, month_problem, with_gaps_allowed
from scheduling.publishing.terms import last_run
from scheduling.roster.crew import Crew
from scheduling.roster.drafts import set_draft
from scheduling.roster.duties import Change
from scheduling.roster.legality import Referee
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of
from scheduling.runs import services as runs
from scheduling.solver.problem import Problem
from scheduling.solver.reading import read_problem
from scheduling.solver.result import Status


def what_is_missing(month: Month) -> str:
    """Why the month cannot even be handed to the solver, if so."""
    crew = Crew(month)
    if not crew.staffing.posts:
        return _("Add at least one post first.")
    if crew.people:
        return ""
    if month.roster.name and Person.objects.soldiers().exists():
        return _("Give this roster its members first.")
    return _("Add the soldiers first.")


def discard_pending(*, month: Month) -> None:
    """The caller holds the unit's lock."""
    stop_solving(month=month)
    set_draft(month=month, draft=None)


def stop_solving(*, month: Month) -> None:
    runs.cancel_rostering(month=month)
    month.awaits_turn = False
    month.save(update_fields=["awaits_turn"])


@transaction.atomic
def start_solve(*, month: Month, actor: Person | None, time_limit: int | None = None) -> Run | None:
    """Solve a closed month from scratch. It replaces any draft, and any run under way.

    While a roster that prevails is being solved there is no run yet: the month awaits its turn.
    """
    month = locked(month)
    if month.window.is_open or month.current_id:
        raise ValidationError(_("Only a closed month that is not yet published can be solved."))
    if missing := what_is_missing(month):
        raise ValidationError(missing)
    discard_pending(month=month)
    month.returned_note = ""
    month.awaits_turn = bool(ahead_of(month))
    month.save(update_fields=["returned_note", "awaits_turn"])
    if month.awaits_turn:
        return None
    leave_out_the_past(month=month)
    return queue_solve(month=month, actor=actor, time_limit=time_limit)


@transaction.atomic
def cover_what_can_be(*, month: Month, actor: Person, time_limit: int | None = None) -> None:
    """Solve again, and from now on leave the fewest places empty rather than find no roster."""
    month = locked(month)
    if month.leaves_gaps and (month.is_being_solved or month.draft_id):
        return
    Month.objects.filter(pk=month.pk).update(leaves_gaps=True)
    start_solve(month=month, actor=actor, time_limit=time_limit)


def queue_solve(*, month: Month, actor: Person | None, time_limit: int | None = None) -> Run:
    """Queue a run with no check at all. `start_solve` is the guarded way."""
    problem = month_problem(month)
    # Not in the fingerprints: news about next month takes no draft from under its keeper.
    posed = looking_ahead(month, problem)
    return runs.queue(
        month=month,
        kind=Run.Kind.SOLVE,
        problem=with_gaps_allowed(posed) if month.leaves_gaps else posed,
        actor=actor,
        time_limit=time_limit,
        options=fingerprints(problem),
    )


@transaction.atomic
def solve_in_turn(*, window: Window) -> None:
    """Solve each unpublished month of a closed window that awaits its turn or is out of date."""
    Unit.lock()
    for month in _unpublished(window):
        if what_is_missing(month):
            discard_pending(month=month)
        elif month.awaits_turn or (not month.returned_note and _is_out_of_date(month)):
            start_solve(month=month, actor=None)


def ahead_of(month: Month) -> list[Month]:
    """The months that prevail over this one and are still being solved, in their order."""
    others = _unpublished(month.window)
    return [other for other in others if other.turn < month.turn and other.is_being_solved]


def put_first(*, month: Month) -> None:
    """Let its draft prevail over every other of its calendar month. The caller holds the lock."""
    month.precedence = max(other.precedence for other in month.window.months.all()) + 1
    month.save(update_fields=["precedence"])


def _unpublished(window: Window) -> list[Month]:
    months = Month.objects.with_stages().filter(window=window, window__is_open=False, current=None)
    return sorted(months, key=lambda month: month.turn)


def _is_out_of_date(month: Month) -> bool:
    """A duty elsewhere takes a draft from under its keeper only by clashing with it.

    One that has gone does so if the month fell short, since its holder may now fill a place.
    """
    run = last_run(month)
    if run is None:
        return False
    problem = month_problem(month)
    now = fingerprints(problem)
    if run.options.get("basis") != now["basis"]:
        return True
    if run.options.get("elsewhere") == now["elsewhere"]:
        return False
    fell_short = run.result.get("status") == Status.INFEASIBLE or run.result.get("unfilled")
    if fell_short and _duties_elsewhere(read_problem(run.problem)) - _duties_elsewhere(problem):
        return True
    if month.draft is None:
        return False
    duties = tuple(duties_of(month.draft))
    breaches = Referee(Crew(month, heeds_drafts=True), ()).breaches(Change(added=duties))
    return any(not breach.waiver for breach in breaches)


def _duties_elsewhere(problem: Problem) -> set[tuple[object, ...]]:
    duties: set[tuple[object, ...]] = set()
    for person in problem.people:
        duties |= {(person.id, day) for day in person.adjacent_duties}
        duties |= {(person.id, d.start, d.hours, d.rest_hours) for d in person.other_duties}
    return duties


def leave_out_the_past(*, month: Month) -> None:
    """What has begun is not ours to roster. The caller holds the unit's lock."""
    staffing = staffing_of(month)
    start = staffing.first_day_to_come
    if start < month.first_day:
        set_start(month=month, day=month.first_day)
    elif start <= month.last_day:
        has_begun = any(staffing.has_begun(post_id, start) for post_id in staffing.post)
        set_start(month=month, day=start, after=staffing.snapshot.now.time() if has_begun else None)


def set_start(*, month: Month, day: date, after: time | None = None) -> None:
    """The month's first rostered day. Wishes count from the earliest of any roster."""
    month.starts_on, month.starts_after = day, after
    month.save(update_fields=["starts_on", "starts_after"])
    month.window.first_day = min(month.window.months.values_list("starts_on", flat=True))
    month.window.save(update_fields=["first_day"])
