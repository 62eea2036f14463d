"""The list of months, and the buttons that take a month from wishes to publication."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, page_of, posted, reporting, whole_number
from people.models import Role
from people.roles import STAFF, Request, allow
from scheduling.models import MonthKey
from scheduling.months import services as months
from scheduling.months.forms import OpenMonthForm, SendBackForm
from scheduling.months.queries import months_overseen_by, next_to_review, takes_wishes
from scheduling.publishing import publish as publishing
from scheduling.publishing import repairing, solving
from scheduling.roster.addresses import get_month, kept_month, month_url, overseen_month, to_month
from scheduling.roster.keepers import rosters_kept_by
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

    form = OpenMonthForm(posted(request))
    return form_page(
        request,
        form,
        save=save,
        then=reverse("month", args=[form.cleaned_data["first_day"]])
        if form.is_valid()
        else reverse("months"),
        title=_("Open a month"),
        intro=_("The month takes its own copy of the standing rules."),
        submit=_("Open for wishes") if form.takes_wishes else _("Make the roster"),
    )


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
    with reporting(request):
        if month.current_id:
            even_out = "even_out" in request.POST
            repairing.start_repair(
                month=month, actor=request.user, even_out=even_out, time_limit=limit
            )
        else:
            solving.start_solve(month=month, actor=request.user, time_limit=limit)
    return to_month(month)


@require_POST
@allow(*STAFF)
def stop(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    if "keep_best" in request.POST:
        runs.settle_for_best(month=month)
    else:
        solving.stop_solving(month=month)
    return to_month(month)


@require_POST
@allow(Role.SERGEANT)
def publish(request: Request, key: MonthKey) -> HttpResponse:
    month, draft_id = kept_month(request, key), whole_number(request.POST.get("draft"))
    with reporting(request, _("Published. Everyone concerned has a notice.")):
        publishing.publish_draft(month=month, draft_id=draft_id, actor=request.user)
        if following := next_to_review(request.user, after=month):
            messages.info(request, _("Your next draft is %(month)s.") % {"month": following})
            month = following
    return to_month(month)


@allow(Role.SERGEANT)
def send_back(request: Request, key: MonthKey) -> HttpResponse:
    month = kept_month(request, key)

    def save(form: SendBackForm) -> None:
        draft_id, note = form.cleaned_data["draft"], form.cleaned_data["note"]
        months.send_back(month=month, draft_id=draft_id, note=note, actor=request.user)

    return form_page(
        request,
        SendBackForm(posted(request), initial={"draft": month.draft_id or 0}),
        save=save,
        then=month_url("month", month),
        title=_("Send the draft back"),
        intro=_("The draft is dropped. Wishes and pins are kept."),
        submit=_("Send back"),
    )
