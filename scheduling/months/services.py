"""Opening, closing, reopening and deleting a month, and turning down what was made for it."""

from contextlib import suppress
from datetime import date, timedelta

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.dates import days_between, last_of_month
from people.audit.services import audit
from people.models import Area, Person, Unit
from preferences.models import Window
from scheduling.models import Month, Notice, Roster, Rules, Run
from scheduling.months.queries import (
    latest_start,
    takes_wishes,
    why_it_must_stay,
    why_wishes_stay_closed,
)
from scheduling.notices.services import notify_all
from scheduling.publishing.amendments import take_back_remedies
from scheduling.publishing.refreshing import refresh_months
from scheduling.publishing.repairing import withdraw
from scheduling.publishing.solving import (
    discard_pending,
    set_start,
    solve_in_turn,
    start_solve,
    stop_solving,
    what_is_missing,
)
from scheduling.roster.crew import Crew
from scheduling.roster.enrolling import enrol_rosters
from scheduling.roster.locking import locked, stale
from scheduling.roster.members import members_of
from scheduling.roster.stored import months_on
from scheduling.tally.replanning import replan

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
    Roster.main()  # Made here, if the unit has none yet.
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
def reopen_month(*, month: Month, actor: Person | None) -> None:
    """Drop every roster's draft and tell the soldiers. A deadline that has passed moves on."""
    month = locked(month)
    window, months = month.window, list(months_on(month.first_day))
    if window.is_open:
        raise ValidationError(_("Wishes are open already."))
    if obstacle := why_wishes_stay_closed(month):
        raise ValidationError(obstacle)
    for each in months:
        discard_pending(month=each)
        take_back_remedies(month=each)
        each.leaves_gaps = False
        each.save(update_fields=["leaves_gaps"])
        set_start(month=each, day=each.first_day)
    window.is_open, window.first_day = True, month.first_day
    if not window.accepts_wishes:
        window.deadline = timezone.now() + REOPENED_FOR
    window.save()
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Reopened"), subject=month.name)
    _announce_wishes(months)


@transaction.atomic
def send_back(*, month: Month, draft_id: int, note: str, actor: Person) -> None:
    """Turn down a draft or a proposed repair, and with it the remedies that led to it."""
    month = locked(month)
    if month.draft_id != draft_id:
        raise stale()
    withdraw(month=month)
    action = gettext_noop("Sent back")
    audit(actor=actor, area=Area.ROSTERS, action=action, subject=month, detail=note)
    if month.current_id is None:
        take_back_remedies(month=month)
        month.returned_note = note
        month.save(update_fields=["returned_note"])
        admins = Person.objects.filter(is_admin=True).exclude(pk=actor.pk)
        notify_all(people=admins, month=month, kind=Notice.Kind.SENT_BACK, key=str(draft_id))
        solve_in_turn(window=month.window)


@transaction.atomic
def cancel_solve(*, month: Month) -> None:
    """A draft that arrived in the meantime stays."""
    month = locked(month)
    if month.current_id and month.is_being_solved:
        withdraw(month=month)
    else:
        stop_solving(month=month)


@transaction.atomic
def undo_remedies(*, month: Month, actor: Person) -> None:
    """Give an unpublished month back the settings that it had before its remedies."""
    month = locked(month)
    if not month.remedies:
        return
    take_back_remedies(month=month)
    audit(actor=actor, area=Area.RULES, action=gettext_noop("Took back a remedy"), subject=month)
    solve_in_turn(window=month.window)


@transaction.atomic
def delete_month(*, month: Month, actor: Person) -> None:
    """Delete a calendar month of which no roster is published, with its wishes and drafts."""
    Unit.lock()
    months = list(Month.objects.filter(window=month.window_id))
    if not months:
        return
    if obstacle := why_it_must_stay(month):
        raise ValidationError(obstacle)
    for each in months:
        discard_pending(month=each)
        take_back_remedies(month=each)  # Some changed the demand of dates, which would stay.
    Month.objects.filter(window=month.window_id).delete()
    Rules.objects.filter(pk__in=[each.rules_id for each in months]).delete()
    Window.objects.filter(pk=month.window_id).delete()
    audit(actor=actor, area=Area.ROSTERS, action=gettext_noop("Removed"), subject=month.name)


@transaction.atomic
def move_start(*, month: Month, day: date, actor: Person) -> None:
    """Have a published month begin on another day, so that who served then can be entered."""
    month = locked(month)
    if month.current_id is None or not month.first_day <= day <= latest_start(month):
        raise ValidationError(_("Choose a day of this month, up to its first rostered day."))
    if (day, None) == (month.starts_on, month.starts_after):
        return
    gained = days_between(day, month.starts_on - timedelta(1))
    set_start(month=month, day=day)
    replan(Crew(month), days=gained)
    action = gettext_noop("Moved the first day")
    audit(actor=actor, area=Area.ROSTERS, action=action, subject=month, detail=str(day))
    refresh_months(first_day=month.first_day)


def _announce_wishes(months: list[Month]) -> None:
    """Once to each person, and not to those whose rosters all go by the queue."""
    by_wishes = [month.roster for month in months if not month.rules.is_queue]
    notify_all(
        people=members_of(*by_wishes),
        month=months[0],
        kind=Notice.Kind.WISHES_OPEN,
        key=f"{months[0].pk}:{timezone.now().timestamp()}",
    )
