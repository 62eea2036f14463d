"""What a list holds, and the headings that announce each part of it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from common.text import fold
from people.importing.spans import MONTH

FILLER = {"de", "do", "da", "del", "of", "the", "data", "dt", "date", "fecha", "militar"}
QUESTION = re.compile(r"^(qual( e)?|informe|digite|selecione|what is)?( ?[oa] )? ?(seu|sua|your) ")
LONGEST_HEADING = 80
# What tells one repeated column from the next: "Início do 2º período", "Preta (jan)".
ORDINAL = r"\d+(st|nd|rd|th|[oa])?|i{1,3}|(primeir|segund|terceir|quart)[oa]|first|second|third"
PART = "periodo|per|parcela|parc|parte|etapa|fracao|quinzena|period|part|block"
TOTAL = r"total|totais|acumulad[oa]s?|acum|soma|geral|ytd|cumulative|overall|sum"
EARLIER = "anterior|ant|previous|carried|semestre|trimestre|bimestre|quarter"
QUALIFIER = re.compile(f"{ORDINAL}|{MONTH}|{TOTAL}|{EARLIER}")
MARK = "mark"  # The field of a grid's columns of days.
NAMES = ("full_name", "war_name")
REMARKS = ("status", "note", "reason")


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()  # A service number, which is text too.
    RANK = auto()
    DAY = auto()
    DAYS = auto()  # A list of them.
    PERIODS = auto()
    MOMENT = auto()
    COUNT = auto()
    EMAIL = auto()
    MARK = auto()  # A letter or word under a grid's day.
    TICK = auto()  # A yes or no to what the heading names.


DATED = (Kind.DAY, Kind.DAYS, Kind.PERIODS, Kind.MOMENT)


class Many(Enum):
    """What it means when several columns hold one field."""

    NEVER = auto()
    RECORDS = auto()  # Each starts a record of its own, as the first days of two periods do.
    ALONGSIDE = auto()  # Each goes with one of those records.
    GATHERED = auto()  # They make one value: counts add up, and lists join.


@lru_cache(maxsize=4096)
def words_of(heading: str) -> tuple[str, ...]:
    plain = QUESTION.sub("", fold(re.sub(r"\([^(]*\)|[º°ª]", " ", heading)))
    words = re.findall(r"[a-z]+|\d+(?:st|nd|rd|th|[oa]\b)?", plain)
    if words[-1:] == ["rank"] and "date" in words:  # A promotion's date, and no rank.
        return ("daterank",)
    return tuple([word for word in words if word not in FILLER] or words)


def heading_key(heading: str) -> str:
    """The key of "Data da Últ. Promoção (dd/mm)" is "ultpromocao"."""
    if len(heading) > LONGEST_HEADING or sum(map(str.isdigit, heading)) > 2:
        return ""
    return "".join(words_of(heading))


@lru_cache(maxsize=4096)
def _bare_keys(heading: str) -> tuple[str, str]:
    words = [word for word in words_of(heading) if not QUALIFIER.fullmatch(word)]
    return "".join(words), "".join(word for word in words if not re.fullmatch(PART, word))


@dataclass(frozen=True)
class Field:
    name: str
    label: StrOrPromise
    kind: Kind
    # Patterns for heading keys, parted by spaces. Where two columns fit, the earlier pattern wins.
    portuguese: str
    english: str
    most: int = 0  # The longest text or the highest count.
    suits: Callable[[Sequence[str]], bool] = lambda values: True
    in_template: bool = True
    many: Many = Many.NEVER
    phrase: str = ""  # A pattern to look for anywhere in a heading, such as a form's question.
    fills_down: bool = False  # It is written once, on the first of the rows that share it.

    @property
    def patterns(self) -> list[str]:
        return [self.name.replace("_", ""), *self.portuguese.split(), *self.english.split()]

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(f"(?P<p{n}>{each})" for n, each in enumerate(self.patterns)))

    def preference(self, heading: str, group: str = "") -> int | None:
        """Lower is better; None if the column is not this field's."""
        both = f"{group} {heading}".strip()
        keys = [heading_key(both), heading_key(heading)]
        if self.many != Many.NEVER:
            keys += [*_bare_keys(both), *_bare_keys(heading), *_bare_keys(group)]
        for tier, key in enumerate(keys):
            if (found := self._pattern.fullmatch(key)) and found.lastgroup:
                return 100 * tier + int(found.lastgroup[1:])
        return 1000 if self.phrase and re.search(self.phrase, fold(both)) else None

    def is_portuguese(self, heading: str) -> bool:
        key = heading_key(heading)
        return any(re.fullmatch(pattern, key) for pattern in self.portuguese.split())


