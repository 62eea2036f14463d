"""The sergeant's own changes, to a draft or to the roster in force."""

from collections.abc import Mapping

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from common.dates import next_month, short_day
from people.audit.services import audit
from people.models import Area, Person
from scheduling.edits.call_ups import on_call_options, outgoing_guard
from scheduling.edits.options import Slot
from scheduling.models import Month, Origin, Pin, Version
from scheduling.publishing.publish import publish_changes, require_legal
from scheduling.publishing.refreshing import follow_change, refresh_months
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import Change, Duty
from scheduling.roster.locking import locked, stale
from scheduling.roster.no_shows import follow_no_shows
from scheduling.roster.stored import duties_of


def apply_change(
    *, month: Month, base_id: int, change: Change, kind: Version.Kind, reason: str, actor: Person
) -> None:
    """`apply_changes` for one month."""
    apply_changes(changes={month: change}, base_id=base_id, kind=kind, reason=reason, actor=actor)


@transaction.atomic
def apply_changes(
    *, changes: Mapping[Month, Change], base_id: int, kind: Version.Kind, reason: str, actor: Person
) -> None:
    """Change a draft, or one or two published months at once.

    `base_id` names the version of the first month that the sergeant was looking at.
    """
    (seen, change), *others = changes.items()
    month = locked(seen)
    if base_id != (month.current_id or month.draft_id):
        raise stale()
    if month.current_id is None:
        _edit_draft(month, change, reason, actor)
        return
    # First, since the repair that follows must know who is missing.
    follow_no_shows(month=month, change=change)
    publish_changes(changes={month: change, **dict(others)}, kind=kind, reason=reason, actor=actor)
    if any(duty.origin == Origin.KEPT_ON for duty in change.removed + change.added):
        refresh_months(first_day=next_month(month.first_day))  # A draft there owes a duty off.


def _edit_draft(month: Month, change: Change, reason: str, actor: Person) -> None:
    assert month.draft
    duties = duties_of(month.draft)
    require_legal(month, duties, change)
    _replace_draft(month, month.draft, change.apply(duties))
    action = gettext_noop("Edited the draft")
    audit(actor=actor, area=Area.ROSTERS, action=action, subject=month, detail=reason)
    follow_change(month=month)


def _replace_draft(month: Month, draft: Version, duties: list[Duty]) -> None:
    # Nobody has seen a draft, so it has no "rostered before" to remember.
    duties = [duty._replace(rostered_id=None, origin=Origin.SOLVER.value) for duty in duties]
    set_draft(
        month=month,
        draft=store_version(month=month, duties=duties, kind=draft.kind, loads=draft.loads),
    )
    month.pins.all().delete()
    Pin.objects.bulk_create(
        Pin(
            month=month,
            date=d.date,
            post_id=d.post_id,
            person_id=d.person_id,
            waiver=d.waiver,
            any_post=d.any_post,
        )
        for d in duties
        if d.pinned
    )


def set_pinned(*, slot: Slot, base_id: int, pinned: bool, actor: Person) -> None:
    if slot.duty is None:
        raise stale()
    change = Change((slot.duty,), (slot.duty._replace(pinned=pinned),))
    reason = f"{_('Pinned') if pinned else _('Unpinned')}: {slot.holder}, {short_day(slot.date)}"
    apply_change(
        month=slot.month,
        base_id=base_id,
        change=change,
        kind=Version.Kind.EDIT,
        reason=reason,
        actor=actor,
    )


@transaction.atomic
def call_up(*, slot: Slot, base_id: int, substitute: Person, keep_on: bool, actor: Person) -> None:
    """Cover a place with someone on call, a substitute or, with `keep_on`, yesterday's guard."""
    options = outgoing_guard(slot) if keep_on else on_call_options(slot)
    change = next((option.change for option in options if option.person == substitute), None)
    if keep_on and change is None:
        raise ValidationError(_("That person is not in the outgoing guard."))
    apply_change(
        month=slot.month,
        base_id=base_id,
        change=change or slot.given_to(substitute.pk, Origin.CALL_UP),
        kind=Version.Kind.CALL_UP,
        reason=f"{slot.holder or slot.post} → {substitute}",
        actor=actor,
    )
