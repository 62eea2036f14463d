"""Keeps pending swaps true to the roster in force."""

from people.models import Person
from scheduling.models import Notice, Swap
from scheduling.notices.services import notify_all
from scheduling.publishing.exchanges import swap_change


def move_swap(*, swap: Swap, state: Swap.State, tell: list[Person]) -> None:
    """Save the new state and tell these people. The caller has checked that it may follow."""
    swap.state = state
    swap.save()
    key = f"{swap.pk}:{state}"
    notify_all(
        people=tell, month=swap.month, kind=Notice.Kind.SWAP, key=key, swap=swap.pk, state=state
    )


def lapse_impossible_swaps() -> None:
    """The caller holds the unit's lock."""
    for swap in Swap.objects.pending().select_related(
        "month__current", "month__rules", "month__roster"
    ):
        if swap_change(swap) is None:
            move_swap(swap=swap, state=Swap.State.LAPSED, tell=[swap.giver, swap.taker])
