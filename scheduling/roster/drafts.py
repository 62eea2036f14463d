"""Storing rosters that are not published yet."""

from collections.abc import Callable, Iterable
from datetime import date
from functools import cache
from typing import Any

from scheduling.models import Assignment, Hours, Month, Version
from scheduling.roster.duties import Duty
from scheduling.roster.staffing import staffing_of


def store_version(
    *,
    month: Month,
    duties: Iterable[Duty],
    kind: str,
    reason: str = "",
    loads: dict[str, Any] | None = None,
    hours_of: Callable[[int, date], Hours] | None = None,
) -> Version:
    """A child of the month's current version. It keeps its parent's loads unless given others.

    `hours_of` gives the hours of a post's day, where they are not yet the month's own.
    """
    if loads is None:
        loads = month.current.loads if month.current else {}
    version = Version.objects.create(
        month=month, parent=month.current, kind=kind, reason=reason, loads=loads
    )
    timing = cache(hours_of or staffing_of(month).hours)

    def row(duty: Duty) -> Assignment:
        starts_at, length, rest = timing(duty.post_id, duty.date)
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
