"""Changes to who can serve, each followed by the solves and repairs that it calls for."""

from django import forms
from django.db import transaction

from people.audit.services import delete_audited, save_audited
from people.models import Absence, Area, Person, Unit
from people.personnel import services as accounts
from scheduling.publishing.refreshing import refresh_months


@transaction.atomic
def save_absence(*, form: forms.ModelForm[Absence], actor: Person) -> Absence:
    """Every month that it touches, by its old dates or its new, is refreshed."""
    Unit.lock()
    absence = save_audited(form=form, actor=actor, area=Area.ABSENCES)
    refresh_months(
        first_day=min(absence.first_day, form.initial.get("first_day") or absence.first_day),
        last_day=max(absence.last_day, form.initial.get("last_day") or absence.last_day),
    )
    return absence


@transaction.atomic
def delete_absence(*, absence: Absence, actor: Person) -> None:
    Unit.lock()
    delete_audited(record=absence, actor=actor, area=Area.ABSENCES)
    refresh_months(first_day=absence.first_day, last_day=absence.last_day)


@transaction.atomic
def set_active(*, person: Person, active: bool, actor: Person) -> None:
    accounts.set_active(person=person, active=active, actor=actor)
    if not active:
        person.notices.update(mail_due_at=None)
    refresh_months()
