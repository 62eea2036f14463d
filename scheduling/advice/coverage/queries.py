"""Whether the unit can cover a month, as far as the last check knows."""

from django.db.models import Max
from django.utils import timezone

from people.models import AuditEntry
from scheduling.models import Month, Run
from scheduling.publishing.planning import month_problem
from scheduling.publishing.repairs import repair_problem
from scheduling.publishing.terms import last_run, terms_of
from scheduling.roster.staffing import Staffing, staffing_of
from scheduling.solver.edits import without_wishes
from scheduling.solver.problem import Hours, Post, Problem


def coverage_problem(month: Month) -> Problem:
    """What a solve or repair would get now, less the wishes, so that taps never change it."""
    if month.current_id is None:
        return without_wishes(month_problem(month))
    problem, staffing = repair_problem(month), staffing_of(month)
    posts = tuple(_with_rests_earned(post, staffing) for post in problem.posts)
    return without_wishes(problem.model_copy(update={"posts": posts}))


def _with_rests_earned(post: Post, staffing: Staffing) -> Post:
    """A duty that has begun states its rest, so that no remedy counts on shortening it."""
    hours_on = dict(post.hours_on)
    for day in staffing.month.rostered_days:
        if staffing.has_begun(int(post.id), day):
            starts_at, length, rest = staffing.hours(int(post.id), day)
            hours_on[day] = Hours(starts_at=starts_at, hours=length, rest_hours=rest)
    return post.model_copy(update={"hours_on": hours_on})


def unit_stamp() -> str:
    """A cheap sign that a problem may have changed: the last audit entry, and the hour.

    The hour catches what nobody did, such as a repair's first day moving on.
    """
    last_entry = AuditEntry.objects.aggregate(last=Max("id"))["last"]
    return f"{last_entry}@{timezone.now():%Y-%m-%dT%H}"


def last_check(month: Month) -> Run | None:
    return month.runs.filter(kind=Run.Kind.CHECK).light().first()


def current_check(month: Month) -> Run | None:
    check = last_check(month)
    return check if check and check.options["stamp"] == unit_stamp() else None


def is_stuck(month: Month) -> bool:
    """Whether the last solve, or the last repair of the roster in force, found none possible."""
    run = last_run(month)
    return bool(run and run.result.get("status") == "infeasible" and not terms_of(run).is_afresh)
