"""What keeps people from serving. It lives here, not in `people`, because it sets off repairs."""

from contextlib import nullcontext
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import page_of, posted, reporting
from people.models import Absence, Person, Role
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from people.unit import clock
from people.unit.turns import one_at_a_time
from scheduling.absences import services as availability
from scheduling.absences.asking import Question, answers_in, asking_page, question_page
from scheduling.absences.forms import (
    AbsenceForm,
    HindranceForm,
    ImposedDutyForm,
    Record,
    WeeklyForm,
)
from scheduling.absences.losses import asking_first
from scheduling.absences.queries import back_early, being_repaired
from scheduling.models import ImposedDuty, MonthKey, WeeklyUnavailability
from scheduling.publishing import repairing
from scheduling.roster.addresses import overseen_month, to_month
from scheduling.roster.keepers import people_overseen_by, rosters_overseen_by
from scheduling.roster.stored import live_months


@allow(*STAFF)
def absence_list(request: Request) -> HttpResponse:
    absences = Absence.objects.all()
    return _list(request, "absences/list.html", absences, "first_day", "last_day")


@allow(*STAFF)
def weekly_list(request: Request) -> HttpResponse:
    weekly = WeeklyUnavailability.objects.all()
    return _list(request, "absences/weekly.html", weekly, "first_day", "last_day")


@allow(*STAFF)
def imposed_list(request: Request) -> HttpResponse:
    return _list(request, "absences/imposed.html", ImposedDuty.objects.all(), "date", "date")


def _list(
    request: Request, template: str, records: QuerySet[Any], start: str, end: str
) -> HttpResponse:
    """`start` and `end` name the fields that hold a record's first and last day."""
    people = people_overseen_by(request.user)
    records = records.filter(person__in=people).select_related("person__rank")
    past, has_ended = "past" in request.GET, Q(**{f"{end}__lt": clock.today()})
    if past:
        records = records.filter(has_ended).order_by(f"-{start}", "-id")
    else:
        records = records.exclude(has_ended).order_by(start, "id")
    if query := request.GET.get("q"):
        records = records.filter(person__in=matching(people.select_related("rank"), query))
    overseen = live_months().filter(roster__in=rosters_overseen_by(request.user))
    published = list(overseen.exclude(current=None))
    context = {
        "page": page_of(request, records),
        "past": past,
        "repairing": being_repaired(published),
        "back_early": back_early(published),
    }
    return render(request, template, context)


@allow(*STAFF)
@one_at_a_time
def edit_absence(request: Request, record_id: int | None = None) -> HttpResponse:
    return _edit(
        request,
        AbsenceForm,
        _overseen(request, Absence, record_id),
        then="absences",
        removal="remove_absence",
        title=_("Record an absence"),
        intro=_("If it touches a roster, Escala prepares the repair for the sergeant."),
    )


@allow(*STAFF)
@one_at_a_time
def edit_weekly(request: Request, record_id: int | None = None) -> HttpResponse:
    return _edit(
        request,
        WeeklyForm,
        _overseen(request, WeeklyUnavailability, record_id),
        then="weekly_unavailabilities",
        removal="remove_weekly",
        title=_("Record a weekly unavailability"),
        intro=_(
            "No duty starts on these days of the week. Days that have passed stay as they are."
        ),
        first_day=clock.today(),
    )


@allow(*STAFF)
@one_at_a_time
def edit_imposed(request: Request, record_id: int | None = None) -> HttpResponse:
    return _edit(
        request,
        ImposedDutyForm,
        _overseen(request, ImposedDuty, record_id),
        then="imposed_duties",
        removal="remove_imposed",
        title=_("Record a duty imposed from above"),
        intro=_("It earns rest and counts in no tally. Duties that clash with it get a repair."),
    )


def _edit(
    request: Request,
    form_class: type[HindranceForm[Record]],
    stored: Record | None,
    *,
    then: str,
    removal: str,
    title: str,
    intro: str,
    **initial: Any,
) -> HttpResponse:
    initial = {} if stored else {"person": request.GET.get("person"), **initial}
    actor, answers = request.user, answers_in(request)
    return asking_page(
        request,
        form_class(posted(request), instance=stored, initial=initial, actor=actor),
        save=lambda form: availability.record(form=form, actor=actor, answers=answers),
        then=reverse(then),
        done=_("Saved."),
        title=str(stored.person) if stored else title,
        intro=intro,
        delete_url=stored and reverse(removal, args=[stored.pk]),
    )


@require_POST
@allow(*STAFF)
@one_at_a_time
def remove(request: Request, model: type[Record], then: str, record_id: int) -> HttpResponse:
    """What is gone already needs no removing, so a second click is no error."""
    stored = model.objects.filter(pk=record_id).first()
    try:
        with reporting(request, _("Removed.")):
            if stored:
                _require_overseer(request, stored.person_id)
                answers = answers_in(request)
                availability.remove(hindrance=stored, actor=request.user, answers=answers)
    except Question as question:
        return question_page(request, question, title=_("Remove"), back=reverse(then))
    return redirect(then)


def _overseen(request: Request, model: type[Record], record_id: int | None) -> Record | None:
    if record_id is None:
        return None
    stored = get_object_or_404(model, pk=record_id)
    _require_overseer(request, stored.person_id)
    return stored


def _require_overseer(request: Request, person_id: int) -> None:
    if not people_overseen_by(request.user).filter(pk=person_id).exists():
        raise PermissionDenied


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
    if not active:
        done = _("%(person)s is now inactive.")
    elif person.is_active:
        done = _("%(person)s stays in the unit.")
    else:
        done = _("%(person)s is active again.")
    asking = asking_first(person, answers_in(request), minds_duties_to_come=True)
    try:
        with reporting(request, done % {"person": person}), nullcontext() if active else asking:
            availability.set_active(person=person, active=active, actor=request.user)
    except Question as question:
        back = reverse("person", args=[person.pk])
        return question_page(request, question, title=_("Deactivate"), back=back)
    return redirect("people")
