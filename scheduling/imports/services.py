"""Stores what a spreadsheet says: all of it, or nothing."""

import hashlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.importing import absences, personnel
from people.importing.plans import Plan
from people.importing.records import Choices, Reading, Record
from people.importing.schema import Schema
from people.importing.tables import Table
from people.models import Absence, Area, Person, Rank, Unit
from people.unit import clock
from people.unit.rank_names import RankNames
from scheduling.models import Month, Roster
from scheduling.publishing.refreshing import refresh_months
from scheduling.queue import last_duties
from scheduling.tally import openings


@dataclass(frozen=True)
class Importer:
    schema: Schema
    plan: Callable[[Sequence[Record], RankNames], Plan[Any]]
    area: Area
    then: Callable[..., None] | None = None  # Called with the `actor`, once something is stored.


@dataclass(frozen=True)
class Preview:
    reading: Reading
    plan: Plan[Any]

    @property
    def faults(self) -> list[str]:
        return self.reading.faults + self.plan.faults

    @property
    def is_ready(self) -> bool:
        return not (self.faults or self.reading.has_questions)

    @property
    def digest(self) -> str:
        changes = [(change.subject, change.lines) for change in self.plan.changes]
        return hashlib.sha256(repr(changes).encode()).hexdigest()


def _plan_people(records: Sequence[Record], ranks: RankNames) -> Plan[Person]:
    # Once a roster is out, whoever is added is a newcomer, who owes nothing for the past.
    joined_on = clock.today() if Month.objects.exclude(current=None).exists() else None
    return personnel.plan_people(records, list(Person.objects.by_seniority()), joined_on)


PEOPLE = Importer(personnel.SCHEMA, _plan_people, Area.PEOPLE)
ABSENCES = Importer(absences.SCHEMA, absences.plan_absences, Area.ABSENCES)


def tallies_of(roster: Roster) -> Importer:
    return Importer(openings.SCHEMA, partial(openings.plan_tallies, roster), Area.ROSTERS)


def last_duties_of(roster: Roster) -> Importer:
    plan = partial(last_duties.plan_last_duties, roster)
    reorder = partial(last_duties.reorder_drafts, roster=roster)
    return Importer(last_duties.SCHEMA, plan, Area.ROSTERS, then=reorder)


def preview(*, importer: Importer, tables: Sequence[Table], choices: Choices) -> Preview:
    ranks = RankNames(Rank.objects.all())
    reading = Reading(tables, importer.schema, ranks, choices)
    return Preview(reading, importer.plan(reading.records, ranks))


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
    for change in now.plan.changes:
        is_new = change.record.pk is None
        change.record.save()
        audit(
            actor=actor,
            area=importer.area,
            action=gettext_noop("Added by import") if is_new else gettext_noop("Changed by import"),
            subject=change.record,
            detail="\n".join(change.lines),
        )
    if importer.then and now.plan.changes:
        importer.then(actor=actor)
    refresh_months(first_day=first_day)
    return now.plan


def _first_day_touched(plan: Plan[Any]) -> date | None:
    """A past absence changes what was owed, both where it now starts and where it did."""
    new = [change.record for change in plan.changes if isinstance(change.record, Absence)]
    old = Absence.objects.filter(pk__in=[absence.pk for absence in new if absence.pk])
    return min((absence.first_day for absence in [*new, *old]), default=None)
