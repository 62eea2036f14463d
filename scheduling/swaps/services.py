"""A swap's way from the request to the roster. The views check who may take each step."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.models import Person, Unit
from scheduling.models import Month, Swap, Version
from scheduling.models.swap import SwapQuerySet
from scheduling.publishing.exchanges import breaches_across, swap_changes, waive_across
from scheduling.publishing.publish import publish_changes
from scheduling.publishing.swap_checks import move_swap
from scheduling.roster.consent import approvers_of, may_approve
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import Breach
from scheduling.roster.locking import locked

State = Swap.State


@dataclass
class WaiverNeededError(Exception):
    swap: Swap  # Not saved.
    breaches: list[Breach]


@transaction.atomic
def ask(
    *, month: Month, duty: Duty, taker: Person, returned: Duty | None, taker_asks: bool = False
) -> Swap:
    """Ask a colleague for a swap that is legal now. Nothing changes until a keeper approves."""
    swap = _draw_up(month, duty, taker, returned)
    swap.taker_asks = taker_asks
    _legal_changes(swap)
    _require_first_request(swap)
    move_swap(swap=swap, state=State.ASKED, tell=swap.parties[1:])
    return swap


@transaction.atomic
def enter(
    *,
    month: Month,
    duty: Duty,
    taker: Person,
    returned: Duty | None,
    actor: Person,
    waiver: str = "",
) -> Swap:
    """The sergeant records a swap that two others agreed in person. His own is only asked.

    One that breaks rules raises `WaiverNeededError` until `waiver` gives the reason.
    """
    if actor.pk in (duty.person_id, taker.pk):
        return ask(
            month=month, duty=duty, taker=taker, returned=returned, taker_asks=actor == taker
        )
    swap = _draw_up(month, duty, taker, returned)
    changes = _changes(swap)
    breaches = breaches_across(changes)
    if not all(breach.waivable for breach in breaches):
        raise _not_possible(breaches)
    if breaches and not waiver:
        raise WaiverNeededError(swap, breaches)
    _carry_out(swap, waive_across(changes, breaches, waiver), actor)
    return swap


@transaction.atomic
def offer(*, month: Month, duty: Duty, to: list[Person]) -> Swap:
    """Offer a duty to these colleagues at once. The first to accept goes to the keeper."""
    swap = _draw_up(month, duty, None, None)
    _legal_changes(swap)
    own = Swap.objects.filter(giver=swap.giver, date=duty.date)
    if own.filter(state=State.OFFERED).exists():
        raise ValidationError(_("You have already offered this duty."))
    if own.filter(state=State.ACCEPTED).exists():
        raise ValidationError(_("A colleague has already accepted this duty."))
    if not to:
        raise ValidationError(_("Nobody can take this duty within the rules."))
    move_swap(swap=swap, state=State.OFFERED, tell=to)
    swap.offered_to.set(to)
    return swap


@transaction.atomic
def take_offer(*, swap_id: int, taker: Person, returned: Duty | None) -> None:
    """Of several who accept at once, exactly one succeeds."""
    swap = _in_state(swap_id, State.OFFERED)
    swap.taker = taker
    if returned:
        swap.return_date, swap.return_post_id = returned.date, returned.post_id
    _legal_changes(swap)
    # The offer takes the place of a request between the same two.
    for request in _same_request(swap).filter(state=State.ASKED):
        move_swap(swap=request, state=State.WITHDRAWN, tell=[])
    _require_first_request(swap)
    move_swap(swap=swap, state=State.ACCEPTED, tell=[swap.giver, *approvers_of(swap)])


@transaction.atomic
def answer(*, swap_id: int, accepted: bool) -> None:
    swap = _in_state(swap_id, State.ASKED)
    if accepted:
        _legal_changes(swap)
    keepers = approvers_of(swap) if accepted else []
    state = State.ACCEPTED if accepted else State.DECLINED
    move_swap(swap=swap, state=state, tell=[swap.parties[0], *keepers])


@transaction.atomic
def withdraw(*, swap_id: int) -> None:
    swap = _in_state(swap_id, State.OFFERED, State.ASKED, State.ACCEPTED)
    move_swap(swap=swap, state=State.WITHDRAWN, tell=swap.parties[1:])


@transaction.atomic
def refuse(*, swap_id: int) -> None:
    swap = _in_state(swap_id, State.OFFERED, State.ASKED, State.ACCEPTED)
    move_swap(swap=swap, state=State.REFUSED, tell=swap.parties)


@transaction.atomic
def approve(*, swap_id: int, actor: Person) -> None:
    """Publish an accepted swap, if it is still legal."""
    swap = _in_state(swap_id, State.ACCEPTED)
    if not may_approve(actor, swap):
        raise ValidationError(_("This swap is your own, so another sergeant must approve it."))
    _carry_out(swap, _legal_changes(swap), actor)


def _draw_up(month: Month, duty: Duty, taker: Person | None, returned: Duty | None) -> Swap:
    return Swap(
        month=locked(month),
        giver_id=duty.person_id,
        taker=taker,
        date=duty.date,
        post_id=duty.post_id,
        return_date=returned.date if returned else None,
        return_post_id=returned.post_id if returned else None,
    )


def _same_request(swap: Swap) -> SwapQuerySet:
    return Swap.objects.pending().filter(giver=swap.giver, taker=swap.taker, date=swap.date)


def _require_first_request(swap: Swap) -> None:
    if _same_request(swap).exists():
        raise ValidationError(_("You have already asked this colleague about this duty."))


def _changes(swap: Swap) -> dict[Month, Change]:
    changes = swap_changes(swap)
    if changes is None or swap.taker_id == swap.giver_id:
        raise _not_possible()
    return changes


def _legal_changes(swap: Swap) -> dict[Month, Change]:
    """Refuses a swap that is not legal, judged on the state after both halves."""
    changes = _changes(swap)
    if breaches := breaches_across(changes):
        # Until a colleague has been asked, their limits are not the asker's to probe.
        raise _not_possible(breaches if swap.pk else ())
    return changes


def _not_possible(breaches: Iterable[Breach] = ()) -> ValidationError:
    refusal = _("That swap is not possible with the roster as it is now.")
    return ValidationError([refusal, *map(str, breaches)])


def _carry_out(swap: Swap, changes: dict[Month, Change], actor: Person) -> None:
    move_swap(swap=swap, state=State.APPROVED, tell=swap.parties)
    versions = publish_changes(
        changes=changes, kind=Version.Kind.SWAP, reason=str(swap), actor=actor
    )
    swap.versions.set(versions)


def _in_state(swap_id: int, *states: Swap.State) -> Swap:
    Unit.lock()
    swap = Swap.objects.get(pk=swap_id)
    if swap.state not in states:
        message = _("This swap has moved on: %(state)s.")
        raise ValidationError(message % {"state": swap.get_state_display().lower()})
    return swap
