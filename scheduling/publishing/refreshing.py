"""Bringing months up to date with whatever has changed around them."""

from datetime import date, timedelta

from django.db import transaction
from django.db.models import Q

from people.models import Unit
from people.unit import clock
from scheduling.models import Method, Month
from scheduling.publishing.repairing import propose_repair
from scheduling.publishing.solving import solve_in_turn
from scheduling.publishing.swap_checks import follow_swaps, lapse_impossible_swaps
from scheduling.tally.services import record_shares


@transaction.atomic
def refresh_months(*, first_day: date | None = None, last_day: date = date.max) -> None:
    """Follow a change to people, absences, posts or rules in these days: by default, from today."""
    Unit.lock()
    lapse_impossible_swaps()
    # A duty on the eve of an absence runs into it, and the day after may be free.
    first_day = (first_day or clock.today()) - timedelta(1)
    last_day = min(last_day, date.max - timedelta(1)) + timedelta(1)
    touched = list(Month.objects.filter(first_day__lte=last_day, last_day__gte=first_day))
    for month in touched:
        record_shares(month=month)
    _settle(touched)


@transaction.atomic
def follow_change(*, month: Month) -> None:
    """After a month's roster or draft has changed, repair or solve again whatever it upsets."""
    Unit.lock()
    eve, morrow = month.first_day - timedelta(1), month.last_day + timedelta(1)
    near = Q(first_day__lte=morrow, last_day__gte=eve)
    # A queue carries on from every month before it.
    queued = Q(roster=month.roster_id, first_day__gt=morrow, rules__method=Method.QUEUE)
    _settle(list(Month.objects.filter(near | queued)))


def _settle(months: list[Month]) -> None:
    follow_swaps(months)
    for month in months:
        if month.current_id:
            propose_repair(month=month)
    for window in dict.fromkeys(month.window for month in months):
        solve_in_turn(window=window)
