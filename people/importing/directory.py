"""Tells whom a row of absences or tallies is about."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.utils.translation import gettext as _

from common.text import fold
from people.importing.personnel import FULL_NAME, NUMBER, RANK, WAR_NAME, Numbers
from people.importing.records import Record
from people.importing.schema import Kind
from people.models import Person
from people.unit.rank_names import RankNames

# The rank only tells namesakes apart here, so an odd spelling of it is no question.
WHO = (
    NUMBER,
    FULL_NAME,
    replace(WAR_NAME, in_template=False),
    replace(RANK, kind=Kind.TEXT, most=80, in_template=False),
)
WHO_IS_NEEDED = ("service_number", "full_name", "war_name")


def with_people(
    records: Sequence[Record], ranks: RankNames, faults: list[str]
) -> Iterator[tuple[Record, Person]]:
    """Each record with its person. A row that fits nobody, or several, adds to `faults`."""
    people = list(Person.objects.by_seniority())
    numbers, named = Numbers(people), defaultdict(list)
    for person in people:
        for name in {person.full_name, person.war_name, str(person)}:
            named[fold(name)].append(person)
    for record in records:
        by = next(name for name in WHO_IS_NEEDED if name in record.values)
        if by == "service_number":
            found = [each for each in [numbers.find(record.values[by])] if each]
        else:
            found = named[fold(record.values[by])]
        if len(found) > 1 and (rank := ranks.find(record.values.get("rank", ""))):
            found = [person for person in found if person.rank == rank] or found
        if len(found) == 1:
            yield record, found[0]
        elif found:
            faults.append(record.fault(by, _("several people have this name. Use their numbers.")))
        else:
            faults.append(record.fault(by, _("there is no such person. Import the people first.")))
