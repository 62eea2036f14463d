"""What the marks in a grid mean: by an answer, the sheet's legend, the unit's posts, or custom."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from common.text import fold
from people.importing.records import Choices, Known, Record
from people.importing.schema import Grid
from people.importing.tables import Table

ANNOUNCED = re.compile(r"(legenda?|key)\b\W*")
MARK_AND_SIGN = re.compile(r"(?<![\w-])(\w{1,4})(?: ?[=:] ?| [-–] )")
LONGEST_LEGEND = 1000


class Mark(NamedTuple):
    record: Record  # Where it is first met.
    meaning: str | None  # None while it has to be asked about.


class MarkReader:
    def __init__(self, grid: Grid, tables: Iterable[Table], known: Known, choices: Choices) -> None:
        self.grid, self.known, self.answers = grid, known, choices.marks
        self.legend = _legend_of(tables)

    def meaning_of(self, mark: str) -> str | None:
        """`mark` is folded. None if it has to be asked about."""
        if self.answers.get(mark) in {meaning.name for meaning in self.grid.meanings}:
            return self.answers[mark]
        for text in filter(None, (self.legend.get(mark), mark)):
            if meaning := self._usual_meaning(text):
                return meaning
        # A figure may count anything, such as the days since the last duty.
        return None if mark[:1].isdigit() else self.grid.otherwise

    def _usual_meaning(self, text: str) -> str | None:
        without_hours = re.sub(r"\W+\d\d?[:h].*", "", text)
        of_a_post = self.known.marks.get(text) or self.known.marks.get(without_hours)
        return of_a_post or self.grid.meaning_of(text)


def _legend_of(tables: Iterable[Table]) -> dict[str, str]:
    """Each mark that a line such as "X = serviço, D = dispensa" explains, with its words."""
    legend: dict[str, str] = {}
    for table in tables:
        for line in [*table.titles, *("; ".join(row.texts) for row in table.rows)]:
            text = fold(line[:LONGEST_LEGEND])
            if announced := ANNOUNCED.match(text):
                text = text[announced.end() :]
            elif "=" not in text:
                continue
            pieces = MARK_AND_SIGN.split(text)
            for mark, words in zip(pieces[1::2], pieces[2::2], strict=True):
                legend.setdefault(mark, words.strip(" ,;./|()"))
    return legend
