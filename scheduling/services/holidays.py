from collections.abc import Container

from django.db import transaction
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Unit
from scheduling.models import RedDay
from scheduling.publishing.solving import refresh_months
from scheduling.selectors.holidays import suggested_holidays


@transaction.atomic
def add_holidays(*, ticked: Container[str], actor: Person) -> int:
    """Make red the suggested holidays whose ISO dates are ticked, and tell how many."""
    Unit.lock()
    chosen = {day: name for day, name in suggested_holidays().items() if day.isoformat() in ticked}
    for day, name in chosen.items():
        red_day = RedDay.objects.create(date=day, name=name[:120])
        audit(actor=actor, area=Area.RULES, action=gettext_noop("Added"), subject=red_day)
    if chosen:
        refresh_months(first_day=min(chosen), last_day=max(chosen))
    return len(chosen)
