"""Checking in the background whether a month can be covered, and what would help if not."""

from django.db import transaction

from scheduling.advice.coverage.queries import (
    coverage_problem,
    current_check,
    is_stuck,
    last_check,
    unit_stamp,
)
from scheduling.models import Month, Run
from scheduling.publishing.solving import what_is_missing
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import live_months
from scheduling.runs import services as runs


def can_check(month: Month) -> bool:
    is_over = month.current_id and staffing_of(month).is_over
    return not is_over and not what_is_missing(month)


@transaction.atomic
def start_check(*, month: Month) -> None:
    """A month has one check at a time. It is replaced only when the month's problem changes."""
    month = locked(month)
    if current_check(month) or not can_check(month):
        return
    options, problem, last = {"stamp": unit_stamp()}, coverage_problem(month), last_check(month)
    checks = month.runs.filter(kind=Run.Kind.CHECK)
    if last and last.fingerprint == runs.fingerprint(problem):
        checks.update(options=options)
    else:
        checks.delete()
        runs.queue(month=month, kind=Run.Kind.CHECK, problem=problem, actor=None, options=options)


def keep_checks_current() -> None:
    for month in live_months():
        if (month.window.is_open or is_stuck(month)) and not current_check(month):
            start_check(month=month)
