"""Saving people's records, and taking them out of service and back."""

from datetime import timedelta

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.access.first_admin import (
    has_admin,
)
from people.access.logins import end_logins
from people.audit.services import audit, save_audited
from people.models import Absence, Area, Person, Unit
from people.unit import clock


@transaction.atomic
def save_person(*, form: forms.ModelForm[Person], actor: Person) -> Person:
    Unit.lock()
    person = form.instance
    if person.pk is None:
        person.set_unusable_password()
    elif "is_soldier" in form.changed_data and person.is_active:
        _set_serving(person, serving=person.is_soldier)
    save_audited(form=form, actor=actor, area=Area.PEOPLE)
    _require_an_admin()
    return person


@transaction.atomic
def set_active(*, person: Person, active: bool, actor: Person) -> None:
    Unit.lock()
    person.refresh_from_db()
    if person.is_active == active:
        return
    person.is_active = active
    if person.is_soldier:
        _set_serving(person, serving=active)
    person.save()
    _require_an_admin()
    if not active:
        end_logins(person=person)
    action = gettext_noop("Reactivated") if active else gettext_noop("Deactivated")
    audit(actor=actor, area=Area.PEOPLE, action=action, subject=person)


def _set_serving(person: Person, *, serving: bool) -> None:
    today = clock.today()
    if not serving:
        person.left_on = today
        return
    if person.left_on is None:
        person.joined_on = person.joined_on or today
    elif person.left_on < today:
        # Kept as an absence, so that the time away never counts as duties owed.
        Absence.objects.create(
            person=person,
            first_day=person.left_on,
            last_day=today - timedelta(1),
            reason=Absence.Reason.OTHER,
        )
    person.left_on = None


def _require_an_admin() -> None:
    if not has_admin():
        raise ValidationError(_("The unit needs an admin. Give the role to someone else first."))
