"""Tells which of the unit's people a row is about."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from people.importing.naming import name_words
from people.importing.ranks import RankReader
from people.importing.records import Record
from people.importing.schema import Field, Kind
from people.importing.who import FULL_NAME, NUMBER, RANK, WAR_NAME, Numbers, answers_to
from people.models import Person
from people.unit.rank_names import RankNames

# The rank only tells namesakes apart here, so an odd spelling of it is no question.
WHO = (
    replace(NUMBER, suits=lambda cells: any(re.search(r"\d", cell) for cell in cells)),
    replace(FULL_NAME, most=500),
    replace(WAR_NAME, most=500, in_template=False),
    replace(RANK, kind=Kind.TEXT, most=80, in_template=False, fills_down=False),
)
WHO_IS_NEEDED = ("service_number", "full_name", "war_name")
MONTH_OR_YEAR = Field(
    "month",
    gettext_lazy("month or year"),
    Kind.TEXT,
    "mes(ano)? ano",
    "year",
    40,
    in_template=False,
)
BETWEEN_PEOPLE = re.compile(r" ?[,;/|+&] ?| e | and ")
LONGEST_NAME = 9  # In words, with the rank.


class Directory:
    def __init__(self, ranks: RankNames) -> None:
        self.ranks = RankReader(ranks.ranks)
        people = list(Person.objects.by_seniority())
        self._numbers = Numbers(people)
        self._named: dict[tuple[str, ...], list[Person]] = defaultdict(list)
        self._with_word: dict[str, list[Person]] = defaultdict(list)
        self._found: dict[tuple[str, str], list[Person]] = {}
        for person in people:
            unnumbered = re.sub(r"^\d+ ", "", person.war_name)  # A recruit may be "215 Pires".
            names = (person.full_name, person.war_name, unnumbered, person.short_name)
            for words in {name_words(name) for name in names}:
                self._named[words].append(person)
            for word in set(name_words(person.full_name)):
                self._with_word[word].append(person)

    def find(self, text: str, rank: str = "") -> list[Person]:
        """Everyone whom a number, a name, or a rank and a name may mean."""
        if (text, rank) not in self._found:
            self._found[text, rank] = self._find(text, rank)
        return self._found[text, rank]

    def person_of(self, record: Record) -> Person:
        """Raises the fault of a row that fits nobody, several people, or two different ones."""
        by, *others = (name for name in WHO_IS_NEEDED if name in record.values)
        rank = record.values.get("rank", "")
        if by == "service_number":
            found = [each for each in [self._numbers.find(record.values[by])] if each]
            if not found and others:  # The list may know a number that Escala has not been given.
                named = self.find(record.values[others[0]], rank)
                found = [person for person in named if not person.stated_number]
        else:
            found = self.find(record.values[by], rank)
        for name in others:
            fitting = [each for each in found if self._is_called(each, record.values[name])]
            if len(found) == 1 and not fitting:
                cause = _(
                    "this is not %(person)s, whom the same row names. Correct one of the two."
                )
                raise ValidationError(record.fault(name, cause % {"person": found[0].label}))
            found = fitting or found
        return self._only(found, record, by)

    def people_in(self, record: Record, name: str) -> list[Person]:
        """Those in a cell that may hold several, such as "Cb Prado, Sd Lima"."""
        text, rank = record.values[name], record.values.get("rank", "")
        parts = [text] if self.find(text, rank) else filter(None, BETWEEN_PEOPLE.split(text))
        runs = [found for part in parts for found in self._one_after_another(part, rank)]
        return [self._only(found, record, name) for found in runs or [[]]]

    def _one_after_another(self, text: str, rank: str) -> Iterator[list[Person]]:
        """Names on a cell's lines reach us with only spaces between them."""
        words = text.split()
        while words:
            lengths = range(min(len(words), LONGEST_NAME), 0, -1)
            length = next((n for n in lengths if self.find(" ".join(words[:n]), rank)), len(words))
            yield self.find(" ".join(words[:length]), rank)
            words = words[length:]

    def _find(self, text: str, rank: str) -> list[Person]:
        if any(map(str.isdigit, text)) and (person := self._numbers.find(text)):
            return [person]
        if both := re.fullmatch(r"(\d[\d.-]{3,}) \W*(.+)", text):  # A number and a name.
            return [each for each in self.find(both[1]) if self._is_called(each, both[2])]
        found, name = self._named.get(name_words(text)), text
        if not found:
            own_rank, name = self.ranks.split(text)
            found, rank = self._by_name(name), own_rank or rank
        found = [person for person in found if person.is_active] or found
        if not rank:
            return found
        if same := self._of_rank(found, rank):
            return same
        near = [person for person in found if self._may_have_been(person, rank)]
        # "Cb Silva" is as likely a corporal with that surname as Sd Silva, promoted.
        return near + self._of_rank(self._bearing(name), rank) if near else []

    def _of_rank(self, people: Sequence[Person], rank: str) -> list[Person]:
        return [each for each in people if each.rank and self.ranks.may_mean(rank, each.rank)]

    def _by_name(self, name: str) -> list[Person]:
        words = name_words(name)
        if words in self._named or len(words) < 2:
            return self._named.get(words, [])
        return self._bearing(name)

    def _bearing(self, name: str) -> list[Person]:
        """Those whose full name has every word of this one."""
        words = name_words(name)
        sharing = self._with_word.get(max(words, key=len, default=""), [])
        return [each for each in sharing if set(words) <= set(name_words(each.full_name))]

    def _may_have_been(self, person: Person, spelling: str) -> bool:
        """A list may be a promotion behind or ahead. Further off, it means somebody else."""
        rank = self.ranks.find(spelling)
        if rank is None or person.rank is None:
            return True
        low, high = sorted((rank.level, person.rank.level))
        return not any(low < each.level < high for each in self.ranks.ranks)

    def _is_called(self, person: Person, text: str) -> bool:
        """A name that is just someone else's is not theirs, though it be part of their own."""
        if person in self._named.get(name_words(text), []):  # Though it start like a rank.
            return True
        name = self.ranks.split(text)[1]
        if owners := self._named.get(name_words(name)):
            return person in owners
        return answers_to(person, name)

    @staticmethod
    def _only(found: Sequence[Person], record: Record, name: str) -> Person:
        if len(found) == 1:
            return found[0]
        if found:
            cause = _("several people have this name. Give the full name or the number.")
        else:
            cause = _("there is no such person. Import the people first.")
        raise ValidationError(record.fault(name, cause))


def with_people(
    records: Sequence[Record], ranks: RankNames, faults: list[str]
) -> Iterator[tuple[Record, Person]]:
    """Each record with its person. A row that fits nobody, or several, adds to `faults`."""
    directory = Directory(ranks)
    for record in records:
        try:
            person = directory.person_of(record)
        except ValidationError as refusal:
            faults += refusal.messages
        else:
            yield record, person


def with_people_once_each(
    records: Sequence[Record], ranks: RankNames, faults: list[str]
) -> Iterator[tuple[Record, Person]]:
    """As `with_people`, for a list in which someone's second row is a fault too."""
    first: dict[Person, Record] = {}
    for record, person in with_people(records, ranks, faults):
        earlier = first.setdefault(person, record)
        if earlier is record:
            yield record, person
        else:
            cause = _("this person is listed twice (%(place)s).") % {"place": earlier.place}
            faults.append(record.fault(next(iter(record.values)), cause))
