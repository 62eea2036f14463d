"""Time as the unit sees it."""

from datetime import date, datetime

from django.utils import timezone

from people.models import Unit


def now() -> datetime:
    zone = timezone.get_current_timezone()
    if zone is timezone.get_default_timezone():  # In a request, the unit's is active already.
        zone = Unit.load().zone
    return timezone.now().astimezone(zone)


def wall_time() -> datetime:
    """Now, with no zone: duties start and end by the clock on the wall."""
    return now().replace(tzinfo=None)


def today() -> date:
    return now().date()
