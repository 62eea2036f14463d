"""What happens by the clock. It may run at any moment, any number of times."""

import logging
from contextlib import suppress
from datetime import time, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils import timezone, translation

from people.models import Unit
from people.unit import clock
from preferences.selectors import silent_soldiers
from scheduling.advice.coverage.queries import unit_stamp
from scheduling.advice.coverage.services import keep_checks_current
from scheduling.models import Month, Notice, Pulse, Run
from scheduling.months.services import close_month
from scheduling.notices.services import duty_facts, notify, notify_all
from scheduling.publishing.solving import propose_repair
from scheduling.publishing.swap_checks import lapse_impossible_swaps
from scheduling.roster.crew import Crew
from scheduling.roster.stored import duties_between, first_day_to_come, live_months, month_of
from scheduling.runs import services as runs

DEADLINE_WARNING = timedelta(days=2)
REMINDER_TIME = time(8)
ADVICE_KEPT = timedelta(days=45)
FAILED_ADVICE_KEPT = timedelta(hours=1)

log = logging.getLogger(__name__)


def keep_house() -> None:
    Pulse.objects.update_or_create(pk=1, defaults={"at": timezone.now()})
    chores = (
        runs.recover,
        _close_due_months,
        _warn_of_deadlines,
        _remind_of_duty,
        _keep_rosters_whole,
        keep_checks_current,
        _prune_runs,
    )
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


def _warn_of_deadlines() -> None:
    now = timezone.now()
    soon = (now, now + DEADLINE_WARNING)
    for month in Month.objects.filter(window__is_open=True, window__deadline__range=soon):
        key = f"{month.pk}:{month.window.deadline.timestamp():.0f}"
        silent = silent_soldiers(month.window)
        notify_all(people=silent, month=month, kind=Notice.Kind.DEADLINE_NEAR, key=key)


def _remind_of_duty() -> None:
    now = clock.now()
    tomorrow = now.date() + timedelta(1)
    if now.time() < REMINDER_TIME or not (month := month_of(tomorrow)):
        return
    duties = duties_between(tomorrow, tomorrow)
    crew = Crew(month, only={duty.person_id for duty in duties})
    facts = {
        duty.person_id: {"duties": duty_facts([duty])} for duty in duties if crew.can_serve(duty)
    }
    notify(month=month, kind=Notice.Kind.DUTY_TOMORROW, key=str(tomorrow), facts_by_person=facts)


def _keep_rosters_whole() -> None:
    """Catches what no page reported, such as an import or a lost qualification."""
    stamp = f"{unit_stamp()} {first_day_to_come()}"
    if Pulse.objects.filter(stamp=stamp).exists():
        return
    with transaction.atomic():
        Unit.lock()
        lapse_impossible_swaps()
    for month in live_months().exclude(current=None):
        propose_repair(month=month)
    Pulse.objects.update(stamp=stamp)


def _prune_runs() -> None:
    """Advice can always be worked out again. Once a failed run is gone, it may be retried."""
    now = timezone.now()
    old = Q(finished_at__lt=now - ADVICE_KEPT)
    failed = Q(state=Run.State.FAILED, finished_at__lt=now - FAILED_ADVICE_KEPT)
    Run.objects.advice().filter(old | failed).delete()
    Run.objects.filter(old, kind=Run.Kind.REPAIR).delete()  # Its version tells what it did.
