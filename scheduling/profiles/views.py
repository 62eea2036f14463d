from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from common.web import posted, reporting
from people.models import Person, Qualification, QualificationHeld, RankHeld, Role
from people.models.history import ALWAYS
from people.personnel.forms import PersonForm
from people.roles import STAFF, Request, allow
from people.unit import clock
from people.unit.turns import one_at_a_time
from scheduling.absences.asking import Question, answers_in, asking_page, question_page
from scheduling.profiles import services
from scheduling.profiles.forms import (
    DatedForm,
    LeavingForm,
    PromotionForm,
    QualificationChangeForm,
)
from scheduling.profiles.queries import Profile
from scheduling.roster.keepers import people_overseen_by


@require_safe
@allow(*STAFF)
def profile(request: Request, person_id: int) -> HttpResponse:
    """Another roster's keeper sees only what is published for all."""
    person = get_object_or_404(Person.objects.select_related("rank"), pk=person_id)
    context = {
        "person": person,
        "profile": Profile(person),
        "is_overseen": people_overseen_by(request.user).filter(pk=person.pk).exists(),
        "has_qualifications": Qualification.objects.exists(),
    }
    return render(request, "profiles/profile.html", context)


@allow(Role.ADMIN)
@one_at_a_time
def edit_person(request: Request, person_id: int | None = None) -> HttpResponse:
    person = get_object_or_404(Person, pk=person_id) if person_id is not None else None
    answers = answers_in(request)
    return asking_page(
        request,
        PersonForm(posted(request), instance=person),
        save=lambda form: services.save_person(form=form, actor=request.user, answers=answers),
        then=reverse("people"),
        done=_("Saved."),
        template="profiles/edit.html",
        title=str(person) if person else _("Add a person"),
        person=person,
        profile=person and Profile(person),
    )


@allow(Role.ADMIN)
@one_at_a_time
def promote(request: Request, person_id: int) -> HttpResponse:
    intro = _("Seniority, rosters and posts follow on that day. Earlier papers keep the old rank.")
    return _dated(request, person_id, PromotionForm, services.promote, _("Promotion"), intro)


@allow(Role.ADMIN)
@one_at_a_time
def change_qualification(request: Request, person_id: int) -> HttpResponse:
    intro = _("Rosters and posts follow on that day. Earlier duties stay as they are.")
    form, save = QualificationChangeForm, services.set_qualification
    return _dated(request, person_id, form, save, _("Qualification"), intro)


@allow(Role.ADMIN)
@one_at_a_time
def set_leaving(request: Request, person_id: int) -> HttpResponse:
    intro = _("They serve and log in until that day, and become inactive on it.")
    return _dated(
        request, person_id, LeavingForm, services.set_leaving, _("Leaving the unit"), intro
    )


def _dated(
    request: Request,
    person_id: int,
    form_class: type[DatedForm],
    save: Callable[..., Any],
    title: str,
    intro: str,
) -> HttpResponse:
    """`save` takes the form's fields by their names."""
    person, answers = get_object_or_404(Person, pk=person_id), answers_in(request)
    return asking_page(
        request,
        form_class(posted(request), initial={"day": clock.today()}),
        save=lambda form: save(
            person=person, actor=request.user, answers=answers, **form.cleaned_data
        ),
        then=reverse("profile", args=[person.pk]),
        done=_("Saved."),
        title=f"{title} · {person}",
        intro=intro,
    )


@require_POST
@allow(Role.ADMIN)
@one_at_a_time
def take_back(
    request: Request, model: type[RankHeld | QualificationHeld], person_id: int, change_id: int
) -> HttpResponse:
    """What is gone already needs no removing, so a second click is no error."""
    change = model.objects.exclude(since=ALWAYS).filter(pk=change_id, person=person_id).first()
    back = reverse("profile", args=[person_id])
    try:
        with reporting(request, _("Removed.")):
            if change:
                services.take_back(change=change, actor=request.user, answers=answers_in(request))
    except Question as question:
        return question_page(request, question, title=_("Remove"), back=back)
    return redirect(back)
