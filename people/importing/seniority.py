"""Seniority from a list: by a stated place, else by dates, else by the order of its rows."""

from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from functools import partial

from django.utils.translation import gettext as _

from people.importing.plans import Plan
from people.importing.recognising import Listed
from people.importing.records import Record
from people.models import Person
from people.personnel.history import seniority_key


def basis(records: Sequence[Record]) -> str:
    given = {name for record in records for name in record.values}
    if "seniority" in given:
        return _("Within a rank, seniority follows the places that the list states.")
    if given & {"promoted_on", "enlisted_on"}:
        return _("Within a rank, seniority follows the dates, and then the order of the list.")
    return _("Within a rank, seniority follows the order of the list.")


def places_in_list(listed: Listed, known: Sequence[Person], plan: Plan[Person]) -> dict[str, int]:
    """By record's key, its person's new `list_place`. `known` come most senior first.

    A list of most of a rank orders the rank anew. One of a few people puts newcomers last.
    """
    by_rank: dict[str, Listed] = defaultdict(list)
    for record, person in listed:
        by_rank[record.values["rank"].code].append((record, person))
    places: dict[str, int] = {}
    for code, rows in by_rank.items():
        holders = [each for each in known if each.is_active and str(each.rank) == code]
        ids = {person.pk for person in holders}
        staying = [person for _record, person in rows if person and person.pk in ids]
        new = [record for record, person in rows if not person or person.pk not in ids]
        if not new and _keeps_the_order(staying, holders):
            continue
        if 2 * len(staying) > len(holders):
            places |= {record.key: at for at, (record, _person) in enumerate(rows, start=1)}
        elif new:
            if any(person.list_place is None for person in holders):
                plan.steps.append(partial(_fix_places, [person.pk for person in holders]))
            last = max([len(holders), *(person.list_place or 0 for person in holders)])
            places |= {record.key: at for at, record in enumerate(new, start=last + 1)}
    return places


def _keeps_the_order(listed: Sequence[Person], holders: Sequence[Person]) -> bool:
    """Whether following the list would leave these people as they stand."""
    ids = {person.pk for person in listed}
    relisted = [copy(person) for person in listed]
    for place, person in enumerate(relisted):
        person.list_place = place
    return most_senior_first(relisted) == [each for each in holders if each.pk in ids]


def _fix_places(person_ids: Sequence[int]) -> None:
    """Keep these people in today's order, or newcomers with a place would pass them."""
    for place, person_id in enumerate(person_ids, start=1):
        Person.objects.filter(pk=person_id).update(list_place=place)


def most_senior_first(people: Sequence[Person]) -> list[Person]:
    return sorted(people, key=seniority_key)
