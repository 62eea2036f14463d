"""A sheet as its file has it, before anything is tidied."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

LONGEST_CELL = 500
CHUNK = 2**16

Place = tuple[int, int]  # Row and column, counted from zero.


class TooManyCellsError(Exception):
    pass


@dataclass
class RawSheet:
    name: str
    room: int  # The cells that it may span, counting the empty ones.
    is_hidden: bool = False
    rows: dict[int, list[str]] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    struck: set[Place] = field(default_factory=set)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height * self.width > self.room:
            raise TooManyCellsError

    def text_at(self, row: int, column: int) -> str:
        cells = self.rows.get(row, [])
        return cells[column] if column < len(cells) else ""

    def put(self, row: int, column: int, text: str) -> None:
        self.reach(row, column)
        cells = self.rows.setdefault(row, [])
        cells.extend([""] * (column + 1 - len(cells)))
        cells[column] = text[:LONGEST_CELL]

    def strike(self, row: int, column: int) -> None:
        if self.text_at(row, column):
            self.struck.add((row, column))

    def merge(self, first: Place, last: Place) -> None:
        """Give a merged cell's text to all that it covers, as far as the sheet is in use."""
        if not (text := self.text_at(*first)):
            return
        for row in range(first[0], min(last[0] + 1, self.height)):
            for column in range(first[1], min(last[1] + 1, self.width)):
                self.put(row, column, text)
                if first in self.struck:
                    self.struck.add((row, column))

    def as_json(self) -> list[Any]:
        """Name, whether hidden, and each row's number, cells, whether hidden and struck places."""
        rows = []
        for row, cells in sorted(self.rows.items()):
            struck = [column for column in range(len(cells)) if (row, column) in self.struck]
            padded = cells + [""] * (self.width - len(cells))
            rows.append([row + 1, padded, row in self.hidden_rows, struck])
        return [self.name, self.is_hidden, rows]


def elements(file: IO[bytes], *tags: str, encoding: str | None = None) -> Iterator[Element]:
    """The elements of these tags as they end, with no prefixes. Each is emptied after its turn."""
    builder, parser = TreeBuilder(), expat.ParserCreate(encoding)
    ended: list[Element] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        builder.start(_local(tag), {_local(name): value for name, value in attributes.items()})

    def end(tag: str) -> None:
        if (element := builder.end(_local(tag))).tag in tags:
            ended.append(element)

    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = builder.data
    chunk = b"start"
    while chunk:
        chunk = file.read(CHUNK)
        parser.Parse(chunk, not chunk)
        for element in ended:
            yield element
            element.clear()
        ended.clear()


def _local(name: str) -> str:
    return name.rpartition(":")[2]
