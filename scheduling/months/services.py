"""Opening, closing and reopening a month, and sending its draft back."""

from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.dates import last_of_month
from people.audit.services import audit
from people.models import Area, Person, Unit
from preferences.models import Window
from scheduling.models import Month, Notice, Rules, Run
from scheduling.notices.services import notify_all
from scheduling.publishing.solving import discard_pending, start_solve
from scheduling.roster.locking import locked, stale

REOPENED_FOR = timedelta(days=2)


@transaction.atomic
def open_month(*, first_day: date, window: Window, actor: Person) -> Month:
    """Start collecting wishes, in an unsaved window that holds the deadline and the limits."""
    Unit.lock()
    if Month.objects.filter(first_day=first_day).exists():
        raise ValidationError(_("That month has been opened already."))
    window.first_day, window.last_day = first_day, last_of_month(first_day)
    window.save()
    rules = Rules.standing()
    rules.pk, rules.is_standing = None, False
    rules.save()
    month = Month.objects.create(
        first_day=window.first_day, last_day=window.last_day, window=window, rules=rules
    )
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Opened"), subject=month)
    _announce_wishes(month)
    return month


@transaction.atomic
def close_month(*, month: Month, actor: Person | None) -> Run:
    month = locked(month)
    # This update waits for any tap that holds the window, so the solver sees every saved wish.
    if not Window.objects.filter(pk=month.window_id, is_open=True).update(is_open=False):
        raise ValidationError(_("This month is closed already."))
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Closed wishes"), subject=month)
    return start_solve(month=month, actor=actor)


@transaction.atomic
def reopen_month(*, month: Month, actor: Person) -> None:
    month = locked(month)
    window = month.window
    if month.current_id or window.is_open:
        raise ValidationError(_("Only a closed month that is not yet published can be reopened."))
    discard_pending(month=month)
    window.is_open = True
    if not window.accepts_wishes:
        window.deadline = timezone.now() + REOPENED_FOR
    window.save()
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Reopened"), subject=month)
    _announce_wishes(month)


@transaction.atomic
def send_back(*, month: Month, draft_id: int, note: str, actor: Person) -> None:
    """Turn down a draft or a proposed repair."""
    month = locked(month)
    if month.draft_id != draft_id:
        raise stale()
    discard_pending(month=month)
    action = gettext_noop("Sent back")
    audit(actor=actor, area=Area.ROSTERS, action=action, subject=month, detail=note)
    if month.current_id is None:
        month.returned_note = note
        month.save(update_fields=["returned_note"])
        admins = Person.objects.filter(is_admin=True).exclude(pk=actor.pk)
        notify_all(people=admins, month=month, kind=Notice.Kind.SENT_BACK, key=str(draft_id))


def _announce_wishes(month: Month) -> None:
    notify_all(
        people=Person.objects.soldiers(),
        month=month,
        kind=Notice.Kind.WISHES_OPEN,
        key=f"{month.pk}:{timezone.now().timestamp()}",
    )
