"""Time as the unit sees it."""

from datetime import date, datetime

from django.utils import timezone

from people.models import Unit


def now() -> datetime:
    return timezone.now().astimezone(Unit.load().zone)


def wall_time() -> datetime:
    """Now, with no zone: duties start and end by the clock on the wall."""
    return now().replace(tzinfo=None)


def today() -> date:
    return now().date()
