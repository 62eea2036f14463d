"""Keeps swaps, and the credit that hangs on them, true to the rosters in force."""

from collections.abc import Iterable

from django.utils.translation import gettext as _

from people.models import Person
from scheduling.models import Month, Notice, Swap
from scheduling.notices.services import notify_all
from scheduling.publishing.exchanges import has_lapsed
from scheduling.publishing.favours import linked_swaps, months_of, true_states
from scheduling.roster.duties import Change
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.tally.services import record_shares

State = Swap.State


def move_swap(*, swap: Swap, state: Swap.State, tell: Iterable[Person]) -> None:
    """Save the new state and tell these people. The caller has checked that it may follow."""
    swap.state = state
    swap.save()
    key = f"{swap.pk}:{state}"
    # An offer that has gone is no news, and a state that a swap comes back to is news again.
    outdated = [f"{swap.pk}:{State.OFFERED}", key]
    Notice.objects.filter(kind=Notice.Kind.SWAP, key__in=outdated).delete()
    notify_all(
        people=tell, month=swap.month, kind=Notice.Kind.SWAP, key=key, swap=swap.pk, state=state
    )


def lapse_impossible_swaps() -> None:
    """The caller holds the unit's lock. Nothing lapses by a clock that may be wrong."""
    if clock_is_in_doubt():
        return
    pending = Swap.objects.pending().with_names()
    for swap in pending.select_related("month__current", "month__rules", "month__roster"):
        if has_lapsed(swap):
            move_swap(swap=swap, state=State.LAPSED, tell=swap.parties)


def follow_swaps(months: Iterable[Month]) -> None:
    """Mark the published swaps that have lost a half or won it back, and sum their tally again.

    The caller holds the unit's lock.
    """
    swaps = linked_swaps(day for month in months for day in month.days)
    moved = []
    for swap, state in true_states(swaps).items():
        if swap.state != state:
            move_swap(swap=swap, state=state, tell=swap.parties)
            moved.append(swap)
    for month in months_of(moved):
        record_shares(month=month)


def swap_warnings(month: Month, change: Change) -> list[str]:
    """In words, the swaps that a change to a published month would spoil, and where credit goes."""
    days = {duty.date for duty in change.removed}
    warnings = []
    for swap, state in true_states(linked_swaps(days), change).items():
        if state == State.VOID and swap.state != State.VOID:
            warnings.append(_("This cancels a swap: %(swap)s.") % _named(swap))
        elif state == State.BROKEN and swap.state == State.APPROVED:
            sentence = _("This breaks a swap: %(swap)s. What is left of it counts for who serves.")
            warnings.append(sentence % _named(swap))
    gone = {duty.cell for duty in Change.between(change.removed, change.added).removed}
    for swap in Swap.objects.pending().on(days).filter(post__roster=month.roster_id).with_names():
        given = (swap.date, swap.post_id, swap.giver_id)
        if given in gone or (swap.return_date, swap.return_post_id, swap.taker_id) in gone:
            warnings.append(_("This ends a swap that is waiting: %(swap)s.") % _named(swap))
    return warnings


def _named(swap: Swap) -> dict[str, str]:
    return {"swap": "; ".join(swap.lines)}
