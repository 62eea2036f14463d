"""A swap's way from the request to the roster. The views check who may take each step."""

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.models import Person, Unit
from scheduling.models import Month, Swap, Version
from scheduling.publishing.exchanges import swap_change
from scheduling.publishing.publish import publish_change
from scheduling.publishing.swap_checks import move_swap
from scheduling.roster.duties import Duty
from scheduling.roster.keepers import keepers_of
from scheduling.roster.locking import locked

State = Swap.State


@transaction.atomic
def ask(*, month: Month, duty: Duty, taker: Person, returned: Duty | None) -> Swap:
    """Ask a colleague for a swap that is legal now. Nothing changes until a keeper approves."""
    swap = _draw_up(month, duty, taker, returned)
    if Swap.objects.pending().filter(giver=swap.giver, taker=taker, date=duty.date).exists():
        raise ValidationError(_("You have already asked this colleague about this duty."))
    move_swap(swap=swap, state=State.ASKED, tell=[taker])
    return swap


@transaction.atomic
def enter(*, month: Month, duty: Duty, taker: Person, returned: Duty | None, actor: Person) -> Swap:
    """The sergeant records a swap that two soldiers agreed in person."""
    swap = _draw_up(month, duty, taker, returned)
    _carry_out(swap, actor)
    return swap


@transaction.atomic
def answer(*, swap_id: int, accepted: bool) -> None:
    swap = _in_state(swap_id, State.ASKED)
    sergeants = list(keepers_of(swap.month.roster_id)) if accepted else []
    state = State.ACCEPTED if accepted else State.DECLINED
    move_swap(swap=swap, state=state, tell=[swap.giver, *sergeants])


@transaction.atomic
def withdraw(*, swap_id: int) -> None:
    swap = _in_state(swap_id, State.ASKED, State.ACCEPTED)
    move_swap(swap=swap, state=State.WITHDRAWN, tell=[swap.taker])


@transaction.atomic
def refuse(*, swap_id: int) -> None:
    swap = _in_state(swap_id, State.ASKED, State.ACCEPTED)
    move_swap(swap=swap, state=State.REFUSED, tell=[swap.giver, swap.taker])


@transaction.atomic
def approve(*, swap_id: int, actor: Person) -> None:
    """Publish an accepted swap, if it is still legal."""
    _carry_out(_in_state(swap_id, State.ACCEPTED), actor)


def _draw_up(month: Month, duty: Duty, taker: Person, returned: Duty | None) -> Swap:
    swap = Swap(
        month=locked(month),
        giver_id=duty.person_id,
        taker=taker,
        date=duty.date,
        post_id=duty.post_id,
        return_date=returned.date if returned else None,
        return_post_id=returned.post_id if returned else None,
    )
    if swap_change(swap) is None:
        raise _impossible()
    return swap


def _carry_out(swap: Swap, actor: Person) -> None:
    change = swap_change(swap)
    if change is None or swap.month.current_id is None:
        raise _impossible()
    move_swap(swap=swap, state=State.APPROVED, tell=[swap.giver, swap.taker])
    publish_change(
        month=swap.month,
        parent_id=swap.month.current_id,
        change=change,
        kind=Version.Kind.SWAP,
        reason=f"{swap.giver} {'↔' if swap.return_date else '→'} {swap.taker}",
        actor=actor,
    )


def _in_state(swap_id: int, *states: Swap.State) -> Swap:
    Unit.lock()
    swap = Swap.objects.get(pk=swap_id)
    if swap.state not in states:
        message = _("This swap has moved on: %(state)s.")
        raise ValidationError(message % {"state": swap.get_state_display().lower()})
    return swap


def _impossible() -> ValidationError:
    return ValidationError(_("That swap is not possible with the roster as it is now."))
