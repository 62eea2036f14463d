"""Opening, closing and reopening a month, and sending its draft back."""

from contextlib import suppress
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
from scheduling.models import Month, Notice, Roster, Run
from scheduling.months.queries import takes_wishes, why_wishes_stay_closed
from scheduling.notices.services import notify_all
from scheduling.publishing.solving import (
    discard_pending,
    solve_in_turn,
    start_solve,
    what_is_missing,
)
from scheduling.roster.enrolling import enrol_rosters
from scheduling.roster.locking import locked, stale
from scheduling.roster.members import members_of
from scheduling.roster.stored import months_on

REOPENED_FOR = timedelta(days=2)


@transaction.atomic
def open_month(*, first_day: date, window: Window, actor: Person) -> Month:
    """Start collecting wishes for every roster, in an unsaved window with the deadline and limits.

    Returns the first roster's month.
    """
    Unit.lock()
    if Month.objects.filter(first_day=first_day).exists():
        raise ValidationError(_("That month has been opened already."))
    window.first_day, window.last_day = first_day, last_of_month(first_day)
    window.save()
    Roster.main()
    months = enrol_rosters(window=window)
    if not months:
        raise ValidationError(_("No roster is in use in that month."))
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Opened"), subject=months[0].name)
    _announce_wishes(months)
    return months[0]


@transaction.atomic
def close_month(*, month: Month, actor: Person | None) -> Run | None:
    """Close the wishes of the calendar month, and solve each of its rosters in turn."""
    month = locked(month)
    # This update waits for any tap that holds the window, so the solver sees every saved wish.
    if not Window.objects.filter(pk=month.window_id, is_open=True).update(is_open=False):
        raise ValidationError(_("This month is closed already."))
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Closed wishes"), subject=month.name)
    months = sorted(months_on(month.first_day), key=lambda each: each.turn)
    ready = [each for each in months if not what_is_missing(each)]
    if not ready:
        raise ValidationError(what_is_missing(month))
    started = [start_solve(month=each, actor=actor) for each in ready]
    return started[0]


def skip_wishes(*, month: Month, actor: Person) -> None:
    """Where every roster goes by queue there is nothing to wait for, so the month is solved now."""
    if not takes_wishes(month):
        # Refused while posts or people are missing: the month's page says so.
        with suppress(ValidationError):
            close_month(month=month, actor=actor)


@transaction.atomic
def reopen_month(*, month: Month, actor: Person) -> None:
    """Drop every roster's draft and tell the soldiers. A deadline that has passed moves on."""
    month = locked(month)
    window, months = month.window, list(months_on(month.first_day))
    if window.is_open:
        raise ValidationError(_("Wishes are open already."))
    if obstacle := why_wishes_stay_closed(month):
        raise ValidationError(obstacle)
    for each in months:
        discard_pending(month=each)
    window.is_open = True
    if not window.accepts_wishes:
        window.deadline = timezone.now() + REOPENED_FOR
    window.save()
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Reopened"), subject=month.name)
    _announce_wishes(months)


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
        solve_in_turn(window=month.window)


def _announce_wishes(months: list[Month]) -> None:
    """Once to each person, and not to those whose rosters all go by the queue."""
    by_wishes = [month.roster for month in months if not month.rules.is_queue]
    notify_all(
        people=members_of(*by_wishes),
        month=months[0],
        kind=Notice.Kind.WISHES_OPEN,
        key=f"{months[0].pk}:{timezone.now().timestamp()}",
    )
