"""Holidays that Escala suggests as red days."""

from collections.abc import Container
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Unit
from people.unit import clock
from people.unit.regions import holidays_in
from scheduling.models import Month, RedDay
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.snapshot import SATURDAY

AHEAD = timedelta(days=400)


@transaction.atomic
def add_holidays(*, ticked: Container[str], actor: Person) -> int:
    """Make red the suggested holidays whose ISO dates are ticked, and tell how many."""
    Unit.lock()
    chosen = {day: name for day, name in suggested_holidays().items() if day.isoformat() in ticked}
    for day, name in chosen.items():
        red_day = RedDay.objects.create(date=day, name=name[:120], is_feast=_is_feast(day, name))
        audit(actor=actor, area=Area.RULES, action=gettext_noop("Added"), subject=red_day)
    if chosen:
        refresh_months(first_day=min(chosen), last_day=max(chosen))
    return len(chosen)


def _is_feast(day: date, name: str) -> bool:
    return (day.month, day.day) in ((12, 25), (1, 1)) or "Carnaval" in name


def suggested_holidays() -> dict[date, str]:
    """The holidays of the year to come that are not red days yet."""
    today = clock.today()
    last_day = today + AHEAD
    taken = set(RedDay.objects.filter(date__gte=today).values_list("date", flat=True))
    known = holidays_in(Unit.load().region, range(today.year, last_day.year + 1))
    return {
        day: name for day, name in known.items() if today <= day <= last_day and day not in taken
    }


def unticked_holidays(month: Month) -> dict[date, str]:
    """The month's holidays to come, from Monday to Friday, if it has no red day at all.

    With one red day the admin has been through them, and left the others out on purpose.
    """
    if RedDay.objects.filter(date__range=(month.first_day, month.last_day)).exists():
        return {}
    first_day = max(month.first_day, clock.today())
    known = holidays_in(Unit.load().region, [month.first_day.year])
    return {
        day: name
        for day, name in known.items()
        if first_day <= day <= month.last_day and day.weekday() < SATURDAY
    }
