"""Which exchanges of duties are legal."""

from collections.abc import Mapping
from datetime import date

from scheduling.models import Month, Origin, Swap
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import Breach, referee_of, waive
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import credited_duties, month_of


def exchange(duty: Duty, taker_id: int, returned: Duty | None, origin: Origin) -> Change:
    """Hand a duty to someone, for one of theirs or for nothing."""
    given = Change((duty,), (duty.handed_to(taker_id, origin),))
    if returned is None:
        return given
    return given + Change((returned,), (returned.handed_to(duty.person_id, origin),))


def breaches_across(changes: Mapping[Month, Change]) -> list[Breach]:
    """The rules broken once all these months have changed. Nobody may gain duties in two."""
    given_up = [duty for change in changes.values() for duty in change.removed]
    found = []
    for month, change in changes.items():
        referee = referee_of(month, month.current or month.draft, change.person_ids)
        found += referee.breaches(change, given_up=given_up)
    return found


def waive_across(
    changes: Mapping[Month, Change], breaches: list[Breach], reason: str
) -> dict[Month, Change]:
    """The same changes, with a waiver for these of their `breaches_across`."""
    waived = {}
    for month, change in changes.items():
        own = [breach for breach in breaches if breach.crew.month == month]
        waived[month] = waive(change, own, reason)
    return waived


def swap_changes(swap: Swap) -> dict[Month, Change] | None:
    """What a swap would do to each month in force, legal or not. None: a duty is gone."""
    if not all(person.is_active and person.is_soldier for person in swap.parties):
        return None
    if not swap.halves and not _duty_to_come(swap.month, swap.date, swap.post_id, swap.giver_id):
        return None
    changes: dict[Month, Change] = {}
    for half in swap.halves:
        month = month_of(swap.month.roster_id, half.date)
        duty = _duty_to_come(month, half.date, half.post_id, half.from_id) if month else None
        if month is None or duty is None:
            return None
        handed = exchange(duty, half.to_id, None, Origin.SWAP)
        changes[month] = changes.get(month, Change()) + handed
    return changes


def has_lapsed(swap: Swap) -> bool:
    """A request made when rest was counted in days is refused at its next step, not dropped."""
    changes = swap_changes(swap)
    if changes is None:
        return True
    return bool(breaches_across({month: _by_day(change) for month, change in changes.items()}))


def _by_day(change: Change) -> Change:
    pairs = zip(change.removed, change.added, strict=True)
    added = tuple(new._replace(rests_by_day=old.rests_by_day) for old, new in pairs)
    return Change(change.removed, added)


def _duty_to_come(month: Month, day: date, post_id: int, person_id: int) -> Duty | None:
    held = credited_duties(month.current, date=day, post=post_id, person=person_id)
    return held[0] if held and not staffing_of(month).has_begun(post_id, day) else None
