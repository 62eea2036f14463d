"""Promotions and qualifications that take effect from a day, which may lie ahead or behind.

A change that is dated today or earlier replaces those between its day and today. Whoever calls
these refreshes the months.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from datetime import date
from typing import Any

from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person, Qualification, QualificationHeld, Rank, RankHeld, Unit
from people.models.history import ALWAYS
from people.personnel.history import History, Place
from people.unit import clock


@transaction.atomic
def promote(
    *,
    person: Person,
    rank: Rank | None,
    day: date | None = None,
    seniority: int | None = None,
    actor: Person | None,
) -> None:
    """Give a rank from a day on, by default today. Doing so twice changes nothing more."""
    Unit.lock()
    person.refresh_from_db()
    today = clock.today()
    day = day or today
    place = Place(rank.pk if rank else None, day, seniority)
    if _date_place(person.pk, Place.of(person), place, day, today):
        _follow_history([person.pk], today)
        action, detail = gettext_noop("Changed the rank"), f"{rank or '—'}, {day}"
        audit(actor=actor, area=Area.PEOPLE, action=action, subject=person, detail=detail)
        person.refresh_from_db()


@transaction.atomic
def set_qualification(
    *,
    people: Iterable[Person],
    qualification: Qualification,
    is_held: bool,
    day: date | None = None,
    actor: Person | None,
) -> list[Person]:
    """Give or take it from a day on, by default today. Returns those for whom that is a change."""
    Unit.lock()
    today = clock.today()
    day = day or today
    holders = set(qualification.people.values_list("pk", flat=True))
    action = gettext_noop("Took a qualification")
    if is_held:
        action = gettext_noop("Gave a qualification")
    changed = []
    for person in people:
        rows = QualificationHeld.objects.filter(person=person, qualification=qualification)
        owner = {"person_id": person.pk, "qualification_id": qualification.pk}
        before, after = {"is_held": person.pk in holders}, {"is_held": is_held}
        if _write(rows, owner, before, after, day, today):
            changed.append(person)
            detail = f"{qualification}, {day}"
            audit(actor=actor, area=Area.PEOPLE, action=action, subject=person, detail=detail)
    _follow_history([person.pk for person in changed], today)
    return changed


@transaction.atomic
def take_back(*, change: RankHeld | QualificationHeld, actor: Person) -> None:
    """As if it had never been recorded."""
    Unit.lock()
    audit(actor=actor, area=Area.PEOPLE, action=gettext_noop("Removed"), subject=change)
    change.delete()
    _follow_history([change.person_id], clock.today())


@contextmanager
def dating(person_ids: Collection[int], *, may_backdate: bool = False) -> Iterator[None]:
    """Date whatever the block writes to these people's ranks and qualifications.

    It holds from today, but a new rank waits for a new promotion date that lies ahead. With
    `may_backdate` it also goes back to one that has passed.
    """
    with transaction.atomic():
        Unit.lock()
        places, held = _stored_places(person_ids), _stored_qualifications(person_ids)
        yield
        today, dated = clock.today(), History(person_ids).changed_ids
        changed = set()
        for person_id, after in _stored_places(person_ids).items():
            before = places[person_id]
            if after.rank_id != before.rank_id:
                day = _promotion_day(before, after, today, may_backdate)
                _date_place(person_id, before, after, day, today)
                changed.add(person_id)
            elif after != before and person_id in dated:
                _correct_place(person_id, after, today)
        now_held = _stored_qualifications(person_ids)
        for person_id in person_ids:
            for qualification_id in held[person_id] ^ now_held[person_id]:
                owner = {"person_id": person_id, "qualification_id": qualification_id}
                is_held = qualification_id in now_held[person_id]
                rows = QualificationHeld.objects.filter(**owner)
                _write(rows, owner, {"is_held": not is_held}, {"is_held": is_held}, today, today)
        _follow_history(changed, today)


def follow_the_date() -> None:
    """Bring every record in line with today. It also undoes what a wrong clock brought about."""
    today, history = clock.today(), History()
    if any(_misplaced(history, today)) or any(_misqualified(history, today)):
        with transaction.atomic():
            Unit.lock()
            _follow_history(None, today)


def _promotion_day(before: Place, after: Place, today: date, may_backdate: bool) -> date:
    if after.promoted_on is None or after.promoted_on == before.promoted_on:
        return today
    return after.promoted_on if may_backdate else max(after.promoted_on, today)


def _date_place(person_id: int, before: Place, after: Place, day: date, today: date) -> bool:
    rows, owner = RankHeld.objects.filter(person=person_id), {"person_id": person_id}
    return _write(rows, owner, before._asdict(), after._asdict(), day, today)


def _correct_place(person_id: int, place: Place, today: date) -> None:
    """Within one rank, a new date or place in seniority mends the record, and is no event."""
    in_force = RankHeld.objects.filter(person=person_id, since__lte=today).last()
    if in_force:
        RankHeld.objects.filter(pk=in_force.pk).update(**place._asdict())


def _write(
    rows: QuerySet[Any],
    owner: dict[str, int],
    before: dict[str, Any],
    after: dict[str, Any],
    day: date,
    today: date,
) -> bool:
    """Put `after` in one timeline from `day` on, and tell whether that changed it."""
    old = {row.pop("since"): row for row in rows.values("since", *after)} or {ALWAYS: before}
    new = {since: row for since, row in old.items() if not day <= since <= max(day, today)}
    on_the_eve = new[max(since for since in new if since < day)]
    if on_the_eve != after:
        new[day] = after
    if new == old:
        return False
    rows.delete()
    rows.bulk_create(rows.model(**owner, since=since, **row) for since, row in new.items())
    return True


def _follow_history(person_ids: Collection[int] | None, today: date) -> None:
    """Write into these people's records, or everyone's, what their history says of today."""
    history = History(person_ids)
    for person in _misplaced(history, today):
        person.save(update_fields=["rank", "promoted_on", "seniority"])
    holders = defaultdict(list)
    for person_id, qualification_id, is_held in _misqualified(history, today):
        holders[qualification_id, is_held].append(person_id)
    for (qualification_id, is_held), ids in holders.items():
        people = Qualification.objects.get(pk=qualification_id).people
        if is_held:
            people.add(*ids)
        else:
            people.remove(*ids)
    Person.objects.filter(pk__in=history.changed_ids).mark_namesakes()


def _misplaced(history: History, today: date) -> Iterator[Person]:
    """Each person whose record has another day's rank, as it should be."""
    for person in Person.objects.filter(pk__in=history.changed_ids):
        now = history.on(person, today)
        if Place.of(now) != Place.of(person):
            yield now


def _misqualified(history: History, today: date) -> Iterator[tuple[int, int, bool]]:
    """A person's id, a qualification that their record has wrong, and whether they hold it."""
    stored = _stored_qualifications(history.changed_ids)
    for person_id in history.changed_ids:
        held = history.qualifications_on(person_id, stored[person_id], today)
        for qualification_id in held ^ stored[person_id]:
            yield person_id, qualification_id, qualification_id in held


def _stored_places(person_ids: Collection[int]) -> dict[int, Place]:
    rows = Person.objects.filter(pk__in=person_ids).values_list("pk", *Place._fields)
    return {person_id: Place(*place) for person_id, *place in rows}


def _stored_qualifications(person_ids: Collection[int]) -> dict[int, set[int]]:
    rows = Person.qualifications.through.objects.filter(person__in=person_ids)
    held = defaultdict(set)
    for person_id, qualification_id in rows.values_list("person", "qualification"):
        held[person_id].add(qualification_id)
    return held
