"""All that one day's bulletin says, and the record that it was issued."""

from copy import copy
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import F, Q

from people.models import Person, Unit
from people.unit import clock
from scheduling.models import Bulletin, Roster, Stationery
from scheduling.papers.changes import changes_for
from scheduling.papers.numbering import Number, number_of
from scheduling.papers.printouts import Printout, bulletin_of
from scheduling.roster.keepers import oversees, rosters_overseen_by

UNIT_NAMES = ("parent_command", "name", "roster_signer", "commander")


@dataclass(frozen=True)
class Edition:
    day: date
    printout: Printout
    unit: Unit  # With the names and signers of that day. Never save it.
    stationery: Stationery
    number: Number | None
    noted: list[Bulletin]  # Those with notes: the whole unit's, then each roster's.
    changes: list[str]


def issues_bulletin(person: Person, roster: Roster | None) -> bool:
    """Whether their printing it counts. Anyone else only takes a copy."""
    return oversees(person, roster.pk) if roster else person.is_staff


def writes_notes(person: Person, roster: Roster | None) -> bool:
    """Those of the whole unit are for someone who oversees every roster."""
    if roster:
        return oversees(person, roster.pk)
    others = Roster.objects.exclude(pk__in=rosters_overseen_by(person))
    return person.is_staff and not others.exists()


def stationery_on(day: date) -> Stationery:
    return Stationery.objects.filter(since__lte=day).order_by("since").last() or Stationery()


def edition_of(day: date, roster: Roster | None, unit: Unit) -> Edition:
    """A past day keeps the form, the number and the signers that it had."""
    stationery = stationery_on(day)
    stored = Bulletin.objects.filter(day=day).select_related("roster")
    if roster:
        stored = stored.filter(Q(roster=None) | Q(roster=roster))
    bulletins = list(stored.order_by(F("roster__place").asc(nulls_first=True), "roster_id"))
    if day < clock.today():
        unit = _as_printed(unit, bulletins)
    return Edition(
        day=day,
        printout=bulletin_of(day, roster),
        unit=unit,
        stationery=stationery,
        number=number_of(day) if stationery.is_numbered else None,
        noted=[bulletin for bulletin in bulletins if bulletin.notes],
        changes=changes_for(day, roster, unit) if stationery.lists_changes else [],
    )


def _as_printed(unit: Unit, bulletins: list[Bulletin]) -> Unit:
    then = copy(unit)
    for bulletin in bulletins:
        for field, name in bulletin.unit_names.items():
            setattr(then, field, name)
    return then


@transaction.atomic
def record_issue(edition: Edition) -> None:
    """Holds what a reprint must repeat. To print it again changes neither number nor moment.

    It was issued when first printed on its own day, or else when last printed ahead of it.
    """
    Unit.lock()
    now, day = clock.now(), edition.day
    whole_unit = Bulletin.objects.get_or_create(day=day, roster=None)[0]
    if day >= now.date():
        whole_unit.unit_names = {field: getattr(edition.unit, field) for field in UNIT_NAMES}
    if day <= now.date() and edition.number and not edition.number.letter:
        whole_unit.number = whole_unit.number or edition.number.serial
    whole_unit.save()
    if day < now.date():
        return
    printed = Bulletin.objects.get_or_create(day=day, roster=edition.printout.roster)[0]
    if printed.issued_at is None or printed.issued_at.astimezone(now.tzinfo).date() < day:
        printed.issued_at = now
        printed.save()
