"""The list of months, and the buttons that take a month from wishes to publication."""

from datetime import date

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop
from django.views.decorators.http import require_POST

from common.web import form_page, page_of, posted, reporting, whole_number
from people.audit.services import audit
from people.models import Area, Role
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Month, MonthKey
from scheduling.months import services as months
from scheduling.months.forms import OpenMonthForm
from scheduling.months.queries import (
    months_overseen_by,
    takes_wishes,
    why_it_must_stay,
)
from scheduling.publishing import repairing, solving
from scheduling.publishing.terms import last_run, terms_of
from scheduling.roster.addresses import get_month, overseen_month, to_month
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.leaps import clock_is_in_doubt, trust_the_clock
from scheduling.runs import services as runs

MONTHS_A_PAGE = 12
LONGER = 5  # How much more time a second try gets.


@allow(*STAFF)
def month_list(request: Request) -> HttpResponse:
    overseen = months_overseen_by(request.user).order_by("-first_day", "roster__place", "roster_id")
    first_days = overseen.order_by("-first_day").values_list("first_day", flat=True).distinct()
    page = page_of(request, first_days, MONTHS_A_PAGE)
    context = {
        "page": page,
        "months": overseen.filter(first_day__in=list(page)),
        "kept": set(rosters_kept_by(request.user).values_list("pk", flat=True)),
    }
    return render(request, "months/list.html", context)


@allow(Role.ADMIN)
def open_month(request: Request) -> HttpResponse:
    def save(form: OpenMonthForm) -> None:
        first_day = form.cleaned_data["first_day"]
        window = form.save(commit=False)
        month = months.open_month(first_day=first_day, window=window, actor=request.user)
        months.skip_wishes(month=month, actor=request.user)
        if takes_wishes(month):
            messages.success(request, _("The month is open. Soldiers can mark their days now."))

    if opened := _opened_already(request.POST.get("first_day", "")):
        messages.info(request, _("That month has been opened already."))
        return to_month(opened)
    form = OpenMonthForm(posted(request), initial={"first_day": request.GET.get("first_day")})
    then = reverse("months")
    if form.is_valid():
        then = reverse("month", args=[form.cleaned_data["first_day"]])
    return form_page(
        request,
        form,
        save=save,
        then=then,
        title=_("Open a month"),
        intro=_("The month takes its own copy of the standing rules."),
        submit=_("Open for wishes") if form.takes_wishes else _("Make the roster"),
    )


def _opened_already(first_day: str) -> Month | None:
    try:
        return Month.objects.filter(first_day=date.fromisoformat(first_day)).first()
    except ValueError:
        return None


@require_POST
@allow(Role.ADMIN)
def close(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    with reporting(request):
        months.close_month(month=month, actor=request.user)
    return to_month(month)


@require_POST
@allow(Role.ADMIN)
def reopen(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    with reporting(request, _("Wishes are open again. Every wish made before is kept.")):
        months.reopen_month(month=month, actor=request.user)
    return to_month(month)


@require_POST
@allow(*STAFF)
def solve(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    limit = settings.SOLVE_SECONDS * (LONGER if "longer" in request.POST else 1)
    terms, partly = terms_of(last_run(month)), "partly" in request.POST
    with reporting(request):
        if terms.is_afresh and "afresh" in request.POST:
            repairing.start_afresh(
                month=month,
                actor=request.user,
                amendment=terms.amendment,
                leaves_gaps=partly or terms.leaves_gaps,
                time_limit=limit,
            )
        elif month.current_id:
            even_out = "even_out" in request.POST
            repairing.start_repair(
                month=month, actor=request.user, even_out=even_out, time_limit=limit
            )
        elif partly:
            solving.cover_what_can_be(month=month, actor=request.user, time_limit=limit)
        elif not month.is_being_solved:
            solving.start_solve(month=month, actor=request.user, time_limit=limit)
    return to_month(month)


@require_POST
@allow(*STAFF)
def stop(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    if "keep_best" in request.POST:
        runs.settle_for_best(month=month)
    else:
        months.cancel_solve(month=month)
    return to_month(month)


@require_POST
@allow(*STAFF)
def undo_remedies(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    with reporting(request, _("The month has its own settings again.")):
        months.undo_remedies(month=month, actor=request.user)
    return to_month(month)


@allow(Role.ADMIN)
def delete(request: Request, key: MonthKey) -> HttpResponse:
    if request.method == "POST":
        # By its id, so that a month opened again since the warning is spared.
        window_id = whole_number(request.POST.get("window"))
        month = Month.objects.filter(first_day=key.first_day, window=window_id).first()
        if month:
            with reporting(request, _("The month is deleted.")):
                months.delete_month(month=month, actor=request.user)
        return redirect("months")
    month = get_month(key)
    wishes = month.window.wishes
    context = {
        "month": month,
        "obstacle": why_it_must_stay(month),
        "wishes": wishes.count(),
        "wishers": wishes.values("person").distinct().count(),
        "rosters": month.window.months.count(),
    }
    return render(request, "months/delete.html", context)


@require_POST
@allow(*STAFF)
def confirm_clock(request: Request) -> HttpResponse:
    if clock_is_in_doubt():
        trust_the_clock()
        action = gettext_noop("Confirmed the clock")
        now = f"{clock.now():%Y-%m-%d %H:%M}"
        audit(actor=request.user, area=Area.ROSTERS, action=action, subject=now)
    return redirect("home")
