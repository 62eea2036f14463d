"""Stores what a spreadsheet says: all of it, or nothing."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.importing.plans import Change, Plan
from people.importing.reading import Reading
from people.importing.records import Choices
from people.importing.tables import Table
from people.models import Absence, Person, Rank, Unit
from people.personnel.changes import dating
from people.unit.rank_names import RankNames
from scheduling.imports.importers import PEOPLE, Importer
from scheduling.publishing.refreshing import refresh_months


@dataclass(frozen=True)
class Preview:
    reading: Reading
    plan: Plan[Any]

    @property
    def faults(self) -> list[str]:
        return list(dict.fromkeys(self.reading.faults + self.plan.faults))

    @property
    def notes(self) -> list[str]:
        return self.reading.notes + self.plan.notes

    @property
    def is_ready(self) -> bool:
        return not (self.faults or self.reading.has_questions or self.plan.unstorable)

    @property
    def digest(self) -> str:
        changes = [(_identity(change), change.lines) for change in self.plan.changes]
        return hashlib.sha256(repr(changes).encode()).hexdigest()


def _identity(change: Change[Any]) -> str:
    """Without a guessed war name, which may be corrected in the very request that confirms."""
    if not change.guess:
        return change.subject
    person = change.record
    return f"{change.guess} {person.rank} {person.stated_number}"


def preview(*, importer: Importer, tables: Sequence[Table], choices: Choices) -> Preview:
    ranks = RankNames(Rank.objects.all())
    reading = Reading(tables, importer.schema, ranks, choices, importer.known(ranks))
    return Preview(reading, importer.plan(reading))


@transaction.atomic
def store(
    *,
    importer: Importer,
    tables: Sequence[Table],
    choices: Choices,
    digest: str,
    actor: Person | None,
) -> Plan[Any]:
    """Do what the preview with this digest showed, if that is still what would be done."""
    Unit.lock()
    now = preview(importer=importer, tables=tables, choices=choices)
    if not now.is_ready or now.digest != digest:
        raise ValidationError(_("Nothing was imported, because the preview changed. Check it."))
    first_day = _first_day_touched(now.plan)
    updated = [change.record.pk for change in now.plan.changed] if importer is PEOPLE else []
    with dating(updated):
        for change in now.plan.changed:
            _apply(change, gettext_noop("Changed by import"), importer, actor)
        for change in now.plan.added:
            _apply(change, gettext_noop("Added by import"), importer, actor)
        for step in now.plan.steps:
            step()
    if importer.then and now.plan.changes:
        importer.then(actor=actor)
    refresh_months(first_day=first_day)
    return now.plan


def _apply(change: Change[Any], action: str, importer: Importer, actor: Person | None) -> None:
    for step in change.steps:
        step()
    detail = "\n".join(change.lines)
    audit(actor=actor, area=importer.area, action=action, subject=change.record, detail=detail)


def _first_day_touched(plan: Plan[Any]) -> date | None:
    """A past absence changes what was owed, both where it now starts and where it did."""
    new = [change.record for change in plan.changes if isinstance(change.record, Absence)]
    old = Absence.objects.filter(pk__in=[absence.pk for absence in new if absence.pk])
    return min((absence.first_day for absence in [*new, *old]), default=None)
