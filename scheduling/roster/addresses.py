"""From an address to a month, and back."""

from datetime import date

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse

from scheduling.models import Month


def get_month(first_day: date) -> Month:
    return get_object_or_404(Month, first_day=first_day)


def month_url(page: str, month: Month) -> str:
    return reverse(page, args=[month.first_day])


def to_month(month: Month, page: str = "month") -> HttpResponse:
    return redirect(month_url(page, month))
