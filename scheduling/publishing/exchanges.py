"""Which exchanges of duties are legal."""

from scheduling.models import Origin, Swap
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import referee_of


def exchange(duty: Duty, taker_id: int, returned: Duty | None, origin: Origin) -> Change:
    """Hand a duty to someone, for one of theirs or for nothing."""
    given = Change((duty,), (duty.handed_to(taker_id, origin),))
    if returned is None:
        return given
    return given + Change((returned,), (returned.handed_to(duty.person_id, origin),))


def swap_change(swap: Swap) -> Change | None:
    """What the swap would do to the roster in force, or None if it is no longer legal."""
    referee = referee_of(swap.month, swap.month.current, [swap.giver_id, swap.taker_id])
    duties = referee.own[swap.giver_id] + referee.own[swap.taker_id]
    has_begun = referee.crew.staffing.has_begun
    held = {duty.cell: duty for duty in duties if not has_begun(duty.post_id, duty.date)}
    given, returned = held.get((swap.date, swap.post_id, swap.giver_id)), None
    if swap.return_date and swap.return_post_id:
        returned = held.get((swap.return_date, swap.return_post_id, swap.taker_id))
    if given is None or (swap.return_date and returned is None):
        return None
    if sum(person.is_active and person.is_soldier for person in referee.crew.people) < 2:
        return None
    change = exchange(given, swap.taker_id, returned, Origin.SWAP)
    return change if referee.allows(change) else None
