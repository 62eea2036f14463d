"""The list of months, and each month's steps from wishes to publication."""

from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from common.web import form_page, page_of, posted, reporting, whole_number
from people.models import Person, Role
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from preferences.selectors import silent_soldiers
from scheduling.models import Month, MonthKey, Notice, Stage
from scheduling.months import services as months
from scheduling.months.forms import OpenMonthForm, SendBackForm
from scheduling.notices.services import mark_seen
from scheduling.publishing import publish as publishing
from scheduling.publishing import repairing, solving
from scheduling.roster.addresses import get_month, kept_month, month_url, overseen_month, to_month
from scheduling.roster.comparisons import change_made_by, compare
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import cover_to_come
from scheduling.runs import services as runs
from scheduling.viewing.statistics import statistics_of

READ_HERE = [Notice.Kind.TO_REVIEW, Notice.Kind.SENT_BACK, Notice.Kind.NO_ROSTER]
LONGER = 5  # How much more time a second try gets.


@allow(*STAFF)
def month_list(request: Request) -> HttpResponse:
    page = page_of(request, Month.objects.order_by("-first_day", "roster__place", "roster_id"), 12)
    return render(request, "months/list.html", {"page": page})


@allow(Role.ADMIN)
def open_month(request: Request) -> HttpResponse:
    def save(form: OpenMonthForm) -> None:
        first_day = form.cleaned_data["first_day"]
        months.open_month(first_day=first_day, window=form.save(commit=False), actor=request.user)

    form = OpenMonthForm(posted(request))
    return form_page(
        request,
        form,
        save=save,
        then=reverse("month", args=[form.cleaned_data["first_day"]])
        if form.is_valid()
        else reverse("months"),
        done=_("The month is open. Soldiers can mark their days now."),
        title=_("Open a month"),
        intro=_("The month takes its own copy of the standing rules."),
        submit=_("Open for wishes"),
    )


@allow(*STAFF)
def overview(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    mark_seen(person=request.user, month=month, kind__in=READ_HERE)
    stage = month.stage
    context: dict[str, Any] = {
        "month": month,
        "stage": stage,
        "stages": Stage.choices,
        "step": list(Stage).index(stage),
        "run": month.runs.rostering().light().filter(parent=month.current_id).first(),
        "has_broker": bool(settings.REDIS_URL),
    }
    if stage == Stage.COLLECTING:
        context |= _answers(request, month)
    elif stage == Stage.REVIEW and month.draft:
        context["figures"] = statistics_of(Crew(month), month.draft)
    elif stage == Stage.PUBLISHED:
        context |= _upkeep(month)
    return render(request, f"months/stages/{stage}.html", context)


def _answers(request: Request, month: Month) -> dict[str, Any]:
    soldiers, silent = Person.objects.soldiers().count(), silent_soldiers(month.window)
    query = request.GET.get("q", "")
    listed = matching(Person.objects.soldiers().by_seniority(), query) if query else silent
    return {
        "soldiers": soldiers,
        "answered": soldiers - silent.count(),
        "page": page_of(request, listed, 24),
        "missing": solving.what_is_missing(month),
    }


def _upkeep(month: Month) -> dict[str, Any]:
    assert month.current
    crew = Crew(month)
    cover = cover_to_come(crew)
    unacknowledged = month.notices.unacknowledged().values("person")
    return {
        "is_over": crew.staffing.is_over,
        "has_on_call": any(post.is_on_call for post in crew.staffing.posts),
        "gaps": cover.gaps,
        "surplus": cover.has_surplus,
        "comparisons": month.draft and compare(month.current, change_made_by(month.draft)),
        "unaware": Person.objects.filter(pk__in=unacknowledged, is_active=True).by_seniority(),
    }


@allow(*STAFF)
def progress(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    run = month.runs.rostering().active().light().first()
    if run is None:
        return HttpResponseClientRefresh()
    context = {"month": month, "run": run, "has_broker": bool(settings.REDIS_URL)}
    return render(request, "months/_progress.html", context)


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
