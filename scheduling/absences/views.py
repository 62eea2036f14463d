"""Absences and deactivation. They live here, not in `people`, because they set off repairs."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, page_of, posted, reporting
from people.models import Absence, Person, Role
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.absences import services as availability
from scheduling.absences.forms import AbsenceForm
from scheduling.models import MonthKey
from scheduling.publishing import repairing
from scheduling.publishing.returns import people_with_lost_duties
from scheduling.roster.addresses import overseen_month, to_month
from scheduling.roster.stored import live_months


@allow(*STAFF)
def absence_list(request: Request) -> HttpResponse:
    past, today = "past" in request.GET, clock.today()
    absences = Absence.objects.select_related("person__rank")
    if past:
        absences = absences.filter(last_day__lt=today)
    else:
        absences = absences.filter(last_day__gte=today).order_by("first_day", "id")
    if query := request.GET.get("q"):
        absences = absences.filter(person__in=matching(Person.objects.by_seniority(), query))
    published = list(live_months().exclude(current=None))
    context = {
        "page": page_of(request, absences),
        "past": past,
        "repairing": [m for m in published if m.draft_id or m.runs.rostering().active().exists()],
        "back_early": [(m, person) for m in published for person in people_with_lost_duties(m)],
    }
    return render(request, "absences/list.html", context)


@allow(Role.ADMIN)
def edit_absence(request: Request, absence_id: int | None = None) -> HttpResponse:
    absence = get_object_or_404(Absence, pk=absence_id) if absence_id is not None else None
    initial = None if absence else {"person": request.GET.get("person")}
    return form_page(
        request,
        AbsenceForm(posted(request), instance=absence, initial=initial),
        save=lambda form: availability.save_absence(form=form, actor=request.user),
        then=reverse("absences"),
        done=_("Saved."),
        title=str(absence.person) if absence else _("Record an absence"),
        intro=_("If it touches a roster, Escala prepares the repair for the sergeant."),
        delete_url=absence and reverse("remove_absence", args=[absence.pk]),
    )


@require_POST
@allow(Role.ADMIN)
def remove_absence(request: Request, absence_id: int) -> HttpResponse:
    with reporting(request, _("Removed.")):
        absence = get_object_or_404(Absence, pk=absence_id)
        availability.delete_absence(absence=absence, actor=request.user)
    return redirect("absences")


@require_POST
@allow(*STAFF)
def give_back(request: Request, key: MonthKey, person_id: int) -> HttpResponse:
    month, person = overseen_month(request, key), get_object_or_404(Person, pk=person_id)
    with reporting(request):
        repairing.start_repair(month=month, actor=request.user, give_back=person)
    return to_month(month)


@require_POST
@allow(Role.ADMIN)
def set_active(request: Request, person_id: int) -> HttpResponse:
    person, active = get_object_or_404(Person, pk=person_id), "activate" in request.POST
    done = _("%(person)s is active again.") if active else _("%(person)s is now inactive.")
    with reporting(request, done % {"person": person}):
        availability.set_active(person=person, active=active, actor=request.user)
    return redirect("people")
