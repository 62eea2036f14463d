"""Starting, showing and adopting a comparison of settings for a month."""

from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST
from django_htmx.http import HttpResponseClientRefresh

from common.web import form_page, posted, reporting, whole_number
from people.roles import STAFF, Request, allow
from scheduling.advice.what_if import services as what_if
from scheduling.advice.what_if.forms import WhatIfForm
from scheduling.advice.what_if.plans import as_it_is, posts_with_own_rest
from scheduling.advice.what_if.queries import last_comparison, report_of
from scheduling.models import MonthKey, Run
from scheduling.roster.addresses import month_url, overseen_month, to_month


@allow(*STAFF)
def comparison(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    run = last_comparison(month)
    if request.htmx:
        if run and run.is_active:
            return render(request, "advice/_comparing.html", {"month": month, "run": run})
        return HttpResponseClientRefresh()

    def start(form: WhatIfForm) -> None:
        what_if.start_comparison(month=month, actor=request.user, **form.cleaned_data)

    return form_page(
        request,
        WhatIfForm(posted(request), now=as_it_is(month), last=run),
        save=start,
        then=month_url("what_if", month),
        template="advice/what_if.html",
        month=month,
        run=run,
        own_rests=posts_with_own_rest(month),
        table=report_of(run) if run and run.state == Run.State.DONE else None,
    )


@require_POST
@allow(*STAFF)
def cancel(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    what_if.cancel_comparison(month=month)
    return to_month(month, "what_if")


@require_POST
@allow(*STAFF)
def adopt(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    run_id, number = (whole_number(request.POST.get(name)) for name in ("run", "row"))
    with reporting(request, _("Applied to this month only.")):
        what_if.adopt(month=month, run_id=run_id, number=number, actor=request.user)
        return to_month(month)
    return to_month(month, "what_if")
