"""Notes how each part's last try went, for any process to show."""

from datetime import datetime, timedelta
from typing import Any

from django.utils import timezone

from roster_site.models import Finding

Part = Finding.Part


def of(part: Part) -> Finding:
    return Finding.objects.filter(part=part).first() or Finding(part=part)


def note_success(part: Part) -> None:
    _note(part, has_failed=False, claimed_at=None)


def note_failure(part: Part, cause: str, detail: str = "") -> None:
    _note(part, has_failed=True, cause=cause, detail=detail)


def _note(part: Part, **fields: Any) -> None:
    fields |= {"at": timezone.now(), "is_wanted": False}
    if not Finding.objects.filter(part=part).update(**fields):
        Finding.objects.update_or_create(part=part, defaults=fields)


def forget(part: Part) -> None:
    Finding.objects.filter(part=part).delete()


def claim(part: Part, *, pause: timedelta) -> bool:
    """Whether this worker may try now. Until it succeeds, nobody else may for `pause`."""
    finding, _ = Finding.objects.get_or_create(part=part)
    if is_within(finding.claimed_at, pause):
        return False
    unclaimed = Finding.objects.filter(part=part, claimed_at=finding.claimed_at, at=finding.at)
    return bool(unclaimed.update(claimed_at=timezone.now()))


def is_within(moment: datetime | None, span: timedelta) -> bool:
    """A wrong clock leaves moments far in the future, and those are not recent either."""
    return moment is not None and abs(timezone.now() - moment) < span
