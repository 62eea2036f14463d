"""Writing notices, and marking them as read."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from django.utils import timezone

from people.models import Person
from scheduling.models import Month, Notice, Version
from scheduling.notices.carrier import carrier
from scheduling.notices.folding import FOLDED, fold
from scheduling.roster.commitments import Commitment, as_commitments
from scheduling.roster.duties import Change, Duty, by_person


def notify(
    *, month: Month, kind: Notice.Kind, key: str, facts_by_person: Mapping[int, dict[str, Any]]
) -> None:
    """Tell each active person once about the event that `key` names."""
    told = Notice.objects.filter(kind=kind, key=key).values("person")
    readers = Person.objects.filter(is_active=True, pk__in=facts_by_person).exclude(pk__in=told)
    now, sends_mail = timezone.now(), carrier().is_set_up()
    notices = [
        Notice(
            person_id=person_id,
            month=month,
            kind=kind,
            key=key,
            facts=facts_by_person[person_id],
            matters_until=_last_day(facts_by_person[person_id]),
            mail_due_at=now if email and sends_mail else None,
        )
        for person_id, email in readers.values_list("pk", "email")
    ]
    if kind in FOLDED:
        notices = fold(notices, month=month, kind=kind)
    Notice.objects.bulk_create(notices, ignore_conflicts=True)


def _last_day(facts: dict[str, Any]) -> str | None:
    changed = [*facts.get("removed", ()), *facts.get("added", ()), *facts.get("retimed", ())]
    return max((day for day, _post in changed), default=None)


def notify_all(
    *, people: Iterable[Person], month: Month, kind: Notice.Kind, key: str, **facts: Any
) -> None:
    notify(month=month, kind=kind, key=key, facts_by_person={p.pk: facts for p in people})


def notify_change(*, version: Version, change: Change) -> None:
    """Whoever loses a duty hears of it, just as whoever gains one."""
    removed, added = by_person(change.removed), by_person(change.added)
    facts = {
        person_id: {
            "removed": duty_facts(removed[person_id]),
            "added": duty_facts(added[person_id]),
        }
        for person_id in change.person_ids
    }
    notify(
        month=version.month, kind=Notice.Kind.CHANGED, key=str(version.pk), facts_by_person=facts
    )


def notify_new_hours(*, version: Version) -> None:
    """Whoever's duty starts or ends at another time than in the version before hears of it."""
    assert version.parent
    before = {d.cell: str(d.hours) for d in as_commitments(version.parent.assignments.all())}
    facts: dict[int, dict[str, Any]] = defaultdict(lambda: {"retimed": []})
    for duty in sorted(as_commitments(version.assignments.all())):
        if before[duty.cell] != str(duty.hours):
            facts[duty.person_id]["retimed"] += duty_facts([duty])
            facts[duty.person_id]["hours"] = str(duty.hours)
    notify(
        month=version.month, kind=Notice.Kind.CHANGED, key=str(version.pk), facts_by_person=facts
    )


def duty_facts(duties: Iterable[Duty | Commitment]) -> list[list[str | int]]:
    """The day and post of each, as JSON gives them back."""
    return [[duty.date.isoformat(), duty.post_id] for duty in duties]


def mark_seen(*, person: Person, **which: Any) -> None:
    """Opening the page that a notice points to counts as reading it."""
    unseen = person.notices.filter(seen_at=None, **which)
    if unseen.exists():  # Spares most visits SQLite's write lock.
        unseen.update(seen_at=timezone.now())


def acknowledge(*, notice: Notice) -> None:
    now = timezone.now()
    Notice.objects.filter(pk=notice.pk, acknowledged_at=None).update(
        acknowledged_at=now, seen_at=now
    )
