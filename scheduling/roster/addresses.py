"""From an address to a month that the reader may see, and back."""

from collections.abc import Sequence
from datetime import date

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import register_converter, reverse

from common.converters import DayConverter
from people.roles import Request
from scheduling.models import Month, MonthKey
from scheduling.roster.keepers import keeps, oversees


class MonthConverter:
    """Such as "2027-06", or "2027-06-night-guard". Any day stands for its month."""

    regex = r"\d{4}-\d\d(?:-[a-z][a-z0-9-]*)?"

    def to_python(self, value: str) -> MonthKey:
        year, month, *slug = value.split("-")
        return MonthKey(DayConverter().to_python(f"{year}-{month}-01"), "-".join(slug))

    def to_url(self, value: Month | MonthKey | date) -> str:
        if isinstance(value, date):
            return f"{value:%Y-%m}"
        day, slug = value.key if isinstance(value, Month) else value
        return f"{day:%Y-%m}-{slug}" if slug else f"{day:%Y-%m}"


register_converter(MonthConverter, "month")


def get_month(key: MonthKey) -> Month:
    return month_among(list(Month.objects.filter(first_day=key.first_day)), key)


def month_among(months: Sequence[Month], key: MonthKey) -> Month:
    """With no slug it is the first roster's month or, where that has none, the next roster's."""
    for month in months:
        if month.roster.slug == key.slug:
            return month
    if key.slug or not months:
        raise Http404
    return months[0]


def month_of_post(post_id: int, day: date) -> Month:
    return get_object_or_404(Month, roster__posts=post_id, first_day=day.replace(day=1))


def overseen_month(request: Request, key: MonthKey) -> Month:
    """For an admin, or a keeper of its roster."""
    month = get_month(key)
    if not oversees(request.user, month.roster_id):
        raise PermissionDenied
    return month


def kept_month(request: Request, key: MonthKey) -> Month:
    """For a keeper of its roster alone."""
    month = get_month(key)
    require_keeper(request, month)
    return month


def require_keeper(request: Request, month: Month) -> None:
    if not keeps(request.user, month.roster_id):
        raise PermissionDenied


def month_url(page: str, month: Month) -> str:
    return reverse(page, args=[month])


def to_month(month: Month, page: str = "month") -> HttpResponse:
    return redirect(month_url(page, month))
