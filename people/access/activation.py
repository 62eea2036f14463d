"""Printed slips, with which people who have no e-mail set or reset their password."""

import re
import secrets
from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple

from django.contrib.auth.hashers import UNUSABLE_PASSWORD_PREFIX
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.access.logins import forgive_failures
from people.audit.services import audit
from people.models import Activation, Area, Person, Unit
from people.models.person import PersonQuerySet

SLIP_LIFE = timedelta(days=14)
# Crockford's base 32: twelve characters hold 60 bits, and look-alikes are read as one.
ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
LOOK_ALIKES = str.maketrans("OIL", "011")


class Slip(NamedTuple):
    person: Person
    code: str
    expires_at: datetime


def without_password() -> PersonQuerySet:
    people = Person.objects.filter(is_active=True, password__startswith=UNUSABLE_PASSWORD_PREFIX)
    return people.by_seniority()


def awaiting_slip() -> PersonQuerySet:
    return without_password().exclude(activation__expires_at__gt=timezone.now())


@transaction.atomic
def issue_slips(*, people: Sequence[Person], actor: Person) -> list[Slip]:
    """Each new code replaces the person's earlier one."""
    Unit.lock()
    if not people:
        raise ValidationError(_("Nobody needs a slip."))
    expires_at = timezone.now() + SLIP_LIFE
    slips = [Slip(person, _new_code(), expires_at) for person in people]
    Activation.objects.filter(person__in=people).delete()
    Activation.objects.bulk_create(
        Activation(
            person=slip.person,
            digest=_digest(slip.code),
            password_digest=slip.person.get_session_auth_hash(),
            expires_at=expires_at,
        )
        for slip in slips
    )
    audit(
        actor=actor,
        area=Area.ACCESS,
        action=gettext_noop("Printed access slips"),
        subject=people[0] if len(people) == 1 else len(people),
        detail="\n".join(person.label for person in people) if len(people) > 1 else "",
    )
    return slips


def holder_of(code: str) -> Person:
    live = Activation.objects.filter(expires_at__gt=timezone.now(), person__is_active=True)
    found = live.filter(digest=_digest(code)).select_related("person").first()
    if found is None or found.password_digest != found.person.get_session_auth_hash():
        raise ValidationError(
            _("This code is wrong, used or out of date. Check it, or ask for a new slip.")
        )
    return found.person


@transaction.atomic
def activate(*, code: str, password: str) -> Person:
    Unit.lock()
    person = holder_of(code)
    person.set_password(password)
    person.save(update_fields=["password"])
    person.activation.delete()
    forgive_failures(person=person)
    action = gettext_noop("Set a password with a slip")
    audit(actor=person, area=Area.ACCESS, action=action, subject=person)
    return person


def _new_code() -> str:
    return "-".join("".join(secrets.choice(ALPHABET) for _n in range(4)) for _group in range(3))


def _digest(code: str) -> str:
    typed = re.sub("[^0-9A-Z]", "", code.upper()).translate(LOOK_ALIKES)
    return salted_hmac("activation", typed, algorithm="sha256").hexdigest()
