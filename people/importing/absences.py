"""A list of absences: its columns, and what it would change."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import timedelta
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from people.forms.personnel import LONGEST_ABSENCE_DAYS
from people.importing.directory import WHO, WHO_IS_NEEDED, with_people
from people.importing.plans import Plan
from people.importing.records import Record
from people.importing.schema import Field, Kind, Schema
from people.models import Absence
from people.rank_names import RankNames
from people.text import fold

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
    """A row updates the person's absence that starts on the same day, if there is one."""
    plan, stored = Plan[Absence](), defaultdict(list)
    for absence in Absence.objects.all():
        stored[absence.person_id].append(absence)
    rows: dict[tuple[int, Any], tuple[Record, dict[str, Any]]] = {}
    people = {}
    for record, person in with_people(records, ranks, plan.faults):
        if record.values.keys().isdisjoint({"last_day", "days"}):
            plan.faults.append(record.fault("last_day", gettext("it must be filled in.")))
            continue
        people[person.pk], values = person, _values(record)
        earlier, agreed = rows.setdefault((person.pk, values["first_day"]), (record, values))
        if agreed != values:
            cause = gettext("this absence is listed twice with different details (%(place)s).")
            plan.faults.append(record.fault("first_day", cause % {"place": earlier.place}))
        elif fault := _span_fault(record, values):
            plan.faults.append(fault)
    for (person_id, first_day), (_record, values) in rows.items():
        same = [each for each in stored[person_id] if each.first_day == first_day]
        absence = same[0] if same else Absence(person_id=person_id)
        absence.person = people[person_id]
        plan.put(absence, values, absence.person.label)
    return plan


def _values(record: Record) -> dict[str, Any]:
    read = record.values
    last_day = read.get("last_day") or read["first_day"] + timedelta(read["days"] - 1)
    values, note = {"first_day": read["first_day"], "last_day": last_day}, read.get("note")
    if words := read.get("reason"):
        known = (reason for reason, pattern in REASONS.items() if re.search(pattern, fold(words)))
        values["reason"] = next(known, Absence.Reason.OTHER)
        if values["reason"] == Absence.Reason.OTHER:  # The unit's own word for it is kept.
            note = " · ".join(filter(None, (words, note)))[:LONGEST_NOTE]
    return values | ({"note": note} if note else {})


def _span_fault(record: Record, values: dict[str, Any]) -> str:
    end = "last_day" if "last_day" in record.values else "days"
    length = (values["last_day"] - values["first_day"]).days
    if length < 0:
        return record.fault(end, gettext("The last day cannot come before the first."))
    if length > LONGEST_ABSENCE_DAYS:
        return record.fault(end, gettext("An absence lasts at most five years. Check the year."))
    return ""
