"""Each kind of list: how it is read, and what it would change."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from common.text import fold
from people.importing import absence_columns, absences, personnel
from people.importing.directory import Directory
from people.importing.plans import Plan
from people.importing.qualifications import Qualifications
from people.importing.reading import Reading
from people.importing.records import Known, Record
from people.importing.schema import Schema
from people.models import Area, Person, Qualification
from people.unit import clock
from people.unit.rank_names import RankNames
from preferences.models import Window
from scheduling.imports import duties, wishes
from scheduling.imports.memberships import Memberships
from scheduling.models import Month, Roster
from scheduling.queue import last_duties
from scheduling.tally import openings


def _known_people(ranks: RankNames) -> Known:
    return Known(names_someone=Directory(ranks).find)


@dataclass(frozen=True)
class Importer:
    schema: Schema
    plan: Callable[[Reading], Plan[Any]]
    area: Area
    known: Callable[[RankNames], Known] = _known_people
    then: Callable[..., None] | None = None  # Called with the `actor`, once something is stored.


def _from_records(
    plan: Callable[[Sequence[Record], RankNames], Plan[Any]],
) -> Callable[[Reading], Plan[Any]]:
    return lambda reading: plan(reading.records, reading.ranks)


def _known_headings(ranks: RankNames) -> Known:
    qualifications = {fold(each.name): "qualification" for each in Qualification.objects.all()}
    rosters = {fold(each.name): "roster" for each in Roster.objects.exclude(name="")}
    return Known(columns=qualifications | rosters)


def _plan_people(reading: Reading) -> Plan[Person]:
    # Once a roster is out, whoever is added is a newcomer, who owes nothing for the past.
    joined_on = clock.today() if Month.objects.exclude(current=None).exists() else None
    return personnel.plan_people(
        reading.records,
        list(Person.objects.by_seniority()),
        joined_on,
        reading.choices.war_names,
        extras=(Qualifications(), Memberships()),
    )


PEOPLE = Importer(personnel.SCHEMA, _plan_people, Area.PEOPLE, _known_headings)
ABSENCES = Importer(absence_columns.SCHEMA, _from_records(absences.plan_absences), Area.ABSENCES)


def tallies_of(roster: Roster) -> Importer:
    plan = _from_records(partial(openings.plan_tallies, roster))
    return Importer(openings.SCHEMA, plan, Area.ROSTERS)


def last_duties_of(roster: Roster) -> Importer:
    plan = _from_records(partial(last_duties.plan_last_duties, roster))
    reorder = partial(last_duties.reorder_drafts, roster=roster)
    return Importer(last_duties.SCHEMA, plan, Area.ROSTERS, then=reorder)


def _known_people_and_posts(ranks: RankNames) -> Known:
    return replace(_known_people(ranks), marks=duties.marks_of_posts())


def _reorder_all_drafts(*, actor: Person | None) -> None:
    for roster in Roster.objects.all():
        last_duties.reorder_drafts(roster=roster, actor=actor)


def duties_of(roster: Roster) -> Importer:
    plan = _from_records(partial(duties.plan_duties, roster))
    return Importer(duties.SCHEMA, plan, Area.ROSTERS, _known_people_and_posts, _reorder_all_drafts)


def wishes_for(window: Window | None, allowed: Collection[int] | None = None) -> Importer:
    """With no window, the file's days choose among the open ones."""

    def known(ranks: RankNames) -> Known:
        windows = [window] if window else list(Window.objects.filter(is_open=True))
        month = windows[0].first_day if len(windows) == 1 else None
        return replace(_known_people(ranks), month=month)

    plan = _from_records(partial(wishes.plan_wishes, window, allowed))
    return Importer(wishes.SCHEMA, plan, Area.ROSTERS, known)
