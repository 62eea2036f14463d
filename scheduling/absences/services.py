"""Changes to who can serve, each followed by the solves and repairs that it calls for."""

from collections.abc import Collection
from datetime import date, timedelta
from typing import Any

from django.db import transaction

from people.audit.services import delete_audited, save_audited
from people.models import Absence, Area, Person, Unit
from people.personnel import services as accounts
from people.unit import clock
from scheduling.absences.forms import AbsenceForm, HindranceForm
from scheduling.absences.losses import asking_first
from scheduling.absences.overlaps import settle_overlaps
from scheduling.models import Assignment, ImposedDuty, WeeklyUnavailability
from scheduling.publishing.refreshing import refresh_months

Hindrance = Absence | WeeklyUnavailability | ImposedDuty


@transaction.atomic
def record(*, form: HindranceForm[Any], actor: Person, answers: Collection[str]) -> None:
    """Save an absence, a weekly unavailability or an imposed duty, once.

    It raises a `Question`, and changes nothing, for as long as `answers` leaves one open.
    """
    if form.is_repeat:
        return
    with asking_first(form.instance.person, answers):
        if isinstance(form, AbsenceForm):
            form, replaced = settle_overlaps(form, answers)
            save_absence(form=form, actor=actor)
            for absence in replaced:
                delete_absence(absence=Absence.objects.get(pk=absence.pk), actor=actor)
        else:
            save_audited(form=form, actor=actor, area=Area.ABSENCES)
            refresh_months()


@transaction.atomic
def save_absence(*, form: AbsenceForm, actor: Person) -> Absence:
    """Every month that it touches, by its old dates or its new, is refreshed."""
    Unit.lock()
    if form.is_repeat:
        return Absence.objects.get(pk=form.instance.pk)
    absence = save_audited(form=form, actor=actor, area=Area.ABSENCES)
    refresh_months(
        first_day=min(absence.first_day, form.initial.get("first_day") or absence.first_day),
        last_day=max(absence.last_day, form.initial.get("last_day") or absence.last_day),
    )
    return absence


def remove(*, hindrance: Hindrance, actor: Person, answers: Collection[str]) -> None:
    """It raises a `Question` first if that changes a day served."""
    with asking_first(hindrance.person, answers):
        if isinstance(hindrance, Absence):
            delete_absence(absence=hindrance, actor=actor)
        else:
            delete_audited(record=hindrance, actor=actor, area=Area.ABSENCES)
            refresh_months()


@transaction.atomic
def delete_absence(*, absence: Absence, actor: Person) -> None:
    Unit.lock()
    delete_audited(record=absence, actor=actor, area=Area.ABSENCES)
    refresh_months(first_day=absence.first_day, last_day=absence.last_day)


@transaction.atomic
def set_active(*, person: Person, active: bool, actor: Person) -> None:
    """From now. A duty that has begun stays theirs."""
    Unit.lock()
    if active:
        accounts.keep(person=person, actor=actor)
    else:
        accounts.deactivate(person=person, free_from=first_free_day(person), actor=actor)
        person.notices.update(mail_due_at=None)
    refresh_months()


def first_free_day(person: Person) -> date:
    """Today, or tomorrow for someone whose duty of today has begun."""
    now = clock.wall_time()
    today = Assignment.objects.published().filter(person=person, date=now.date())
    has_begun = today.filter(starts_at__lte=now.time()).exists()
    return now.date() + timedelta(1) if has_begun else now.date()
