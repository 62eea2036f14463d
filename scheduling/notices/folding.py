"""Keeps notices from multiplying with the rosters: one of a kind waits for each calendar month."""

from collections import defaultdict
from datetime import timedelta

from django.utils import timezone

from scheduling.models import Assignment, Month, Notice

FOLDED = (
    Notice.Kind.WISHES_OPEN,
    Notice.Kind.PUBLISHED,
    Notice.Kind.TO_REVIEW,
    Notice.Kind.NO_ROSTER,
)
QUIET_AFTER_A_MAIL = timedelta(hours=1)


def month_ids_of(notice: Notice) -> list[int]:
    """The months that a notice is about, in the order in which they were told."""
    return [*notice.facts.get("earlier_months", ()), notice.month_id]


def fold(notices: list[Notice], *, month: Month, kind: Notice.Kind) -> list[Notice]:
    """Of these unsaved notices, those worth saving. Each takes the place of its reader's unread.

    Someone who has heard that one roster is out is told of another only if they serve in it.
    """
    earlier = Notice.objects.filter(kind=kind, month__window=month.window_id)
    if kind == Notice.Kind.PUBLISHED:
        serving = Assignment.objects.filter(version=month.current_id).values("person")
        spared = set(earlier.exclude(person__in=serving).values_list("person", flat=True))
        notices = [notice for notice in notices if notice.person_id not in spared]
    unread = earlier.filter(seen_at=None, person__in=[notice.person_id for notice in notices])
    by_reader = defaultdict(list)
    for notice in unread.order_by("id"):
        by_reader[notice.person_id].append(notice)
    for notice in notices:
        for replaced in by_reader[notice.person_id]:
            _take_over(notice, replaced)
    unread.delete()
    return notices


def _take_over(notice: Notice, replaced: Notice) -> None:
    others = [pk for pk in month_ids_of(replaced) if pk != notice.month_id]
    if not others:
        return
    notice.facts = notice.facts | {"earlier_months": others}
    if replaced.mailed_at and timezone.now() - replaced.mailed_at < QUIET_AFTER_A_MAIL:
        notice.mail_due_at, notice.mailed_at = None, replaced.mailed_at
