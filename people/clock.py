"""Time as the unit sees it."""

from datetime import date, datetime, timedelta

from django.utils import timezone

from people.models import Unit


def now() -> datetime:
    return timezone.now().astimezone(Unit.load().zone)


def today() -> date:
    return now().date()


def days_between(first_day: date, last_day: date) -> list[date]:
    """Both ends included."""
    return [first_day + timedelta(n) for n in range((last_day - first_day).days + 1)]
