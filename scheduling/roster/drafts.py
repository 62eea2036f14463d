"""Storing rosters that are not published yet."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from scheduling.models import Assignment, Month, Version
from scheduling.roster.duties import Duty
from scheduling.roster.staffing import staffing_of


def store_version(
    *,
    month: Month,
    duties: Iterable[Duty],
    kind: str,
    reason: str = "",
    loads: dict[str, Any] | None = None,
) -> Version:
    """A child of the month's current version. It keeps its parent's loads unless given others."""
    if loads is None:
        loads = month.current.loads if month.current else {}
    version = Version.objects.create(
        month=month, parent=month.current, kind=kind, reason=reason, loads=loads
    )
    hours_of = cache(staffing_of(month).hours)

    def row(duty: Duty) -> Assignment:
        starts_at, length, rest = hours_of(duty.post_id, duty.date)
        return Assignment(
            version=version, starts_at=starts_at, hours=length, rest_hours=rest, **duty._asdict()
        )

    Assignment.objects.bulk_create(map(row, duties))
    return version


def set_draft(*, month: Month, draft: Version | None) -> None:
    """Replace the roster that awaits review. The caller holds the unit's lock."""
    month.draft = draft
    month.save(update_fields=["draft"])
    month.versions.filter(number=None).exclude(pk=month.draft_id or 0).delete()
