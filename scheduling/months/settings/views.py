from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.dates import previous_month
from common.web import form_page, page_of, posted, reporting
from people.models import Role
from people.roles import STAFF, Request, allow
from scheduling.models import Month, MonthKey, PriorDuty, SpecialLoad
from scheduling.months.forms import WindowForm
from scheduling.months.queries import frame
from scheduling.months.settings import services
from scheduling.months.settings.forms import MonthDemandForm, PriorDutiesForm, SpecialLoadForm
from scheduling.publishing import solving
from scheduling.publishing.planning import month_problem
from scheduling.roster.addresses import (
    MonthConverter,
    get_month,
    kept_month,
    month_url,
    overseen_month,
    to_month,
)
from scheduling.roster.members import members_of
from scheduling.roster.rules import rules_in_force
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import month_of
from scheduling.setup.rules import RulesForm


@allow(*STAFF)
def month_settings(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    staffing = staffing_of(month)
    context = {
        **frame(month, "month_settings", request.user),
        "rules": rules_in_force(month),
        "demands": [(post, staffing.usual[post.pk]) for post in staffing.posts],
        "rest_caps": [(p, cap) for p in staffing.posts if (cap := month.rest_caps.get(str(p.pk)))],
        "special_loads": month.special_loads.select_related("person__rank"),
        "pins": month.pins.select_related("person__rank", "post"),
        "linked": _published_just_before(month),
        "has_prior_duties": PriorDuty.objects.filter(date__range=month.prior_span).exists(),
        "is_over": staffing.is_over,
        "editable": request.user.is_admin and not month.current_id,
    }
    return render(request, "months/settings.html", context)


def _published_just_before(month: Month) -> Month | None:
    before = month_of(month.roster_id, previous_month(month.first_day))
    if before and before.current_id and month.starts_on == month.first_day:
        return before
    return None


def _edit(request: Request, month: Month, form: forms.ModelForm[Any], title: str) -> HttpResponse:
    return form_page(
        request,
        form,
        save=lambda form: services.save_setting(month=month, form=form, actor=request.user),
        then=month_url("month_settings", month),
        done=_("Saved."),
        title=title,
    )


@allow(Role.ADMIN)
def edit_window(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    form = WindowForm(posted(request), instance=month.window)
    return _edit(request, month, form, _("Wishes for %(month)s") % {"month": month.name})


@allow(Role.ADMIN)
def edit_rules(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    form = RulesForm(posted(request), instance=month.rules)
    return _edit(request, month, form, _("Rules for %(month)s") % {"month": month})


@allow(Role.ADMIN)
def add_special_load(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    form = SpecialLoadForm(posted(request), instance=SpecialLoad(month=month))
    return _edit(request, month, form, _("A special load for %(month)s") % {"month": month})


@allow(Role.ADMIN)
def edit_demand(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    return form_page(
        request,
        MonthDemandForm(posted(request), month=month),
        save=lambda form: services.set_month_demand(
            month=month, demands=form.demands(), actor=request.user
        ),
        then=month_url("month_settings", month),
        done=_("Saved."),
        title=_("Demand for %(month)s") % {"month": month},
    )


@allow(Role.ADMIN)
def edit_prior_duties(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    page = page_of(request, members_of(month.roster))
    following = f"{request.path}?page={page.number + 1}"
    return form_page(
        request,
        PriorDutiesForm(posted(request), month=month, people=list(page)),
        save=lambda form: services.set_prior_duties(
            month=month, days=form.days(), actor=request.user
        ),
        then=following if page.has_next() else month_url("month_settings", month),
        done=_("Saved."),
        template="months/prior_duties.html",
        month=month,
        page=page,
    )


@require_POST
@allow(Role.ADMIN)
def remove_special_load(request: Request, key: MonthKey, load_id: int) -> HttpResponse:
    month = get_month(key)
    with reporting(request, _("Removed.")):
        if load := month.special_loads.filter(pk=load_id).first():
            services.remove_special_load(load=load, actor=request.user)
    return to_month(month, "month_settings")


@require_POST
@allow(Role.SERGEANT)
def remove_pin(request: Request, key: MonthKey, pin_id: int) -> HttpResponse:
    month = kept_month(request, key)
    with reporting(request, _("Removed.")):
        if pin := month.pins.filter(pk=pin_id).first():
            services.remove_pin(pin=pin, actor=request.user)
    return to_month(month, "month_settings")


@allow(*STAFF)
def problem_file(request: Request, key: MonthKey) -> HttpResponse:
    """What the solver last got for this month, or would get now."""
    month = overseen_month(request, key)
    run = None if month.window.is_open else month.runs.rostering().first()
    if run is None and (missing := solving.what_is_missing(month)):
        messages.error(request, missing)
        return to_month(month, "month_settings")
    name = f"escala-{MonthConverter().to_url(month)}.json"
    return HttpResponse(
        run.problem if run else month_problem(month).to_json(),
        content_type="application/json",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )
