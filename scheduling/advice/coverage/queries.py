"""Whether the unit can cover a month, as far as the last check knows."""

from django.db.models import Max
from django.utils import timezone

from people.models import AuditEntry
from scheduling.models import Month, Run
from scheduling.publishing.planning import month_problem
from scheduling.publishing.repairs import repair_problem
from scheduling.solver.advice.edits import without_wishes
from scheduling.solver.problem import Problem


def coverage_problem(month: Month) -> Problem:
    """What a solve or repair would get now, less the wishes, so that taps never change it."""
    return without_wishes(repair_problem(month) if month.current_id else month_problem(month))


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
    last = month.runs.rostering().filter(parent=month.current_id)
    return last.values_list("result__status", flat=True).first() == "infeasible"
