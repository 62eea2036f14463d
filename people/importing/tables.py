"""Cuts each sheet into tables: one for each list, also where two stand side by side."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby, pairwise

from common.text import fold
from people.importing import limits
from people.importing.headings import Block, find_blocks
from people.importing.schema import NAMES, Schema, heading_key
from people.importing.sheets import Row, Sheet, read_sheets
from people.importing.values import is_blank, is_error

# These are dropped as the file is read, so that not even the preview carries them.
PRIVATE_HEADING = re.compile(
    r"\b(cpf|c\.p\.f|ssn|social security|pis|pasep|pix|iban|banc\w+|bank|ag|agencia|conta|c/c"
    r"|account|routing|senha|password)\b"
)
PRIVATE_VALUE = re.compile(r"\d{3}\.\d{3}\.\d{3}-\d{2}")


@dataclass
class Table:
    sheet: str
    is_hidden: bool
    letters: list[str]  # Of its columns, as the spreadsheet shows them.
    headings: list[str]
    rows: list[Row]
    overflowing: list[int]  # Rows with more cells than the headings have.
    groups: list[str] = field(default_factory=list)  # What stands over each heading.
    titles: list[str] = field(default_factory=list)  # What stands over it all, the nearest first.
    dropped: list[str] = field(default_factory=list)  # The headings of its private columns.

    def samples(self) -> list[list[str]]:
        """Each column's filled cells, without errors and the headings of groups of rows."""
        rows = [row for row in self.rows if len(row.texts) > 1] or self.rows
        return [
            [cell for cell in cells if cell and not is_blank(cell) and not is_error(cell)]
            for cells in zip(*(row.cells for row in rows), strict=True)
        ]

    def title(self, place: int) -> str:
        """Both rows of the heading."""
        both = filter(None, (self.groups[place], self.headings[place]))
        return " › ".join(both) or self.letters[place]


def read_tables(data: bytes, schema: Schema) -> list[Table]:
    tables: list[Table] = []
    for sheet in read_sheets(data, schema.count_headings):
        for block in find_blocks(sheet.rows, schema):
            room = limits.limit("columns") - sum(len(table.headings) for table in tables)
            places = _kept_places(block, schema)
            if len(places) > room:
                raise limits.over("columns")
            parts = _side_by_side(block, places, schema)
            for part in parts:
                table = _table(sheet, block, part, is_one_of_many=len(parts) > 1)
                table.dropped = _private_headings(block, schema)
                if table.rows:
                    tables.append(table)
    return tables


def _cell(row: Row, place: int) -> str:
    return row.cells[place] if place < len(row.cells) else ""


def _is_private(heading: str, group: str, schema: Schema) -> bool:
    about = heading if schema.fields_of(heading) else f"{group} {heading}"
    return PRIVATE_HEADING.search(fold(about)) is not None


def _private_headings(block: Block, schema: Schema) -> list[str]:
    both = zip(block.headings, block.groups, strict=True)
    private = [heading for heading, group in both if _is_private(heading, group, schema)]
    return [_masked(heading) for heading in private]


def _masked(text: str) -> str:
    return PRIVATE_VALUE.sub("•••", text)


def _kept_places(block: Block, schema: Schema) -> list[int]:
    """Without blank and private columns, and the copies that merging across makes."""
    rows = [row for row in block.rows if len(row.texts) > 1] or block.rows
    filled = {place for row in block.rows for place, cell in enumerate(row.cells) if cell}
    kept = []
    for place, (heading, group) in enumerate(zip(block.headings, block.groups, strict=True)):
        is_copy = (
            place > 0
            and bool(heading)
            and (heading, group) == (block.headings[place - 1], block.groups[place - 1])
            and all(_cell(row, place) in ("", _cell(row, place - 1)) for row in rows)
        )
        if (heading or place in filled) and not is_copy and not _is_private(heading, group, schema):
            kept.append(place)
    return kept


def _side_by_side(block: Block, places: list[int], schema: Schema) -> list[list[int]]:
    """The columns of each list. There are several where the headings of a name come again."""
    fields = {place: set(schema.fields_of(block.headings[place])) for place in places}

    def are_lists(parts: list[list[int]]) -> bool:
        held = [set[str]().union(*(fields[place] for place in part)) for part in parts]
        if len(parts) < 2 or any(names.isdisjoint(NAMES) for names in held):
            return False
        are_whole = all(not schema.lacking(list(names)) for names in held)
        are_alike = all(names == held[0] for names in held)
        return are_whole or are_alike

    apart, lists = _between_gaps(block, places), []
    for part in apart if are_lists(apart) else [places]:
        repeats = _by_repetition(block, part, fields, schema)
        lists += repeats if are_lists(repeats) else [part]
    return lists


def _between_gaps(block: Block, places: list[int]) -> list[list[int]]:
    runs = groupby(range(len(block.headings)), key=lambda place: bool(block.headings[place]))
    return [[place for place in run if place in places] for is_headed, run in runs if is_headed]


def _by_repetition(
    block: Block, places: list[int], fields: dict[int, set[str]], schema: Schema
) -> list[list[int]]:
    keys = [heading_key(block.headings[place]) for place in places]
    names = [key for key, place in zip(keys, places, strict=True) if fields[place] & set(NAMES)]
    lists = min(map(names.count, names), default=1)
    repeated = [key for key in dict.fromkeys(keys) if key and keys.count(key) == lists]
    # NOME twice among other columns is a full name and a war name.
    is_one_list = len(repeated) == 1 and len(set(keys)) > 1 and not any(block.groups)
    if lists == 1 or not repeated or is_one_list:
        return [places]
    starts = [at for at, key in enumerate(keys) if key == repeated[0]]
    lead = places[: starts[0]]
    parts = [places[start:end] for start, end in pairwise([*starts, len(places)])]
    if schema.names_field:  # A roster: one date, then each post's people.
        return [lead + part for part in parts]
    return [lead + parts[0], *parts[1:]]


def _table(sheet: Sheet, block: Block, places: Sequence[int], *, is_one_of_many: bool) -> Table:
    groups, titles = [block.groups[place] for place in places], block.titles
    if is_one_of_many and len(own := set(groups) - {""}) == 1:
        groups, titles = [""] * len(places), [*own, *titles]
    return Table(
        sheet=sheet.name,
        is_hidden=sheet.is_hidden,
        letters=[_letters(place) for place in places],
        headings=[block.headings[place] for place in places],
        rows=list(_rows(block, places)),
        overflowing=[row.number for row in block.rows if any(row.cells[len(block.headings) :])],
        groups=groups,
        titles=[_masked(title) for title in titles],
    )


def _rows(block: Block, places: Sequence[int]) -> Iterator[Row]:
    for row in block.rows:
        cells = [_masked(_cell(row, place)) for place in places]
        struck = [at for at, place in enumerate(places) if place in row.struck]
        if any(cells) or any(row.cells[len(block.headings) :]):
            yield Row(row.number, cells, row.is_hidden, struck)


def _letters(place: int) -> str:
    before, last = divmod(place, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
