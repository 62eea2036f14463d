"""What each column of a table holds, as far as its heading and the user's choices tell."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from common.text import fold
from people.importing import contents
from people.importing.headings import day_places
from people.importing.ranks import RankReader
from people.importing.records import Known
from people.importing.schema import MARK, NAMES, Kind, Many, Schema
from people.importing.tables import Table

NO_LIST_USES = re.compile(
    r"\b(nasc\w*|birth\w*|dob|idade|age|tel\w*|cel(ular)?|fone|phone|mobile|ramal|contato|whats\w*"
    r"|cep|zip|endereco|address|pai|mae|cnh|validade|venc\w+|expir\w+|bol(etim)?|bi|public\w+"
    r"|assinatura|signature|rubrica|visto|autoriza\w+|aprovado por|approved by)\b"
)

CellTest = Callable[[Sequence[str]], object]


class Doubt(NamedTuple):
    question: str
    is_blocking: bool


class Columns:
    """`names` has each column's field, or "" for one that is left out.

    `guessing` and `doubting` go on with the columns that are still free.
    """

    def __init__(
        self,
        table: Table,
        schema: Schema,
        ranks: RankReader,
        known: Known,
        chosen: Mapping[int, str],
        row_counts: Collection[str],
    ) -> None:
        self.table, self.schema, self.ranks, self.known = table, schema, ranks, known
        self.row_counts = row_counts  # The headings under which the file merely numbers its rows.
        self.samples = table.samples()
        self.settled = set(chosen)  # Not to be guessed at or asked about.
        self.guessed: set[int] = set()  # Told by their cells.
        self.doubts: dict[int, Doubt] = {}
        self.notes: list[str] = []
        self.names = self._by_heading()
        self._choose(chosen)

    def places(self, *names: str) -> list[int]:
        return [place for place, name in enumerate(self.names) if name in names]

    def free(self, test: CellTest = bool) -> list[int]:
        """The filled columns that nothing has claimed, and whose cells pass this test."""
        unclaimed = [place for place in self.places("") if place not in self.settled]
        return [place for place in unclaimed if self.samples[place] and test(self.samples[place])]

    @cached_property
    def has_ranked_names(self) -> bool:
        """As in "Cb Prado". Ask only once all columns are told."""
        samples = (self.samples[place] for place in self.places(*NAMES))
        return any(contents.mostly(names, self._has_a_rank) for names in samples)

    def _has_a_rank(self, name: str) -> bool:
        return bool(self.ranks.split(name)[0])

    def names_people(self, text: str) -> bool:
        """Whether a cell starts with someone of the unit, or with a rank and a name."""
        first = re.split("[,;/]| e | and ", text)[0].strip()
        if len(first) < 3 and first.isdecimal():  # A day or a count, though it be someone's number.
            return False
        return bool(self.known.names_someone(first)) or self._has_a_rank(text)

    def _by_heading(self) -> list[str]:
        fixed = dict.fromkeys(day_places(self.table.headings, self.schema), MARK)
        for place, heading in enumerate(self.table.headings):
            if place in fixed:
                continue
            if self._counts_rows(place):
                fixed[place] = ""  # But not settled: out of order, it may be the seniority.
            elif self._is_unused(place):
                fixed[place] = ""
                self.settled.add(place)
            elif fold(heading) in self.known.columns and not self.schema.count_headings([heading]):
                fixed[place] = self.known.columns[fold(heading)]
        groups = ["" if at in fixed else group for at, group in enumerate(self.table.groups)]
        headings = ["" if at in fixed else text for at, text in enumerate(self.table.headings)]
        matched = self.schema.match(headings, self.samples, groups)
        return [fixed.get(place, name) for place, name in enumerate(matched)]

    def _counts_rows(self, place: int) -> bool:
        """Under "Antiguidade" or "Dias", 1, 2, 3 is no row count."""
        heading = self.table.headings[place]
        if heading not in self.row_counts:
            return False
        fields = self.schema.fields_of(heading, self.table.groups[place])
        return all(self.schema.named(name).kind == Kind.NUMBER for name in fields)

    def _is_unused(self, place: int) -> bool:
        title = fold(self.table.title(place))
        if self.schema.has_no_use_for(title):
            return True
        is_named = self.schema.fields_of(self.table.headings[place])
        return bool(NO_LIST_USES.search(fold(self.table.groups[place]) if is_named else title))

    def _choose(self, chosen: Mapping[int, str]) -> None:
        """A field that takes one column leaves the one that had it, once another is chosen."""
        for place, name in enumerate(self.names):
            if place in chosen:
                self.names[place] = chosen[place]
            elif name and name in chosen.values() and self.schema.named(name).many == Many.NEVER:
                self.names[place] = ""


def row_count_headings(tables: Sequence[Table]) -> set[str]:
    """Over all tables, since a count may go on from one list to the next."""
    cells: dict[str, list[str]] = {}
    for table in tables:
        for heading, sample in zip(table.headings, table.samples(), strict=True):
            cells.setdefault(heading, []).extend(sample)
    return {heading for heading, own in cells.items() if heading and contents.count_rows(own)}
