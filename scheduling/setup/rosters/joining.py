"""A roster comes into, or goes out of, the months that the unit has opened already."""

from datetime import date

from people.unit import clock
from preferences.models import Window
from scheduling.models import Month, Notice, Roster
from scheduling.notices.services import notify_all
from scheduling.publishing.solving import discard_pending
from scheduling.roster.enrolling import enrol_rosters
from scheduling.roster.members import members_of

ABOUT_THE_WINDOW = (Notice.Kind.WISHES_OPEN, Notice.Kind.DEADLINE_NEAR)


def join_months() -> list[Month]:
    """Give each roster the months that it lacks and that are not over. The caller holds the lock.

    Where wishes have closed, the next refresh solves it. Elsewhere its members are invited.
    """
    joined = []
    for window in Window.objects.filter(last_day__gte=clock.today()):
        joined += enrol_rosters(window=window)
    for month in joined:
        if not month.window.is_open:
            Month.objects.filter(pk=month.pk).update(awaits_turn=True)
        elif not month.rules.is_queue:
            _invite_newcomers(month)
    return joined


def leave_months(*, roster: Roster, since: date) -> None:
    """Delete its unpublished months from this day on. The caller holds the lock.

    One that no other roster shares stays, and so the wishes are never lost.
    """
    for month in roster.months.filter(current=None, first_day__gte=since):
        if other := month.window.months.exclude(pk=month.pk).first():
            discard_pending(month=month)
            Notice.objects.filter(month=month, kind__in=ABOUT_THE_WINDOW).update(month=other)
            month.delete()
            month.rules.delete()


def _invite_newcomers(month: Month) -> None:
    invitations = Notice.objects.filter(month__window=month.window, kind=Notice.Kind.WISHES_OPEN)
    invited = set(invitations.values_list("person", flat=True))
    newcomers = [person for person in members_of(month.roster) if person.pk not in invited]
    notify_all(people=newcomers, month=month, kind=Notice.Kind.WISHES_OPEN, key=str(month.pk))
