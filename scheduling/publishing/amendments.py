"""Changes to a month's settings that can be put off until a roster is approved, or taken back."""

import json
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from typing import Any, NamedTuple

from django.core.serializers.json import DjangoJSONEncoder
from django.db import models, transaction
from django.db.models import Q

from people.models import Unit
from scheduling.models import (
    DateDemand,
    Membership,
    Month,
    MonthDemand,
    Pin,
    Rules,
    SpecialLoad,
)
from scheduling.roster.crew import Crew
from scheduling.roster.rules import setting_fields

Values = dict[str, Any]


class RowChange(NamedTuple):
    """`before` and `after` hold the fields that differ. None means that there is no such row."""

    table: str
    key: Values
    before: Values | None
    after: Values | None


Amendment = tuple[RowChange, ...]


class SettingsTable(NamedTuple):
    model: type[models.Model]
    rows_of: Callable[[Month], Q]
    key: Sequence[str]
    fields: Sequence[str]

    @property
    def rows(self) -> models.Manager[Any]:
        return self.model._default_manager


def _itself(month: Month) -> Q:
    return Q(pk=month.pk)


def _own(month: Month) -> Q:
    return Q(month=month)


TABLES = {
    "rules": SettingsTable(Rules, _own, ["id"], [field.name for field in setting_fields()]),
    "month": SettingsTable(Month, _itself, ["id"], ["rest_caps", "precedence"]),
    "demand": SettingsTable(
        MonthDemand, _own, ["month_id", "post_id"], ["on_working_days", "on_red_days"]
    ),
    "date": SettingsTable(
        DateDemand, lambda month: Q(date__in=month.days), ["post_id", "date"], ["demand"]
    ),
    "member": SettingsTable(
        Membership, lambda month: Q(roster=month.roster_id), ["roster_id", "person_id"], ["part"]
    ),
    "load": SettingsTable(SpecialLoad, _own, ["month_id", "person_id"], ["duties", "on_call_days"]),
    "pin": SettingsTable(
        Pin, _own, ["month_id", "person_id", "date"], ["post_id", "waiver", "any_post"]
    ),
}


def read_amendment(stored: Iterable[Sequence[Any]]) -> Amendment:
    return tuple(map(RowChange._make, stored))


def amendment_by(month: Month, edit: Callable[[Month], None]) -> Amendment:
    """What `edit` would do to the month's settings. Nothing that it writes is kept."""
    before = _settings_of(month)
    with _rehearsal():
        edit(Month.objects.get(pk=month.pk))
        after = _settings_of(month)
    changes = []
    for table, key in sorted(before.keys() | after.keys()):
        old, new = before.get((table, key)), after.get((table, key))
        if old == new:
            continue
        if old and new:
            differing = [name for name in old if old[name] != new[name]]
            old, new = ({name: row[name] for name in differing} for row in (old, new))
        changes.append(RowChange(table, dict(zip(TABLES[table].key, key, strict=True)), old, new))
    return tuple(changes)


def amend(*, month: Month, amendment: Amendment, as_of: datetime | None = None) -> Month:
    """Returns the month as it then is. The caller holds the unit's lock.

    In a published month, the duties that have begun by `as_of` keep their rest and demand.
    """
    if not amendment:
        return month
    if month.current_id:
        until_now = Crew(month, as_of=as_of).staffing.settings_until_now()
        history = [*month.earlier_settings, until_now]
        Month.objects.filter(pk=month.pk).update(earlier_settings=history)
    for change in amendment:
        _write(change, change.after)
    return Month.objects.get(pk=month.pk)


@contextmanager
def as_if_amended(month: Month, amendment: Amendment, as_of: datetime | None) -> Iterator[Month]:
    """For reading only: the amendment is rolled back afterwards."""
    if not amendment:
        yield month
        return
    with _rehearsal():
        Unit.lock()
        yield amend(month=month, amendment=amendment, as_of=as_of)


def take_back_remedies(*, month: Month) -> None:
    """Undo an unpublished month's remedies, but spare what somebody has set by hand since."""
    for change in reversed(read_amendment(month.remedies)):
        table = TABLES[change.table]
        now = table.rows.filter(**change.key).values(*(change.after or table.fields)).first()
        if now == change.after:
            _write(change, change.before)
    month.remedies = []
    month.save(update_fields=["remedies"])


def _write(change: RowChange, values: Values | None) -> None:
    rows = TABLES[change.table].rows
    if values is None:
        rows.filter(**change.key).delete()
    elif change.before is not None and change.after is not None:
        rows.filter(**change.key).update(**values)
    elif _can_be_added(change, values):
        rows.update_or_create(**change.key, defaults=values)


def _can_be_added(change: RowChange, values: Values) -> bool:
    """Its post or person may have been deleted while the amendment waited."""
    row = change.key | values
    for field in TABLES[change.table].model._meta.fields:
        if isinstance(field, models.ForeignKey):
            others = field.remote_field.model._default_manager
            if not others.filter(pk=row[field.attname]).exists():
                return False
    return True


def _settings_of(month: Month) -> dict[tuple[str, tuple[Any, ...]], Values]:
    """By table and key, as JSON holds them."""
    settings = {}
    for name, table in TABLES.items():
        rows = list(table.rows.filter(table.rows_of(month)).values(*table.key, *table.fields))
        for row in json.loads(json.dumps(rows, cls=DjangoJSONEncoder)):
            key = tuple(row.pop(field) for field in table.key)
            settings[name, key] = row
    return settings


@contextmanager
def _rehearsal() -> Iterator[None]:
    with transaction.atomic():
        yield
        transaction.set_rollback(True)
