"""Finds the tables on each sheet: a row of headings, and the rows under it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from common.text import fold
from people.importing import limits
from people.importing.schema import Schema
from people.importing.sheets import Row, Sheet, read_sheets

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

    def column(self, place: int) -> list[str]:
        return [row.cells[place] for row in self.rows]

    def title(self, place: int) -> str:
        return self.headings[place] or self.letters[place]


def read_tables(data: bytes, schema: Schema) -> list[Table]:
    tables: list[Table] = []
    for sheet in read_sheets(data, schema.count_headings):
        for headings, rows in _blocks(sheet, schema):
            room = limits.limit("columns") - sum(len(table.headings) for table in tables)
            tables.append(_table(sheet, headings, rows, room))
    return tables


def _blocks(sheet: Sheet, schema: Schema) -> Iterator[tuple[list[str], list[Row]]]:
    blocks: dict[tuple[str, ...], list[Row]] = {}
    headings: list[str] = []
    above: list[Row] = []
    rows, follows_headings = above, False
    for row in sheet.rows:
        limits.check("columns", sum(map(bool, row.cells)))
        if follows_headings and (joined := _joined(headings, row.cells, schema)):
            headings, follows_headings = joined, False
        elif follows_headings := _is_headings(row, schema):
            headings = row.cells
        else:
            rows.append(row)
            continue
        rows = blocks.setdefault(tuple(headings), [])
    if not blocks:
        yield from _unrecognised(above)
    elif records := [row for row in above if _looks_like_a_record(row)]:
        yield from _unrecognised(records)
    yield from ((list(headings), rows) for headings, rows in blocks.items() if rows)


def _has_figures(row: Row) -> bool:
    return any(re.fullmatch(r"[\d./-]{4,}", cell) for cell in row.cells)


def _looks_like_a_record(row: Row) -> bool:
    return sum(map(bool, row.cells)) >= 3 and _has_figures(row)


def _is_headings(row: Row, schema: Schema) -> bool:
    return schema.count_headings(row.cells) >= (3 if _has_figures(row) else 2)


def _joined(upper: list[str], lower: list[str], schema: Schema) -> list[str] | None:
    """Headings on two rows, such as NOME over COMPLETO and DE GUERRA, made one row."""
    if any(sign.isdigit() for cell in lower for sign in cell):
        return None
    joined, group = [], ""
    for top, bottom in zip_longest(upper, lower, fillvalue=""):
        group = top or group
        both = f"{group} {bottom}".strip()
        known = (each for each in (both, bottom) if schema.knows(each))
        joined.append(next(known, both) if bottom else top)
    return joined if schema.count_headings(joined) > schema.count_headings(upper) else None


def _unrecognised(rows: list[Row]) -> Iterator[tuple[list[str], list[Row]]]:
    """With no heading that we know, the table starts at its first wide row."""
    widths = [sum(map(bool, row.cells)) for row in rows]
    if not rows or max(widths) < 2:
        return
    first = next(n for n, width in enumerate(widths) if width >= min(max(widths), 3))
    if _has_figures(rows[first]):
        yield [""] * max(len(row.cells) for row in rows), rows[first:]
    elif rows[first + 1 :]:
        yield rows[first].cells, rows[first + 1 :]


def _table(sheet: Sheet, headings: list[str], rows: list[Row], room: int) -> Table:
    filled = {place for row in rows for place, cell in enumerate(row.cells) if cell}
    kept = [
        place
        for place, heading in enumerate(headings)
        if (heading or place in filled) and not PRIVATE_HEADING.search(fold(heading))
    ]
    if len(kept) > room:
        raise limits.over("columns")

    def cell_at(row: Row, place: int) -> str:
        return PRIVATE_VALUE.sub("•••", row.cells[place]) if place < len(row.cells) else ""

    return Table(
        sheet=sheet.name,
        is_hidden=sheet.is_hidden,
        letters=[_letters(place) for place in kept],
        headings=[headings[place] for place in kept],
        rows=[Row(row.number, [cell_at(row, place) for place in kept]) for row in rows],
        overflowing=[row.number for row in rows if any(row.cells[len(headings) :])],
    )


def _letters(place: int) -> str:
    before, last = divmod(place, 26)
    return (_letters(before - 1) if before else "") + chr(ord("A") + last)
