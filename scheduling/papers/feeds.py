"""Making and revoking the secret address of a person's calendar."""

import secrets

from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from scheduling.models import Feed


@transaction.atomic
def renew_feed(*, person: Person) -> None:
    """Any earlier address stops working."""
    Feed.objects.update_or_create(person=person, defaults={"secret": secrets.token_urlsafe(32)})
    action = gettext_noop("Made a calendar address")
    audit(actor=person, area=Area.ACCESS, action=action, subject=person)


@transaction.atomic
def revoke_feed(*, person: Person) -> None:
    if Feed.objects.filter(person=person).delete()[0]:
        action = gettext_noop("Turned off a calendar address")
        audit(actor=person, area=Area.ACCESS, action=action, subject=person)
