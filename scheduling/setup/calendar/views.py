from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, posted, reporting
from people.models import Role
from people.roles import Request, allow
from people.unit import clock
from scheduling.models import DateDemand, RedDay
from scheduling.setup.asking import asks_first
from scheduling.setup.calendar import holidays, services
from scheduling.setup.calendar.forms import (
    DateDemandForm,
    DemandRangeForm,
    RedDayForm,
)


def _edit(request: Request, form: forms.ModelForm[Any], **context: Any) -> HttpResponse:
    return form_page(
        request,
        form,
        save=lambda form: services.save_entry(form=form, actor=request.user),
        then=reverse("calendar"),
        done=_("Saved."),
        **context,
    )


@allow(Role.ADMIN)
def calendar(request: Request) -> HttpResponse:
    since = clock.today().replace(day=1)
    context = {
        "red_days": RedDay.objects.filter(date__gte=since),
        "demands": DateDemand.objects.filter(date__gte=since).select_related("post__roster"),
        "holidays": holidays.suggested_holidays(),
    }
    return render(request, "setup/calendar.html", context)


@allow(Role.ADMIN)
@asks_first
def edit_red_day(request: Request, record_id: int | None = None) -> HttpResponse:
    day = get_object_or_404(RedDay, pk=record_id) if record_id is not None else None
    return _edit(
        request,
        RedDayForm(posted(request), instance=day),
        title=_("Red day"),
        intro=_("A holiday, or any day that the command declares non-working."),
        delete_url=day and reverse("remove_red_day", args=[day.pk]),
    )


@allow(Role.ADMIN)
@asks_first
def add_date_demand(request: Request) -> HttpResponse:
    def save(form: DemandRangeForm) -> None:
        post, demand = form.cleaned_data["post"], form.cleaned_data["demand"]
        services.set_demand_on(post=post, days=form.days(), demand=demand, actor=request.user)

    return form_page(
        request,
        DemandRangeForm(posted(request)),
        save=save,
        then=reverse("calendar"),
        done=_("Saved."),
        template="setup/form.html",
        title=_("Demand on chosen dates"),
    )


@allow(Role.ADMIN)
@asks_first
def edit_date_demand(request: Request, record_id: int) -> HttpResponse:
    demand = get_object_or_404(DateDemand, pk=record_id)
    return _edit(
        request,
        DateDemandForm(posted(request), instance=demand),
        title=_("Demand on a single date"),
        delete_url=reverse("remove_date_demand", args=[demand.pk]),
    )


@require_POST
@allow(Role.ADMIN)
@asks_first
def remove_from_calendar(
    request: Request, model: type[RedDay | DateDemand], record_id: int
) -> HttpResponse:
    with reporting(request, _("Removed.")):
        if entry := model.objects.filter(pk=record_id).first():
            services.remove_entry(entry=entry, actor=request.user)
    return redirect("calendar")


@require_POST
@allow(Role.ADMIN)
@asks_first
def add_holidays(request: Request) -> HttpResponse:
    count = holidays.add_holidays(ticked=request.POST.getlist("day"), actor=request.user)
    messages.success(request, _("Red days added: %(count)s.") % {"count": count})
    return redirect("calendar")