class Meaning(NamedTuple):
    """Of a mark in a grid."""

    name: str  # NOTHING for a mark that is not what this list is about.
    label: StrOrPromise
    pattern: str


NOTHING = "nothing"


@dataclass(frozen=True)
class Grid:
    """How to read a table that has a column for each day."""

    day_field: str  # It gets the day of the heading.
    meanings: tuple[Meaning, ...]
    otherwise: str | None  # The meaning of any other letters; None to ask.

    def meaning_of(self, mark: str) -> str | None:
        fitting = (each.name for each in self.meanings if re.fullmatch(each.pattern, mark))
        return next(fitting, None)


GRID_DAY = Field(
    MARK, _("a day of a grid"), Kind.MARK, "", "", in_template=False, many=Many.RECORDS
)


@dataclass(frozen=True)
class Schema:
    fields: tuple[Field, ...]
    needs: tuple[tuple[str, ...], ...]  # One field of each group. The first group says who.
    may_be_blank: tuple[str, ...] = ()  # Their column is needed, but not each cell of it.
    grid: Grid | None = None
    names_field: str = ""  # It gets cells of names that stand under a post or a day.
    # Patterns, looked for in text with no case or accents:
    unused: str = ""  # Headings of columns that look like this list's data, and are not.
    of_other_lists: str = ""  # Headings that betray another kind of list in the same workbook.
    void: str = ""  # The start of a cell that cancels its row.
    kinds_of_record: str = ""  # Words that may tell repeated columns apart without a question.
    is_personnel: bool = False  # Its people are new to Escala, and its dates lie years apart.

    @cached_property
    def _any_heading(self) -> re.Pattern[str]:
        return re.compile("|".join(each for field in self.fields for each in field.patterns))

    @cached_property
    def by_name(self) -> dict[str, Field]:
        return {field.name: field for field in self.fields}

    @cached_property
    def needed(self) -> set[str]:
        return {name for group in self.needs for name in group}

    def named(self, name: str) -> Field:
        return self.by_name[name]

    def has_no_use_for(self, heading: str) -> bool:
        return bool(self.unused and re.search(self.unused, fold(heading)))

    def cancels(self, text: str) -> bool:
        return bool(self.void and re.match(self.void, fold(text)))

    def fields_of(self, heading: str, group: str = "") -> list[str]:
        """The names of the fields that a column may hold, by its heading alone."""
        fitting = (each for each in self.fields if each.preference(heading, group) is not None)
        return [field.name for field in fitting]

    def says_who(self, heading: str) -> bool:
        return not set(self.fields_of(heading)).isdisjoint(self.needs[0])

    def count_headings(self, cells: Iterable[str]) -> int:
        """Only those that are unmistakable."""
        keys = {heading_key(cell) for cell in cells if cell} - {""}
        return sum(self._any_heading.fullmatch(key) is not None for key in keys)

    def match(
        self, headings: Sequence[str], columns: Sequence[Sequence[str]], groups: Sequence[str] = ()
    ) -> list[str]:
        """The name of each column's field, or "" for a column to leave out."""
        offers = []
        for place, (heading, values) in enumerate(zip(headings, columns, strict=True)):
            for order, field in enumerate(self.fields):
                preference = field.preference(heading, groups[place] if groups else "")
                if preference is not None and (not values or field.suits(values)):
                    offers.append((not values, preference, order, place))
        names = [""] * len(headings)
        for _is_empty, _preference, order, place in sorted(offers):
            field = self.fields[order]
            if not names[place] and (field.many != Many.NEVER or field.name not in names):
                names[place] = field.name
        return names

    def lacking(self, names: Sequence[str]) -> list[Field]:
        return [self.named(group[0]) for group in self.needs if not set(group) & set(names)]
