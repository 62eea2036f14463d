"""What a list holds, and the headings that announce each part of it."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property, lru_cache

from django_stubs_ext import StrOrPromise

from common.text import fold

FILLER = {"de", "do", "da", "of", "the", "data", "dt", "date", "militar"}
LONGEST_HEADING = 80


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()  # A service number, which is text too.
    RANK = auto()
    DAY = auto()
    COUNT = auto()
    EMAIL = auto()


@lru_cache(maxsize=1024)
def _key(heading: str) -> str:
    words = re.findall("[a-z0-9]+", fold(re.sub(r"\([^(]*\)|[º°]", " ", heading)))
    if words[-1:] == ["rank"] and "date" in words:  # A promotion's date, and no rank.
        return "daterank"
    return "".join(word for word in words if word not in FILLER) or "".join(words)


def heading_key(heading: str) -> str:
    """The key of "Data da Últ. Promoção (dd/mm)" is "ultpromocao"."""
    if len(heading) > LONGEST_HEADING or sum(map(str.isdigit, heading)) > 2:
        return ""
    return _key(heading)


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

    @property
    def patterns(self) -> list[str]:
        return [self.name.replace("_", ""), *self.portuguese.split(), *self.english.split()]

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        return re.compile("|".join(f"(?P<p{n}>{each})" for n, each in enumerate(self.patterns)))

    def preference(self, key: str) -> int | None:
        """Lower is better; None if the heading is not this field's."""
        found = self._pattern.fullmatch(key)
        return int(found.lastgroup[1:]) if found and found.lastgroup else None

    def is_portuguese(self, heading: str) -> bool:
        key = heading_key(heading)
        return any(re.fullmatch(pattern, key) for pattern in self.portuguese.split())


@dataclass(frozen=True)
class Schema:
    fields: tuple[Field, ...]
    needs: tuple[tuple[str, ...], ...]  # One field of each group, the first for choice.
    may_be_blank: tuple[str, ...] = ()  # Their column is needed, but not each cell of it.

    @cached_property
    def _any_heading(self) -> re.Pattern[str]:
        return re.compile("|".join(each for field in self.fields for each in field.patterns))

    def named(self, name: str) -> Field:
        return next(field for field in self.fields if field.name == name)

    def knows(self, heading: str) -> bool:
        return self.count_headings([heading]) > 0

    def count_headings(self, cells: Iterable[str]) -> int:
        keys = {heading_key(cell) for cell in cells if cell} - {""}
        return sum(self._any_heading.fullmatch(key) is not None for key in keys)

    def match(self, headings: Sequence[str], columns: Sequence[Sequence[str]]) -> list[str]:
        """The name of each column's field, or "" for a column to leave out."""
        offers = sorted(
            (not any(values), preference, order, place)
            for place, (heading, values) in enumerate(zip(headings, columns, strict=True))
            for order, field in enumerate(self.fields)
            if (preference := field.preference(heading_key(heading))) is not None
            and field.suits([value for value in values if value])
        )
        names = [""] * len(headings)
        for _is_empty, _preference, order, place in offers:
            if not names[place] and self.fields[order].name not in names:
                names[place] = self.fields[order].name
        return names

    def lacking(self, names: Sequence[str]) -> list[Field]:
        return [self.named(group[0]) for group in self.needs if not set(group) & set(names)]
