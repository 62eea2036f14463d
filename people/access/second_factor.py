"""Authenticator apps (TOTP). A person has at most one, stored only once it has given a code."""

from math import ceil

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop, ngettext
from django_otp.oath import TOTP
from django_otp.plugins.otp_totp.models import TOTPDevice

from people.access.logins import end_logins
from people.audit.services import audit
from people.models import Area, Person, Unit


def has_app(person: Person) -> bool:
    return bool(TOTPDevice.objects.filter(user=person).exists())


@transaction.atomic
def add_app(*, person: Person, key: str, code: str) -> None:
    Unit.lock()
    if has_app(person):
        raise ValidationError(_("This account has an authenticator app already."))
    generator = TOTP(bytes.fromhex(key))
    if not generator.verify(int(code), tolerance=1):
        raise _wrong_code()
    TOTPDevice.objects.create(user=person, name="app", key=key, last_t=generator.t())
    action = gettext_noop("Added an authenticator app")
    audit(actor=person, area=Area.ACCESS, action=action, subject=person)


def check_code(*, person: Person, code: str) -> None:
    """A code works once, and each wrong one doubles the wait before the next try."""
    with transaction.atomic():
        device = TOTPDevice.objects.select_for_update().filter(user=person).first()
        if device is None:
            raise _wrong_code()
        allowed, pause = device.verify_is_allowed()
        if not allowed:
            raise _too_soon(ceil((pause["locked_until"] - timezone.now()).total_seconds()))
        if device.verify_token(code):
            return
        action = gettext_noop("Wrong authenticator code")
        audit(actor=None, area=Area.ACCESS, action=action, subject=person)
    # Raised out here, so that the failure stays counted.
    raise _wrong_code()


@transaction.atomic
def remove_app(*, person: Person, actor: Person) -> None:
    removed, _kinds = TOTPDevice.objects.filter(user=person).delete()
    if not removed:
        raise ValidationError(_("This account has no authenticator app."))
    if actor != person:
        end_logins(person=person)  # The lost phone may be logged in.
    action = gettext_noop("Removed the authenticator app")
    audit(actor=actor, area=Area.ACCESS, action=action, subject=person)


def _wrong_code() -> ValidationError:
    return ValidationError(_("That code is wrong or was used already. Try the app's next one."))


def _too_soon(seconds: int) -> ValidationError:
    return ValidationError(
        ngettext(
            "After a wrong code you must wait. Try again in %(seconds)s second.",
            "After a wrong code you must wait. Try again in %(seconds)s seconds.",
            seconds,
        )
        % {"seconds": seconds}
    )
