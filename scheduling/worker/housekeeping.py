"""What happens by the clock. It may run at any moment, any number of times."""

import logging
from contextlib import suppress
from datetime import timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Exists, OuterRef, Q
from django.utils import timezone, translation

from people.models import Unit
from people.personnel.services import follow_the_date
from people.unit import clock
from preferences.models import Window
from scheduling.advice.coverage.queries import unit_stamp
from scheduling.advice.coverage.services import keep_checks_current
from scheduling.models import Assignment, Month, Pulse, Run
from scheduling.months.services import close_month
from scheduling.notices.reminders import remind_of_duties, warn_of_deadlines
from scheduling.notices.unopened import warn_of_unopened_month
from scheduling.publishing.repairing import is_settled, propose_repair
from scheduling.publishing.solving import solve_in_turn
from scheduling.publishing.swap_checks import lapse_impossible_swaps
from scheduling.publishing.upgrading import adopt_upgraded_runs
from scheduling.roster.leaps import take_pulse
from scheduling.roster.stored import live_months
from scheduling.runs import services as runs
from scheduling.worker.rewinding import undo_the_future

ADVICE_KEPT = timedelta(days=45)
FAILED_ADVICE_KEPT = timedelta(hours=1)

log = logging.getLogger(__name__)


def keep_house() -> None:
    untimed = (adopt_upgraded_runs, runs.recover, _solve_those_waiting)
    timed = (
        follow_the_date,
        _close_due_months,
        warn_of_deadlines,
        warn_of_unopened_month,
        remind_of_duties,
        _keep_rosters_whole,
        keep_checks_current,
        _prune_runs,
    )
    chores = untimed + timed if take_pulse() else untimed
    with translation.override(Unit.load().language):
        for chore in chores:
            try:
                chore()
            except Exception:
                log.exception("Housekeeping failed in %s.", chore.__name__)


def _close_due_months() -> None:
    due = Month.objects.filter(
        window__is_open=True, window__closes_itself=True, window__deadline__lt=timezone.now()
    )
    for month in due:
        # Refused if someone else closed it just now, or it has no posts: the month's page says so.
        with suppress(ValidationError):
            close_month(month=month, actor=None)


def _solve_those_waiting() -> None:
    """A solve that failed or was stopped passes the turn on too."""
    for window in Window.objects.filter(months__awaits_turn=True).distinct():
        if not Run.objects.active().filter(kind=Run.Kind.SOLVE, month__window=window).exists():
            solve_in_turn(window=window)


def _keep_rosters_whole() -> None:
    """Catches what no page reported, such as an import or a lost qualification."""
    now = clock.wall_time()
    to_come = Assignment.objects.published().filter(date=now.date()).to_come(now)
    stamp = f"{unit_stamp()} {now.date()} {to_come.values('post').distinct().count()}"
    if Pulse.objects.filter(stamp=stamp).exists():
        return
    undo_the_future()
    with transaction.atomic():
        Unit.lock()
        lapse_impossible_swaps()
    for month in live_months().exclude(current=None):
        if not is_settled(month):
            propose_repair(month=month)
    Pulse.objects.update(stamp=stamp)


def _prune_runs() -> None:
    """Advice can always be worked out again. Once a failed run is gone, it may be retried."""
    now = timezone.now()
    old = Q(finished_at__lt=now - ADVICE_KEPT)
    failed = Q(state=Run.State.FAILED, finished_at__lt=now - FAILED_ADVICE_KEPT)
    Run.objects.advice().filter(old | failed).delete()
    # A repair's version tells what it did. Until then the run holds its terms.
    Run.objects.filter(old, kind=Run.Kind.REPAIR, month__draft=None).delete()
    solves = Run.objects.filter(kind=Run.Kind.SOLVE)
    later = solves.filter(state=Run.State.DONE, month=OuterRef("month"), pk__gt=OuterRef("pk"))
    solves.filter(old, Exists(later)).delete()
