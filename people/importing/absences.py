"""A list of absences: its columns, and what it would change."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.text import fold
from people.importing.directory import WHO, WHO_IS_NEEDED, with_people
from people.importing.plans import Plan
from people.importing.records import Record
from people.importing.schema import Field, Kind, Schema
from people.models import Absence, Person
from people.models.absence import LONGEST_ABSENCE_DAYS
from people.unit.rank_names import RankNames

Values = dict[str, Any]

LONGEST_NOTE = 200
REASONS = {
    Absence.Reason.MEDICAL: r"medic|saude|\blts|atestado|baixa|hospital|sick",
    Absence.Reason.COURSE: "curso|estagio|course|school|training",
    Absence.Reason.MISSION: "missao|viagem|operacao|mission|tdy|deploy",
    Absence.Reason.LEAVE: "ferias|licenca|dispensa|leave|vacation|holiday",
}
SCHEMA = Schema(
    fields=(
        *WHO,
        Field(
            "first_day",
            _("first day"),
            Kind.DAY,
            "(inicio|inicial|ini)(ferias|afastamento)?|primeirodia|saida|desde|de",
            "start|from|begin|begins|starts",
        ),
        Field(
            "last_day",
            _("last day"),
            Kind.DAY,
            "(termino|fim|final)(ferias|afastamento)?|ultimodia|ate",
            "end|to|until|ends|through",
        ),
        Field(
            "days",
            _("number of days"),
            Kind.COUNT,
            "(n|no|numero|qtd|qtde|quantidade)?dias|duracao",
            "numberdays|duration",
            most=LONGEST_ABSENCE_DAYS,
            in_template=False,
        ),
        Field(
            "reason", _("reason"), Kind.TEXT, "motivo|tipo(afastamento)?|afastamento", "type", 200
        ),
        Field("note", _("note"), Kind.TEXT, "obs|observac(ao|oes)|nota", "notes|remarks", 200),
    ),
    needs=(WHO_IS_NEEDED, ("first_day",), ("last_day", "days")),
    may_be_blank=("last_day",),
)


def plan_absences(records: Sequence[Record], ranks: RankNames) -> Plan[Absence]:
    plan, stored = Plan[Absence](), defaultdict(list)
    for absence in Absence.objects.all():
        stored[absence.person_id].append(absence)
    for person, rows in _rows_by_person(records, ranks, plan.faults).items():
        known = _matched(rows, stored[person.pk])
        for values in rows:
            absence = known.get(values["first_day"]) or Absence()
            absence.person = person
            plan.put(absence, values, person.label)
    return plan


def _rows_by_person(
    records: Sequence[Record], ranks: RankNames, faults: list[str]
) -> dict[Person, list[Values]]:
    """An absence may be listed twice, if the rows do not disagree."""
    rows: dict[Person, list[Values]] = defaultdict(list)
    first: dict[tuple[Person, date], Record] = {}
    for record, person in with_people(records, ranks, faults):
        if record.values.keys().isdisjoint({"last_day", "days"}):
            faults.append(record.fault("last_day", gettext("it must be filled in.")))
            continue
        values = _values(record)
        earlier = first.setdefault((person, values["first_day"]), record)
        if _values(earlier) != values:
            cause = gettext("this absence is listed twice with different details (%(place)s).")
            faults.append(record.fault("first_day", cause % {"place": earlier.place}))
        elif fault := _span_fault(record, values):
            faults.append(fault)
        elif earlier is record:
            rows[person].append(values)
    return rows


def _matched(rows: list[Values], stored: list[Absence]) -> dict[date, Absence]:
    """By a row's first day, the stored absence that it updates. No two rows get the same one."""
    matched: dict[date, Absence] = {}
    for fits in (_starts_alike, _corrects_the_start):
        for values in rows:
            for absence in stored:
                if absence not in matched.values() and fits(values, absence):
                    matched.setdefault(values["first_day"], absence)
    return matched


def _starts_alike(values: Values, absence: Absence) -> bool:
    return bool(values["first_day"] == absence.first_day)


def _corrects_the_start(values: Values, absence: Absence) -> bool:
    """Overlapping is not enough: sick days within a leave must not replace the leave."""
    if values.get("reason", absence.reason) != absence.reason:
        return False
    starts, ends = (values["first_day"], absence.first_day), (values["last_day"], absence.last_day)
    shared, spanned = (min(ends) - max(starts)).days + 1, (max(ends) - min(starts)).days + 1
    return bool(values["last_day"] == absence.last_day or 2 * shared > spanned)


def _values(record: Record) -> Values:
    read = record.values
    last_day = read.get("last_day") or read["first_day"] + timedelta(read["days"] - 1)
    values, note = {"first_day": read["first_day"], "last_day": last_day}, read.get("note")
    if words := read.get("reason"):
        known = (reason for reason, pattern in REASONS.items() if re.search(pattern, fold(words)))
        values["reason"] = next(known, Absence.Reason.OTHER)
        if values["reason"] == Absence.Reason.OTHER:  # The unit's own word for it is kept.
            note = " · ".join(filter(None, (words, note)))[:LONGEST_NOTE]
    return values | ({"note": note} if note else {})


def _span_fault(record: Record, values: Values) -> str:
    end = "last_day" if "last_day" in record.values else "days"
    length = (values["last_day"] - values["first_day"]).days
    if length < 0:
        return record.fault(end, gettext("The last day cannot come before the first."))
    if length > LONGEST_ABSENCE_DAYS:
        return record.fault(end, gettext("An absence lasts at most five years. Check the year."))
    return ""
