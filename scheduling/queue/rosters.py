"""Which rosters go by queue."""

from django.db.models import Q, QuerySet

from scheduling.models import Roster
from scheduling.models.rules import Method
from scheduling.roster.stored import live_months


def queue_rosters() -> QuerySet[Roster]:
    """Those whose standing rules say so, and those with such a month that is not over."""
    adopted = live_months().filter(rules__method=Method.QUEUE).values("roster")
    return Roster.objects.filter(Q(rules__method=Method.QUEUE) | Q(pk__in=adopted))
