"""What an import would do, worked out before anything is stored."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, Generic, NamedTuple, TypeVar

from django.db import models
from django.utils.formats import date_format
from django.utils.text import capfirst

Stored = TypeVar("Stored", bound=models.Model)


class Change(NamedTuple, Generic[Stored]):
    record: Stored  # As it will be, and not yet saved.
    subject: str
    lines: list[str]


@dataclass
class Plan(Generic[Stored]):
    added: list[Change[Stored]] = field(default_factory=list)
    changed: list[Change[Stored]] = field(default_factory=list)
    unchanged: list[Stored] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def put(self, record: Stored, values: Mapping[str, Any], subject: str) -> None:
        """Give a new or stored record these values, and note what that changes."""
        is_new, lines = record.pk is None, []
        for name, value in values.items():
            before, was = getattr(record, name), _shown(record, name)
            setattr(record, name, value)
            label = capfirst(getattr(record._meta.get_field(name), "verbose_name", name))
            if is_new:
                lines.append(f"{label}: {_shown(record, name)}")
            elif before != value:
                lines.append(f"{label}: {was} → {_shown(record, name)}")
        if is_new or lines:
            (self.added if is_new else self.changed).append(Change(record, subject, lines))
        else:
            self.unchanged.append(record)

    @property
    def changes(self) -> Iterable[Change[Stored]]:
        return [*self.changed, *self.added]


def _shown(record: models.Model, name: str) -> str:
    value = getattr(record, name)
    if named := getattr(record, f"get_{name}_display", None):
        value = named()
    if isinstance(value, date):
        return date_format(value, "j M Y")  # With the month's name, so that a mix-up shows.
    return "—" if value in (None, "") else str(value)
