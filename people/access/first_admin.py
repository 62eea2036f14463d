"""The one-time link that creates the unit's first admin."""

from datetime import timedelta

from django.core import signing
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import get_language, gettext_noop
from django.utils.translation import gettext as _

from people.audit.services import audit
from people.models import Area, Person, Unit
from people.unit.ranks import install_ranks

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
    """The unit starts in the language in which they read the page."""
    unit = Unit.lock()
    if has_admin():
        raise ValidationError(_("This link has been used already."))
    unit.language = get_language() or unit.language
    unit.save(update_fields=["language"])
    install_ranks(force=unit.force)
    person.is_admin = person.is_sergeant = True
    person.is_soldier = False
    person.save()
    audit(actor=person, area=Area.ACCESS, action=gettext_noop("First admin"), subject=person)
    return person


def has_admin() -> bool:
    return Person.objects.filter(is_admin=True, is_active=True).exists()
