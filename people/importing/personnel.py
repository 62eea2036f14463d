"""The personnel list: its columns, and what it would change."""

import re
from collections.abc import Sequence
from datetime import date
from typing import Any

from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from common.text import fold
from people.importing.plans import Plan
from people.importing.records import Record
from people.importing.schema import Field, Kind, Schema
from people.models import Person

NAME_ENDINGS = {"filho", "junior", "jr", "neto", "sobrinho", "sr", "ii", "iii"}
NO = "(n|no|nr|nro|num|numero)?"


def _is_no_row_count(values: Sequence[str]) -> bool:
    return [value.lstrip("0") for value in values[:3]] not in (["1", "2"], ["1", "2", "3"])


def _are_dates(values: Sequence[str]) -> bool:
    return any(re.search(r"\d+[/.-]\w+[/.-]\d+", value) for value in values)


NUMBER = Field(
    "service_number",
    _("service number"),
    Kind.NUMBER,
    rf"{NO}saram(matricula)? {NO}(matricula|matric|matr|mat)(saram)? {NO}nip "
    rf"{NO}(idt|ident|identidade|identificacao)(mil)? {NO}(ordem|registro) numero|num|nro|nr|n",
    "(service|svc|personnel|employee|serial)(number|no|nr|num|id)? (dod)?id(number|no)?|edipi "
    "number|no",
    most=32,
    suits=_is_no_row_count,
)
RANK = Field(
    "rank",
    _("rank"),
    Kind.RANK,
    "(posto|post|pst|pto|p)(e|ou)?(graduacao|grad|gr|g)(esp|atual)? "
    "(graduacao|grad|grd)(posto|esp|atual)? posto|patente",
    "rank(grade)?|graderank (pay)?grade",
)
FULL_NAME = Field(
    "full_name",
    _("full name"),
    Kind.TEXT,
    "nome(completo|compl|comp|civil) nomes? militar",
    "name",
    150,
)
WAR_NAME = Field(
    "war_name",
    _("war name"),
    Kind.TEXT,
    "(nome|nom|nm|n)?(guerra|guer|gue)|ng|nomeg sobrenome nome",
    "nomguerre|nametag|nametape|knownas|shortname lastname|surname|familyname",
    most=60,
)
SCHEMA = Schema(
    fields=(
        NUMBER,
        RANK,
        FULL_NAME,
        WAR_NAME,
        Field(
            "first_name",
            _("first name"),
            Kind.TEXT,
            "prenome",
            "givennames?",
            most=80,
            in_template=False,
        ),
        Field(
            "promoted_on",
            _("last promotion"),
            Kind.DAY,
            "(ultima|ult|u)?(promocao|promo|prom)|promovidoem",
            "(last)?(promotion|promoted)(on)?|dor|daterank",
        ),
        Field(
            "enlisted_on",
            _("enlistment"),
            Kind.DAY,
            "praca incorporacao|incorp|inclusao|ingresso|admissao|alistamento",
            "enlistment|enlisted|basd|pebd",
        ),
        Field(
            "seniority",
            _("place in seniority"),
            Kind.COUNT,
            f"{NO}(ordem)?(antiguidade|antig|ant)",
            "seniority(order|number)|placeinseniority",
            most=1_000_000,
            suits=lambda values: not _are_dates(values),
        ),
        Field(
            "section",
            _("section"),
            Kind.TEXT,
            "secao|sec|setor subunidade|su|pelotao|esquadrao|companhia|lotacao",
            "platoon|squad|department",
            most=60,
        ),
        Field("email", _("e-mail"), Kind.EMAIL, "correioeletronico", r"e?mail\w*", most=254),
    ),
    needs=(("service_number",), ("rank",), ("full_name", "war_name")),
)


def number_key(number: str) -> str:
    """Spreadsheets lose zeros and typists add dots, and it is still the same person."""
    return re.sub(r"[\W_]", "", number.casefold()).lstrip("0")


class Numbers:
    """Finds people by service number."""

    def __init__(self, people: Sequence[Person]) -> None:
        self._exact = {person.service_number.casefold(): person for person in people}
        self._alike: dict[str, Person | None] = {}
        for person in people:
            key = number_key(person.service_number)
            self._alike[key] = None if key in self._alike else person

    def find(self, number: str) -> Person | None:
        return self._exact.get(number.casefold()) or self._alike.get(number_key(number))


def plan_people(
    records: Sequence[Record], known: Sequence[Person], joined_on: date | None = None
) -> Plan[Person]:
    """A blank cell changes nothing, and nobody is removed for being off the list."""
    plan, numbers = Plan[Person](), Numbers(known)
    usernames = {person.username.casefold(): person for person in known}
    for record in _once_each(records, plan):
        values = dict(record.values)
        number = values.pop("service_number")
        person = numbers.find(number)
        if (owner := usernames.get(number.casefold())) and owner != person:
            cause = gettext("%(person)s already logs in with this as a user name.")
            plan.faults.append(record.fault("service_number", cause % {"person": owner}))
            continue
        if first_name := values.pop("first_name", ""):
            values.setdefault("full_name", f"{first_name} {values.get('war_name', '')}".strip())
        if person is None:
            person = _newcomer(number, values)
            values |= {"joined_on": joined_on} if joined_on else {}
        elif not person.is_active:
            note = gettext("%(person)s is on the list, but stays inactive.")
            plan.notes.append(note % {"person": person.label})
        plan.put(person, values, person.label)
    if plan.added and any(not {"full_name", "war_name"} <= each.values.keys() for each in records):
        note = gettext("Where a newcomer lacks a full name or a war name, the other one gives it.")
        plan.notes.append(note)
    return plan


def _once_each(records: Sequence[Record], plan: Plan[Person]) -> list[Record]:
    """Someone may be listed twice, as on two sheets, if the rows do not disagree."""
    first: dict[str, Record] = {}
    for record in records:
        earlier = first.setdefault(number_key(record.values["service_number"]), record)
        shared = (earlier.values.keys() & record.values.keys()) - {"service_number"}
        if any(earlier.values[name] != record.values[name] for name in shared):
            cause = gettext("this number is listed twice with different details (%(place)s).")
            plan.faults.append(record.fault("service_number", cause % {"place": earlier.place}))
        else:
            earlier.values = record.values | earlier.values
    return list(first.values())


def _newcomer(number: str, values: dict[str, Any]) -> Person:
    """Moves rank and names out of `values`: they show in the person's label."""
    full_name = values.setdefault("full_name", values.get("war_name", ""))
    war_name = values.pop("war_name", None) or _surname(full_name)
    person = Person(service_number=number, rank=values.pop("rank"), war_name=war_name)
    person.set_unusable_password()
    return person


def _surname(full_name: str) -> str:
    words = full_name.partition(",")[0].split() or [full_name]
    proper = [word for word in words if fold(word).strip(".") not in NAME_ENDINGS]
    return (proper or words)[-1][: WAR_NAME.most]


def most_senior_first(people: Sequence[Person]) -> list[Person]:
    """The order of `by_seniority`, for people who are not stored."""
    return sorted(
        people,
        key=lambda person: (
            -person.rank.level if person.rank else 1,
            (person.seniority is None, person.seniority),
            person.promoted_on or date.max,
            person.enlisted_on or date.max,
            person.service_number,
        ),
    )
