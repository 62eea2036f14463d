"""Time as the unit sees it."""

from datetime import date, datetime

from django.utils import timezone

from people.models import Unit


def now() -> datetime:
    return timezone.now().astimezone(Unit.load().zone)


def today() -> date:
    return now().date()
