"""The order of rosters, and of a roster's posts."""

from collections.abc import Sequence
from typing import TypeVar

from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Unit
from scheduling.models import Post, Roster
from scheduling.publishing.refreshing import refresh_months

Placed = TypeVar("Placed", Post, Roster)


def with_one_moved(records: Sequence[Placed], *, moved_id: int, before_id: int) -> list[Placed]:
    """Naming both records, and no direction, makes the same move harmless a second time."""
    by_id = {record.pk: record for record in records}
    order = list(records)
    if moved_id != before_id and moved_id in by_id and before_id in by_id:
        order.remove(by_id[moved_id])
        order.insert(order.index(by_id[before_id]), by_id[moved_id])
    return order


@transaction.atomic
def put_in_order(*, records: Sequence[Placed], actor: Person) -> None:
    Unit.lock()
    if list(records) == sorted(records, key=lambda record: (record.place, record.pk)):
        return
    for place, record in enumerate(records):
        record.place = place
        record.save(update_fields=["place"])
    names = ", ".join(map(str, records))
    action = gettext_noop("Changed the order")
    audit(actor=actor, area=Area.RULES, action=action, subject=records[0], detail=names)
    refresh_months()
