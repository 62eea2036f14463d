"""The rosters that a personnel list puts its people in."""

import re
from functools import partial

from django.utils.translation import gettext as _

from common.text import fold
from people.importing.contents import NO, YES
from people.importing.personnel import SCHEMA
from people.importing.plans import Plan, Step
from people.importing.qualifications import names_in
from people.importing.records import Record, fault_at
from people.models import Person
from scheduling.models import Membership, Part, Roster

ONLY = "(so |somente |apenas |only )?(escala )?"
PARTS = {
    Part.EVERY_DAY: f"{YES.pattern}|ambas|todas|both|all|preta e vermelha|p/v",
    Part.BLACK_ONLY: f"{ONLY}(p|pretas?|black( days)?)( only)?",
    Part.RED_ONLY: f"{ONLY}(v|vermelhas?|red( days)?)( only)?",
    Part.NONE: f"{NO.pattern}|fora|isento|nao concorre|exempt|out",
}


def _part_in(text: str) -> Part | None:
    fitting = (part for part, pattern in PARTS.items() if re.fullmatch(pattern, fold(text)))
    return next(fitting, None)


class Memberships:
    """A list or a tick names someone in a roster, a "no" leaves them out, a blank does nothing."""

    def __init__(self) -> None:
        self.rosters = {fold(roster.name): roster for roster in Roster.objects.all()}
        named = Membership.objects.values_list("roster", "person", "part")
        self.named = {(roster_id, person_id): part for roster_id, person_id, part in named}

    def __call__(
        self, record: Record, person: Person, plan: Plan[Person]
    ) -> tuple[list[str], list[Step]]:
        lines: list[str] = []
        steps: list[Step] = []
        for roster, part in self._stated(record, plan).items():
            if self.named.get((roster.pk, person.pk)) != part:
                lines.append(f"{roster}: {part.label}")
                steps.append(partial(_store, roster, person, part))
        return lines, steps

    def _stated(self, record: Record, plan: Plan[Person]) -> dict[Roster, Part]:
        stated: list[tuple[str, Part]] = []
        for name in names_in(record.values.get("rosters", "")):
            part = None if fold(name) in self.rosters else _part_in(name)
            stated.append(
                (record.cells["rosters"].heading, part) if part else (name, Part.EVERY_DAY)
            )
        for cell in record.values.get("roster", []):
            if part := _part_in(cell.text):
                stated.append((cell.heading, part))
            else:
                cause = _("write yes, no, black or red.")
                plan.faults.append(fault_at(record.place, cell, cause))
        parts = {}
        for name, part in stated:
            if roster := self._roster(name):
                parts[roster] = part
            else:
                note = _("There is no roster “%(name)s”, so nobody was put in it.")
                plan.notes.append(note % {"name": name})
        return parts

    def _roster(self, name: str) -> Roster | None:
        """A heading such as "Escala" means the unit's only one."""
        if "roster" in SCHEMA.fields_of(name) and len(self.rosters) == 1:
            return next(iter(self.rosters.values()))
        return self.rosters.get(fold(name))


def _store(roster: Roster, person: Person, part: Part) -> None:
    Membership.objects.update_or_create(roster=roster, person=person, defaults={"part": part})
