"""What is left of the swaps that were published. It is read from the rosters, never assumed."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from django.db.models import Q

from scheduling.models import Assignment, Month, Origin, Swap
from scheduling.models.swap import Half
from scheduling.roster.crew import crews_of
from scheduling.roster.duties import Change, Duty
from scheduling.roster.stored import as_duties

State = Swap.State


def linked_swaps(days: Iterable[date]) -> list[Swap]:
    """The published swaps of these days, and all that share a day with them; the latest first."""
    days = set(days)
    while True:
        swaps = list(Swap.objects.carried_out().on(days).with_names().select_related("month"))
        reached = {half.date for swap in swaps for half in swap.halves}
        if reached <= days:
            return swaps
        days |= reached


def months_of(swaps: Iterable[Swap]) -> list[Month]:
    keys = {(s.month.roster_id, half.date.replace(day=1)) for s in swaps for half in s.halves}
    holding = Q(pk__in=[])
    for roster_id, first_day in keys:
        holding |= Q(roster=roster_id, first_day=first_day)
    return list(Month.objects.filter(holding))


def true_states(swaps: list[Swap], change: Change | None = None) -> dict[Swap, Swap.State]:
    """The state of each of the `linked_swaps` by the rosters in force, or after a change."""
    chains = [_chain(duty, swaps) for duty in _swapped_duties(swaps, change or Change())]
    states = {}
    for swap in swaps:
        standing = sum(swap in chain for chain in chains)
        if standing == len(swap.halves):
            states[swap] = State.APPROVED
        else:
            states[swap] = State.BROKEN if standing else State.VOID
    # A duty that counts for whoever serves it repays none of the hands that it passed through.
    while spoilt := [chain for chain in chains if len({states[swap] for swap in chain}) > 1]:
        states |= dict.fromkeys(spoilt[0], State.BROKEN)
    return states


def _swapped_duties(swaps: list[Swap], change: Change) -> list[Duty]:
    """Those on the swaps' days whose holder is there to serve them."""
    if not swaps:
        return []
    days = {half.date for swap in swaps for half in swap.halves}
    published = as_duties(Assignment.objects.published().filter(date__in=days, origin=Origin.SWAP))
    by_month = defaultdict(list)
    for duty in change.apply(published):
        if duty.origin == Origin.SWAP:
            by_month[duty.date.replace(day=1)].append(duty)
    holders = {duty.person_id for own in by_month.values() for duty in own}
    duties: list[Duty] = []
    for crew in crews_of(months_of(swaps), only=holders):
        own = [d for d in by_month[crew.month.first_day] if d.post_id in crew.staffing.post]
        duties += filter(crew.is_present, own)
    return duties


def _chain(duty: Duty, swaps: list[Swap]) -> list[Swap]:
    """The swaps that brought a duty to its holder from whoever was rostered, the latest first."""
    chain: list[Swap] = []
    holder_id, length = duty.person_id, 0
    for swap in swaps:
        if half := _half_to(holder_id, duty, swap):
            chain.append(swap)
            holder_id = half.from_id
            if holder_id == duty.rostered_id:
                length = len(chain)
    return chain[:length]


def _half_to(person_id: int, duty: Duty, swap: Swap) -> Half | None:
    for half in swap.halves:
        if (half.date, half.post_id, half.to_id) == (duty.date, duty.post_id, person_id):
            return half
    return None
