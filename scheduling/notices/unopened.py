"""Warning the staff of a month that nobody has opened."""

from datetime import date, timedelta

from common.dates import last_of_month, next_month
from people.models import Person
from people.unit import clock
from scheduling.models import Month, Notice, Roster
from scheduling.notices.services import notify_all

WARNING = timedelta(days=14)  # Time for the wishes, and then for the review.


def unopened_month(today: date) -> date | None:
    """The first day of this month or the next, if it is near and should have been opened by now."""
    opened = set(Month.objects.values_list("first_day", flat=True))
    for first_day in (today.replace(day=1), next_month(today)):
        follows_another = any(day < first_day for day in opened)
        if first_day in opened or not follows_another or first_day - today > WARNING:
            continue
        if Roster.objects.serving(first_day, last_of_month(first_day)).exists():
            return first_day
    return None


def warn_of_unopened_month() -> None:
    """Each admin and sergeant is told once."""
    first_day = unopened_month(clock.today())
    if first_day is None:
        return
    staff = Person.objects.filter(is_admin=True) | Person.objects.filter(is_sergeant=True)
    latest = Month.objects.filter(first_day__lt=first_day).latest("first_day")
    notify_all(people=staff, month=latest, kind=Notice.Kind.NOT_OPENED, key=str(first_day))
