"""Undoes what was done too soon, while the computer's clock ran ahead."""

from datetime import datetime, timedelta

from django.db import transaction
from django.utils import timezone

from people.models import AuditEntry, Unit
from scheduling.models import Month, Notice, Swap
from scheduling.months.services import reopen_month
from scheduling.publishing.exchanges import has_lapsed
from scheduling.publishing.solving import start_solve, what_is_missing
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import live_months

CLOCKS_DIFFER_BY = timedelta(minutes=10)  # Those of the server and its workers.
TIMED_NOTICES = (Notice.Kind.DUTY_TOMORROW, Notice.Kind.DEADLINE_NEAR, Notice.Kind.NOT_OPENED)


@transaction.atomic
def undo_the_future() -> None:
    Unit.lock()
    now = timezone.now()
    ahead = now + CLOCKS_DIFFER_BY
    _revive_swaps(ahead)
    early = Notice.objects.filter(created_at__gt=ahead)
    early.filter(kind__in=TIMED_NOTICES).delete()  # They are sent again in their time.
    early.filter(mail_due_at__gt=ahead).update(mail_due_at=now)
    for month in live_months().filter(current=None, window__is_open=False):
        _rewind(month, ahead)


def _revive_swaps(ahead: datetime) -> None:
    """A swap's notices tell when it lapsed, and in what state it was before."""
    notices = Notice.objects.filter(kind=Notice.Kind.SWAP)
    lapses = notices.filter(created_at__gt=ahead, facts__state=Swap.State.LAPSED.value)
    swap_ids = [facts["swap"] for facts in lapses.values_list("facts", flat=True)]
    for swap in Swap.objects.filter(pk__in=swap_ids, state=Swap.State.LAPSED):
        own = notices.filter(key__startswith=f"{swap.pk}:")
        lapse = own.filter(facts__state=Swap.State.LAPSED.value)
        before = own.exclude(pk__in=lapse).first()
        swap.state = before.facts["state"] if before else Swap.State.OFFERED
        if not has_lapsed(swap):
            swap.save(update_fields=["state"])
            lapse.delete()


def _rewind(month: Month, ahead: datetime) -> None:
    month = Month.objects.get(pk=month.pk)
    if month.window.is_open:
        return
    if _closed_itself_too_soon(month, ahead):
        reopen_month(month=month, actor=None)
    elif _starts_too_late(month) and not what_is_missing(month):
        start_solve(month=month, actor=None)


def _closed_itself_too_soon(month: Month, ahead: datetime) -> bool:
    window = month.window
    if not window.closes_itself or window.deadline < ahead:
        return False
    if window.months.exclude(current=None).exists():
        return False
    closings = AuditEntry.objects.filter(action="Closed wishes", subject=month.name)
    last = closings.order_by("id").last()
    return last is not None and last.actor_id is None and last.at > ahead


def _starts_too_late(month: Month) -> bool:
    staffing = staffing_of(month)
    if month.starts_after:
        return datetime.combine(month.starts_on, month.starts_after) > staffing.snapshot.now
    return month.starts_on > max(month.first_day, staffing.first_day_to_come)
