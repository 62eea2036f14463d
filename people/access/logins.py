"""Ending logins, and letting a locked-out admin back in."""

import secrets

from axes.utils import reset
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.db import transaction
from django.utils.translation import gettext_noop
from django_otp.plugins.otp_totp.models import TOTPDevice

from people.audit.services import audit
from people.models import Area, Person, Unit


def end_logins(*, person: Person) -> None:
    """Log someone out on every device, for good."""
    if person.last_login is None:
        return
    theirs = [
        session.pk
        for session in Session.objects.iterator()
        if session.get_decoded().get(SESSION_KEY) == str(person.pk)
    ]
    Session.objects.filter(pk__in=theirs).delete()


def forgive_failures(*, person: Person) -> None:
    """Lift the pause that wrong passwords have earned."""
    reset(username=person.service_number)


@transaction.atomic
def recover_admin(*, person: Person) -> str:
    """Make someone an admin who can log in, and return their new password."""
    Unit.lock()
    password = "-".join(secrets.token_hex(2) for _ in range(4))
    person.set_password(password)
    person.is_admin = True
    person.save(update_fields=["password", "is_admin"])
    TOTPDevice.objects.filter(user=person).delete()
    forgive_failures(person=person)
    action = gettext_noop("Recovered as admin from the server")
    audit(actor=None, area=Area.ACCESS, action=action, subject=person)
    return password
