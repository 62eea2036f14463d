"""Making and revoking the wall screen's address."""

import secrets

from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Unit
from scheduling.models.feed import Wall

# Someone types it into a television: lower case, and nothing that passes for another character.
ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789"
GROUPS, GROUP_LENGTH = 5, 4


@transaction.atomic
def renew_wall(*, actor: Person) -> None:
    """Any earlier address stops working."""
    unit = Unit.lock()
    secret = "-".join(_group() for _ in range(GROUPS))
    Wall.objects.update_or_create(pk=1, defaults={"secret": secret})
    action = gettext_noop("Made an address for the wall screen")
    audit(actor=actor, area=Area.ACCESS, action=action, subject=unit)


@transaction.atomic
def revoke_wall(*, actor: Person) -> None:
    unit = Unit.lock()
    if Wall.objects.all().delete()[0]:
        action = gettext_noop("Turned off the wall screen")
        audit(actor=actor, area=Area.ACCESS, action=action, subject=unit)


def _group() -> str:
    return "".join(secrets.choice(ALPHABET) for _ in range(GROUP_LENGTH))
