"""Tells which rows of a personnel list are people whom the unit has already."""

from collections import defaultdict
from collections.abc import Sequence

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from people.importing.naming import name_words
from people.importing.plans import Plan
from people.importing.records import Record
from people.importing.who import Numbers, may_be
from people.models import Person
from people.models.person import login_key

Listed = list[tuple[Record, Person | None]]  # None for a newcomer.

NO_NUMBER = ("s/n", "n/a")  # Says that there is none, where a blank may be an oversight.


def recognise(records: Sequence[Record], known: Sequence[Person], plan: Plan[Person]) -> Listed:
    """By service number, else by rank and name. No row ever turns one person into another."""
    register, listed = _Register(known), []
    claimed: dict[int, Record] = {}
    for record in _once_each(records, plan):
        try:
            person = register.person_of(record)
            if person and (earlier := claimed.setdefault(person.pk, record)) is not record:
                raise _listed_twice(record, earlier)
        except ValidationError as refusal:
            plan.faults += refusal.messages
        else:
            listed.append((record, person))
    for record in (record for record, person in listed if person is None):
        for namesake in register.namesakes(record):
            if namesake.pk not in claimed:
                note = _(
                    "%(place)s is added as a new person, though %(person)s has the same name. If "
                    "they are one, first correct the rank or number on that person's page."
                )
                plan.notes.append(note % {"place": record.place, "person": namesake.label})
    return listed


def _names(record: Record) -> tuple[str, str]:
    return record.values.get("full_name", ""), record.values.get("war_name", "")


def _name_field(record: Record) -> str:
    return "full_name" if "full_name" in record.values else "war_name"


def _key(name: str) -> str:
    return " ".join(name_words(name))


def _listed_twice(record: Record, earlier: Record) -> ValidationError:
    cause = _(
        "this person is listed twice (%(place)s). Namesakes need their full names or numbers."
    )
    return ValidationError(record.fault(_name_field(record), cause % {"place": earlier.place}))


def _once_each(records: Sequence[Record], plan: Plan[Person]) -> list[Record]:
    """Someone may be listed twice, as on two sheets, if the rows do not disagree."""
    first: dict[tuple[str, ...], Record] = {}
    for record in records:
        number = record.values.get("service_number")
        full_name, war_name = map(_key, _names(record))
        named = (record.values["rank"].code, full_name, war_name)
        earlier = first.setdefault((login_key(number),) if number else named, record)
        shared = (earlier.values.keys() & record.values.keys()) - {"service_number"}
        disagree = any(earlier.values[name] != record.values[name] for name in shared)
        if number and disagree:
            cause = _("this number is listed twice with different details (%(place)s).")
            plan.faults.append(record.fault("service_number", cause % {"place": earlier.place}))
        elif not number and earlier is not record and (disagree or " " not in full_name):
            plan.faults += _listed_twice(record, earlier).messages
        else:
            earlier.values = record.values | earlier.values
    return list(first.values())


class _Register:
    def __init__(self, known: Sequence[Person]) -> None:
        self.numbers = Numbers(known)
        self.usernames = {login_key(each.username): each for each in known if each.username}
        self.named: dict[str, list[Person]] = defaultdict(list)
        for person in known:
            for key in {_key(person.full_name), _key(person.war_name)}:
                self.named[key].append(person)

    def person_of(self, record: Record) -> Person | None:
        if number := record.values.get("service_number"):
            return self._by_number(record, number)
        person = self._by_name(record, self.namesakes(record))
        cell = record.cells.get("service_number")
        has_none = person is not None and not person.stated_number
        if cell and cell.text.lower() not in NO_NUMBER and not has_none:
            cause = _("it must be filled in. Write s/n for someone who has no number.")
            raise ValidationError(record.fault("service_number", cause))
        return person

    def namesakes(self, record: Record) -> list[Person]:
        full_name, war_name = _names(record)
        keys = [_key(full_name), _key(war_name), *name_words(full_name)]
        found = dict.fromkeys(person for key in keys if key for person in self.named.get(key, []))
        return [person for person in found if may_be(person, full_name, war_name)]

    def _by_number(self, record: Record, number: str) -> Person | None:
        person = self.numbers.find(number)
        owner = self.usernames.get(login_key(number))
        if owner and owner != person:
            cause = _("%(person)s already logs in with this as a user name.")
            raise ValidationError(record.fault("service_number", cause % {"person": owner}))
        if person is None:
            numberless = [each for each in self.namesakes(record) if not each.stated_number]
            return self._by_name(record, numberless)
        if not may_be(person, *_names(record)):
            cause = _(
                "this is the number of %(person)s, and the row is someone else's. Check that this "
                "column holds service numbers. A new name is given on the person's page."
            )
            named = f"{person} ({person.full_name})"
            raise ValidationError(record.fault("service_number", cause % {"person": named}))
        return person

    @staticmethod
    def _by_name(record: Record, namesakes: Sequence[Person]) -> Person | None:
        """A full name outlasts a promotion. A war name alone holds only within the rank."""
        full_name = _key(_names(record)[0])
        same = [
            each for each in namesakes if " " in full_name and _key(each.full_name) == full_name
        ]
        of_rank = [each for each in same or namesakes if each.rank == record.values["rank"]]
        found = [each for each in of_rank if each.is_active] or of_rank or same
        if len(found) > 1:
            cause = _("several people have this name. Use their numbers.")
            raise ValidationError(record.fault(_name_field(record), cause))
        return found[0] if found else None
