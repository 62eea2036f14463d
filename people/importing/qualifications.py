"""The qualifications that a personnel list gives its people."""

import re
from functools import partial

from django.utils.text import capfirst
from django.utils.translation import gettext as _

from common.text import fold
from people.importing.contents import NO
from people.importing.plans import Plan, Step
from people.importing.records import Record
from people.models import Person, Qualification

LONGEST_NAME = 60
NONE = re.compile("nenhuma?|nao( possui| tem)?|none")


def names_in(text: str) -> list[str]:
    names = (name.strip() for name in re.split(r"[,;|]| / ", text))
    return [name for name in names if name and not NONE.fullmatch(fold(name))]


class Qualifications:
    """A list or a tick adds one, a "no" takes it away, and a blank changes nothing."""

    def __init__(self) -> None:
        self.names = {fold(each.name): each.name for each in Qualification.objects.all()}
        held = Person.qualifications.through.objects.values_list("person", "qualification__name")
        self.held = set(held)

    def __call__(
        self, record: Record, person: Person, plan: Plan[Person]
    ) -> tuple[list[str], list[Step]]:
        stated = dict.fromkeys(names_in(record.values.get("qualifications", "")), True)
        for cell in record.values.get("qualification", []):
            stated[cell.heading or cell.column] = not NO.fullmatch(fold(cell.text))
        changes = {}
        for written, has_it in stated.items():
            key = fold(written[:LONGEST_NAME])
            if has_it and key not in self.names:
                self.names[key] = written[:LONGEST_NAME]
                plan.notes.append(_("“%(name)s” is a new qualification.") % {"name": written})
            if key in self.names and has_it != ((person.pk, self.names[key]) in self.held):
                changes[self.names[key]] = has_it
        if not changes:
            return [], []
        shown = ", ".join(f"{'+' if has_it else '−'}{name}" for name, has_it in changes.items())
        return [f"{capfirst(_('qualifications'))}: {shown}"], [partial(_store, person, changes)]


def _store(person: Person, changes: dict[str, bool]) -> None:
    for name, has_it in changes.items():
        qualification = Qualification.objects.get_or_create(name=name)[0]
        if has_it:
            person.qualifications.add(qualification)
        else:
            person.qualifications.remove(qualification)
