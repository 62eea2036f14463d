"""Posts, the calendar and the standing rules."""

from typing import Any

from django import forms
from django.contrib import messages
from django.db import models
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, posted, reporting
from people.models import Qualification, Role
from people.roles import Request, allow
from people.unit import clock
from scheduling.models import DateDemand, Post, RedDay, Roster
from scheduling.setup import holidays
from scheduling.setup import services as setup
from scheduling.setup.checklist import is_moving_in, steps
from scheduling.setup.forms import DateDemandForm, PostForm, RedDayForm, RulesForm


def _edit(request: Request, form: forms.ModelForm[Any], then: str, **context: Any) -> HttpResponse:
    return form_page(
        request,
        form,
        save=lambda form: setup.save(form=form, actor=request.user),
        then=reverse("checklist" if then == "rules" and is_moving_in() else then),
        done=_("Saved."),
        **context,
    )


@allow(Role.ADMIN)
def post_list(request: Request) -> HttpResponse:
    context = {
        "posts": Post.objects.select_related("qualification").prefetch_related("ranks"),
        "qualifications": Qualification.objects.annotate(holders=models.Count("people")),
    }
    return render(request, "setup/posts.html", context)


@allow(Role.ADMIN)
def edit_post(request: Request, post_id: int | None = None) -> HttpResponse:
    post = get_object_or_404(Post, pk=post_id) if post_id is not None else None
    return form_page(
        request,
        PostForm(posted(request), instance=post),
        save=lambda form: setup.save_post(form=form, actor=request.user),
        then=reverse("posts"),
        done=_("Saved."),
        title=str(post) if post else _("Add a post"),
        intro=_("Published months keep the demand that they were made with."),
    )


@allow(Role.ADMIN)
def calendar(request: Request) -> HttpResponse:
    since = clock.today().replace(day=1)
    context = {
        "red_days": RedDay.objects.filter(date__gte=since),
        "demands": DateDemand.objects.filter(date__gte=since).select_related("post"),
    }
    return render(request, "setup/calendar.html", context)


@allow(Role.ADMIN)
def edit_red_day(request: Request, record_id: int | None = None) -> HttpResponse:
    day = get_object_or_404(RedDay, pk=record_id) if record_id is not None else None
    return _edit(
        request,
        RedDayForm(posted(request), instance=day),
        "calendar",
        title=_("Red day"),
        intro=_("A holiday, or any day that the command declares non-working."),
        delete_url=day and reverse("remove_red_day", args=[day.pk]),
    )


@allow(Role.ADMIN)
def edit_date_demand(request: Request, record_id: int | None = None) -> HttpResponse:
    demand = get_object_or_404(DateDemand, pk=record_id) if record_id is not None else None
    return _edit(
        request,
        DateDemandForm(posted(request), instance=demand),
        "calendar",
        title=_("Demand on a single date"),
        delete_url=demand and reverse("remove_date_demand", args=[demand.pk]),
    )


@require_POST
@allow(Role.ADMIN)
def remove_from_calendar(
    request: Request, model: type[models.Model], record_id: int
) -> HttpResponse:
    with reporting(request, _("Removed.")):
        setup.delete(record=get_object_or_404(model, pk=record_id), actor=request.user)
    return redirect("calendar")


@allow(Role.ADMIN)
def standing_rules(request: Request) -> HttpResponse:
    return _edit(
        request,
        RulesForm(posted(request), instance=Roster.main().standing_rules()),
        "rules",
        title=_("Standing rules"),
        intro=_(
            "Each new month starts from these. A month already open has its own, in its settings."
        ),
    )


@allow(Role.ADMIN)
def checklist(request: Request) -> HttpResponse:
    listed = steps()
    to_do = next((step for step in listed if not step.is_done), None)
    return render(request, "setup/checklist.html", {"steps": listed, "next": to_do})


@require_POST
@allow(Role.ADMIN)
def add_holidays(request: Request) -> HttpResponse:
    count = holidays.add_holidays(ticked=request.POST.getlist("day"), actor=request.user)
    messages.success(request, _("Red days added: %(count)s.") % {"count": count})
    return redirect("calendar")
