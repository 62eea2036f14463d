"""Storing rosters that are not published yet."""

from collections.abc import Iterable
from typing import Any

from scheduling.models import Assignment, Month, Version
from scheduling.roster.duties import Duty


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
    Assignment.objects.bulk_create(Assignment(version=version, **duty._asdict()) for duty in duties)
    return version


def set_draft(*, month: Month, draft: Version | None) -> None:
    """Replace the roster that awaits review. The caller holds the unit's lock."""
    month.draft = draft
    month.save(update_fields=["draft"])
    month.versions.filter(number=None).exclude(pk=month.draft_id or 0).delete()
