"""What an import would do, worked out before anything is stored."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import models
from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import ngettext

from people.models import Person

Step = Callable[[], object]
Stored = TypeVar("Stored", bound=models.Model)


class Change(NamedTuple, Generic[Stored]):
    record: Stored  # As it will be, and not yet saved.
    subject: str
    lines: list[str]
    steps: Sequence[Step]  # What stores it.
    guess: str = ""  # Where the war name was guessed, the key under which to correct it.


@dataclass
class Plan(Generic[Stored]):
    added: list[Change[Stored]] = field(default_factory=list)
    changed: list[Change[Stored]] = field(default_factory=list)
    unchanged: list[Stored] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)  # To take besides those of the changes.
    unstorable: str = ""  # Why it cannot be stored now, though nothing is wrong with the file.
    summary: str = ""  # What the file was understood to say, in a sentence.
    rows: list[dict[str, Any]] = field(default_factory=list)  # The same in full, for programs.

    def put(self, record: Stored, values: Mapping[str, Any], subject: str) -> None:
        """Give a new or stored record these values, and note what that changes."""
        change = Change(record, subject, assign(record, values), [record.save])
        self.note(change, is_new=record.pk is None)

    def note(self, change: Change[Stored], *, is_new: bool) -> None:
        if is_new or change.lines:
            (self.added if is_new else self.changed).append(change)
        else:
            self.unchanged.append(change.record)

    @property
    def changes(self) -> list[Change[Stored]]:
        return [*self.changed, *self.added]


def assign(record: models.Model, values: Mapping[str, Any]) -> list[str]:
    """Give a record these values, unsaved, and return a line for each that is news."""
    lines = []
    for name, value in values.items():
        before, was = getattr(record, name), _shown(record, name)
        setattr(record, name, value)
        label = capfirst(getattr(record._meta.get_field(name), "verbose_name", name))
        if record.pk is None:
            lines.append(f"{label}: {_shown(record, name)}")
        elif before != value:
            lines.append(f"{label}: {was} → {_shown(record, name)}")
    return lines


def count_of_people(count: int) -> str:
    return ngettext("%(count)s person", "%(count)s people", count) % {"count": count}


def about(person: Person) -> dict[str, Any]:
    """How a row for programs names its person."""
    has_only_a_user_name = not person.stated_number and person.username
    return {
        "service_number": "" if has_only_a_user_name else person.service_number,
        "rank": str(person.rank or ""),
        "full_name": person.full_name,
        "war_name": person.war_name,
    }


def shown_day(day: date) -> str:
    return date_format(day, "j M Y")  # With the month's name, so that a mix-up shows.


def _shown(record: models.Model, name: str) -> str:
    value = getattr(record, name)
    if named := getattr(record, f"get_{name}_display", None):
        value = named()
    if isinstance(value, date):
        return shown_day(value)
    return "—" if value in (None, "") else str(value)
