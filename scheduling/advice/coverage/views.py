"""Showing a month's check, and applying one of its remedies."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import reporting, whole_number
from people.roles import STAFF, Request, allow
from scheduling.advice.coverage.remedies import apply_remedy
from scheduling.advice.coverage.services import start_check
from scheduling.models import MonthKey
from scheduling.roster.addresses import overseen_month, to_month


@allow(*STAFF)
def check(request: Request, key: MonthKey) -> HttpResponse:
    """A POST brings the check up to date; a GET only looks."""
    month = overseen_month(request, key)
    if request.method == "POST":
        start_check(month=month)
    if not request.htmx:
        return to_month(month)
    return render(request, "advice/_check_alone.html", {"month": month})


@require_POST
@allow(*STAFF)
def remedy(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    check_id, number = (whole_number(request.POST.get(name)) for name in ("check", "remedy"))
    done = _("Applied to this month only. It lasts only if its result is approved.")
    with reporting(request, done):
        apply_remedy(month=month, check_id=check_id, number=number, actor=request.user)
    return to_month(month)
