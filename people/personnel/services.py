"""Saving people's records, and taking them out of service and back."""

from datetime import date, timedelta

from django import forms
from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.access.logins import end_logins
from people.audit.services import audit, save_audited
from people.models import Absence, Area, Person, Unit
from people.personnel import changes
from people.personnel.history import Place
from people.unit import clock

PLACE_FIELDS = {"rank", "promoted_on", "seniority"}


@transaction.atomic
def save_person(
    *, form: forms.ModelForm[Person], actor: Person, free_from: date | None = None
) -> Person:
    """A new rank holds from its promotion date. One who stops serving does so on `free_from`."""
    Unit.lock()
    person = form.instance
    if person.pk is None:
        person.set_unusable_password()
        return save_audited(form=form, actor=actor, area=Area.PEOPLE)
    if _repeats_a_promotion(form):
        return person
    if "is_soldier" in form.changed_data and person.is_active:
        if person.is_soldier:
            _resume_serving(person)
        else:
            person.left_on = free_from or clock.today()
    with changes.dating([person.pk], may_backdate=True):
        save_audited(form=form, actor=actor, area=Area.PEOPLE)
    _require_an_admin()
    person.refresh_from_db()
    return person


def _repeats_a_promotion(form: forms.ModelForm[Person]) -> bool:
    person = form.instance
    if "rank" not in form.changed_data or not PLACE_FIELDS.issuperset(form.changed_data):
        return False
    planned = person.ranks_held.filter(since__gt=clock.today(), **Place.of(person)._asdict())
    return planned.exists()


@transaction.atomic
def deactivate(*, person: Person, free_from: date, actor: Person) -> None:
    """End their logins now, and their service on `free_from`."""
    Unit.lock()
    person.refresh_from_db()
    if not person.is_active:
        return
    person.is_active, person.leaves_on = False, None
    if person.is_soldier:
        person.left_on = free_from
    person.save()
    _require_an_admin()
    end_logins(person=person)
    audit(actor=actor, area=Area.PEOPLE, action=gettext_noop("Deactivated"), subject=person)


@transaction.atomic
def keep(*, person: Person, actor: Person) -> None:
    """Reactivate someone, or call off their leaving."""
    Unit.lock()
    person.refresh_from_db()
    if person.is_active and person.leaves_on is None:
        return
    action = gettext_noop("Called off the leaving")
    if not person.is_active:
        action = gettext_noop("Reactivated")
        if person.is_soldier:
            _resume_serving(person)
    person.is_active, person.leaves_on = True, None
    person.save()
    audit(actor=actor, area=Area.PEOPLE, action=action, subject=person)


@transaction.atomic
def set_leaving(*, person: Person, day: date, actor: Person) -> None:
    """`day` is their first outside the unit. It replaces any earlier word on their leaving."""
    Unit.lock()
    person.refresh_from_db()
    if person.leaves_on == day:
        return
    person.leaves_on = day
    _follow_leaving(person, clock.today())
    _require_an_admin()
    action = gettext_noop("Set the leaving date")
    audit(actor=actor, area=Area.PEOPLE, action=action, subject=person, detail=str(day))


def follow_the_date() -> None:
    """Make each dated change on its day. Should the clock go back, they wait for it again."""
    changes.follow_the_date()
    today = clock.today()
    due = Q(is_active=True, leaves_on__lte=today) | Q(is_active=False, leaves_on__gt=today)
    if not Person.objects.filter(due).exists():
        return
    with transaction.atomic():
        Unit.lock()
        for person in Person.objects.filter(due):
            _follow_leaving(person, today)
            action = gettext_noop("Deactivated")
            if person.is_active:
                action = gettext_noop("Reactivated")
            audit(actor=None, area=Area.PEOPLE, action=action, subject=person)


def _follow_leaving(person: Person, today: date) -> None:
    assert person.leaves_on
    person.is_active = today < person.leaves_on
    if person.is_soldier:
        person.left_on = None if person.is_active else person.leaves_on
    person.save()
    if not person.is_active:
        end_logins(person=person)


def _resume_serving(person: Person) -> None:
    today = clock.today()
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
    """One who stays: an admin with a leaving date would leave the unit with none."""
    if not Person.objects.filter(is_admin=True, is_active=True, leaves_on=None).exists():
        raise ValidationError(_("The unit needs an admin. Give the role to someone else first."))
