"""People's records and the unit's first admin."""

from datetime import timedelta

from django import forms
from django.core import signing
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people import clock
from people.models import Absence, Area, Person, Unit
from people.selectors import has_admin
from people.services.audit import audit, save_audited
from people.services.logins import end_logins
from people.services.ranks import install_ranks

FIRST_ADMIN_LINK_LIFE = timedelta(days=1)
FIRST_ADMIN_SALT = "first-admin"


def first_admin_token() -> str:
    return signing.dumps("", salt=FIRST_ADMIN_SALT)


def may_create_first_admin(token: str) -> bool:
    try:
        signing.loads(token, salt=FIRST_ADMIN_SALT, max_age=FIRST_ADMIN_LINK_LIFE)
    except signing.BadSignature:
        return False
    return not has_admin()


@transaction.atomic
def create_first_admin(*, person: Person) -> Person:
    unit = Unit.lock()
    if has_admin():
        raise ValidationError(_("This link has been used already."))
    install_ranks(force=unit.force)
    person.is_admin = person.is_sergeant = True
    person.is_soldier = False
    person.save()
    audit(actor=person, area=Area.ACCESS, action=gettext_noop("First admin"), subject=person)
    return person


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
