"""Who belongs to a roster."""

from collections import defaultdict
from collections.abc import Collection, Set
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import QuerySet

from common.text import fold
from people.models import Person
from scheduling.models import Membership, Part, Post, Roster


class Candidate(NamedTuple):
    """All of a person's record that criteria read. A thousand are far quicker to load."""

    pk: int
    rank_id: int | None
    section: str


@dataclass(frozen=True)
class Criteria:
    """An empty criterion admits everyone. Any one rank, section or qualification will do."""

    ranks: set[int]
    sections: set[str]
    qualifications: set[int]
    only_named: bool
    named: dict[int, str]

    @property
    def admit_everyone(self) -> bool:
        is_narrowed = self.only_named or self.ranks or self.sections or self.qualifications
        return not is_narrowed and Part.NONE not in self.named.values()

    def part_of(self, person: Person | Candidate, qualifications: Set[int]) -> str:
        if person.pk in self.named:
            return self.named[person.pk]
        if self.only_named or (self.ranks and person.rank_id not in self.ranks):
            return Part.NONE
        if self.sections and fold(person.section) not in self.sections:
            return Part.NONE
        if self.qualifications and self.qualifications.isdisjoint(qualifications):
            return Part.NONE
        return Part.EVERY_DAY


def admits(post: Post, ranks: Set[int], rank_id: int | None, qualifications: Set[int]) -> bool:
    """Whether a post that is open to these `ranks` takes someone of this rank and training."""
    has_rank = not ranks or rank_id in ranks
    return has_rank and (post.qualification_id is None or post.qualification_id in qualifications)


def grouped(rows: QuerySet[Any], key: str, value: str) -> dict[int, set[int]]:
    """A table of pairs of ids, as sets by the first."""
    groups = defaultdict(set)
    for first, second in rows.values_list(key, value):
        groups[first].add(second)
    return groups


def qualifications_held(only: Collection[int] | None = None) -> dict[int, set[int]]:
    """Qualification ids by person id."""
    rows = Person.qualifications.through.objects.all()
    if only is not None:
        rows = rows.filter(person__in=only)
    return grouped(rows, "person", "qualification")


def criteria_by_roster() -> dict[int, Criteria]:
    ranks = grouped(Roster.ranks.through.objects.all(), "roster", "rank")
    asked = grouped(Roster.qualifications.through.objects.all(), "roster", "qualification")
    named: dict[int, dict[int, str]] = defaultdict(dict)
    for roster_id, person_id, part in Membership.objects.values_list("roster", "person", "part"):
        named[roster_id][person_id] = part
    return {
        pk: Criteria(ranks[pk], set(map(fold, sections)), asked[pk], only_named, named[pk])
        for pk, sections, only_named in Roster.objects.values_list("pk", "sections", "only_named")
    }


def parts_by_roster(people: Collection[Person]) -> dict[int, dict[int, str]]:
    """By roster id, the part of each of these people who is a member, by person id."""
    held = qualifications_held()
    parts: dict[int, dict[int, str]] = {}
    for roster_id, criteria in criteria_by_roster().items():
        parts[roster_id] = {}
        for person in people:
            if (part := criteria.part_of(person, held[person.pk])) != Part.NONE:
                parts[roster_id][person.pk] = part
    return parts


def member_ids(criteria: Collection[Criteria]) -> set[int]:
    """Of today's soldiers, those whom any of these admit."""
    held, members = qualifications_held(), set()
    for person in map(Candidate._make, Person.objects.soldiers().values_list(*Candidate._fields)):
        if any(each.part_of(person, held[person.pk]) != Part.NONE for each in criteria):
            members.add(person.pk)
    return members


def members_of(*rosters: Roster) -> list[Person]:
    """Today's soldiers who belong to any of these rosters, most senior first."""
    criteria = criteria_by_roster()
    members = member_ids([criteria[roster.pk] for roster in rosters])
    return Person.objects.filter(pk__in=members).by_seniority().listed()
