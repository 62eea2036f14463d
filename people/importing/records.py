"""From tables to records, with every fault named and every doubt turned into a question."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.text import fold
from people.importing import days, values
from people.importing.schema import Kind, Schema, heading_key
from people.importing.sheets import Row
from people.importing.tables import Table
from people.unit.rank_names import RankNames, rank_key

TOTAL = re.compile(r"(efetivo )?(sub-? ?|grand )?(total|totais|totals|soma|sum|count)\b")
SARAM_DIGITS = 7


@dataclass
class Choices:
    """What a person may decide. Tables are counted from zero; what is left out is worked out."""

    tables: set[int] | None = None
    columns: dict[tuple[int, int], str] = field(default_factory=dict)
    order: days.Order | None = None
    ranks: dict[str, str] = field(default_factory=dict)  # A spelling's key, to an abbreviation.


class Cell(NamedTuple):
    column: str
    text: str


@dataclass
class Record:
    place: str  # "Row 7", with the sheet if the file has sheets.
    cells: dict[str, Cell]
    values: dict[str, Any] = field(default_factory=dict)  # Blank cells have none.

    def fault(self, name: str, cause: str) -> str:
        column, text = self.cells[name]
        where = _("%(place)s, column %(column)s") % {"place": self.place, "column": column}
        return f"{where} (“{text[:60]}”): {cause}" if text else f"{where}: {cause}"


class Reading:
    """All that the tables say, given the choices made so far."""

    def __init__(
        self, tables: Sequence[Table], schema: Schema, ranks: RankNames, choices: Choices
    ) -> None:
        self.tables, self.schema, self.ranks, self.choices = tables, schema, ranks, choices
        self.faults: list[str] = []
        self.skipped: list[str] = []  # Titles, totals and notes among the rows.
        self.date_doubt = ""  # Names a date that can be read two ways.
        self.odd_ranks: dict[str, Record] = {}  # By spelling's key, where it is first met.
        self.matches = [self._match(number, table) for number, table in enumerate(tables)]
        self.chosen = self._likely_tables() if choices.tables is None else choices.tables
        found = [record for number in sorted(self.chosen) for record in self._records(number)]
        if not found and not self.faults:
            self.faults.append(_("No list was found: there are no rows under a row of headings."))
        self._meanings = {
            cell.text: days.readings(cell.text)
            for each in schema.fields
            if each.kind == Kind.DAY
            for record in found
            if (cell := record.cells.get(each.name))
        }
        shown = days.order_shown(self._meanings.values(), is_portuguese=self._is_portuguese())
        self.order = choices.order or shown
        self.records = [record for record in found if self._fill(record)]

    @property
    def rank_doubts(self) -> dict[str, Record]:
        answered = {key for key, code in self.choices.ranks.items() if self.ranks.find(code)}
        return {key: record for key, record in self.odd_ranks.items() if key not in answered}

    @property
    def has_questions(self) -> bool:
        return bool(self.date_doubt or self.rank_doubts)

    def _match(self, number: int, table: Table) -> list[str]:
        places = range(len(table.headings))
        matched = self.schema.match(table.headings, [table.column(place) for place in places])
        chosen = [self.choices.columns.get((number, place)) for place in places]
        return [
            own if own is not None else "" if name in chosen else name
            for own, name in zip(chosen, matched, strict=True)
        ]

    def _likely_tables(self) -> set[int]:
        """Those in view that have all that is needed or, failing that, the nearest one."""
        numbers = range(len(self.tables))
        lacks = [len(self.schema.lacking(names)) for names in self.matches]
        whole = {n for n in numbers if not lacks[n] and not self.tables[n].is_hidden}
        return whole or set(sorted(numbers, key=lacks.__getitem__)[:1])

    def _is_portuguese(self) -> bool:
        """One heading is no proof: "Promo" and "Num" are English too."""
        proofs = sum(
            self.schema.named(name).is_portuguese(heading)
            for number in self.chosen
            for name, heading in zip(
                self.matches[number], self.tables[number].headings, strict=True
            )
            if name
        )
        return proofs >= 2

    def _records(self, number: int) -> Iterator[Record]:
        table, names = self.tables[number], self.matches[number]
        if faults := list(self._column_faults(names)):
            sheet = _("Sheet %(sheet)s") % {"sheet": table.sheet} + ": " if table.sheet else ""
            self.faults += [sheet + fault for fault in faults]
            return
        columns = {
            name: (table.title(place), _with_zeros(table.headings[place], table.column(place)))
            for place, name in enumerate(names)
            if name
        }
        for line, row in enumerate(table.rows):
            cells = {name: Cell(title, texts[line]) for name, (title, texts) in columns.items()}
            record = Record(_place(table, row), cells)
            if _is_aside(row, record):
                shown = " ".join(cell.text for cell in cells.values() if cell.text)
                self.skipped.append(f"{record.place}: {shown[:80]}" if shown else record.place)
            elif row.number in table.overflowing:
                cause = _("it has more cells than there are headings. Look for a stray separator.")
                self.faults.append(f"{record.place}: {cause}")
            else:
                yield record

    def _column_faults(self, names: list[str]) -> Iterator[str]:
        for each in self.schema.lacking(names):
            yield _("No column was found for “%(field)s”.") % {"field": each.label}
        for each in self.schema.fields:
            if names.count(each.name) > 1:
                yield _("More than one column is marked “%(field)s”.") % {"field": each.label}

    def _fill(self, record: Record) -> bool:
        """Read the cells, and tell whether all of them could be read."""
        faults = len(self.faults)
        needed = {next(n for n in group if n in record.cells) for group in self.schema.needs}
        for name, cell in record.cells.items():
            try:
                if not values.is_blank(cell.text):
                    record.values[name] = self._value(record, name)
                elif name in needed and name not in self.schema.may_be_blank:
                    raise ValidationError(_("it must be filled in."))
            except ValidationError as refusal:
                self.faults.append(record.fault(name, refusal.messages[0]))
        return len(self.faults) == faults and None not in record.values.values()

    def _value(self, record: Record, name: str) -> object:
        """None for a doubt."""
        text, kind = record.cells[name].text, self.schema.named(name).kind
        if kind == Kind.DAY:
            day = values.read_day(self._meanings[text], self.order)
            if day is None and not self.date_doubt:
                self.date_doubt = record.fault(name, _("which comes first, the day or the month?"))
            return day
        if kind == Kind.RANK:
            key, rank = rank_key(text), self.ranks.find(text)
            if rank is None:
                self.odd_ranks.setdefault(key, record)
            return self.ranks.find(self.choices.ranks[key]) if key in self.choices.ranks else rank
        return values.read_plain(self.schema.named(name), text)


def _place(table: Table, row: Row) -> str:
    text = _("Sheet %(sheet)s, row %(row)s") if table.sheet else _("Row %(row)s")
    return text % {"sheet": table.sheet, "row": row.number}


def _with_zeros(heading: str, texts: list[str]) -> list[str]:
    """A SARAM has seven digits: among whole ones, a shorter one lost its zeros to Excel."""
    lengths = {len(text) for text in texts if text.isdecimal()}
    if "saram" not in heading_key(heading) or max(lengths, default=0) != SARAM_DIGITS:
        return texts
    return [text.zfill(SARAM_DIGITS) if re.fullmatch(r"\d{5,6}", text) else text for text in texts]


def _is_aside(row: Row, record: Record) -> bool:
    """A title, total, signature or note. A lone service number is a fault instead."""
    filled = {cell.text for cell in record.cells.values() if not values.is_blank(cell.text)}
    number = record.cells.get("service_number", Cell("", "")).text
    has_number = bool(re.fullmatch(r"\D{0,3}\d[\d. /-]*\w?", number))
    texts = [cell for cell in row.cells if cell]
    telling = texts if len(filled) <= 2 else [] if has_number else texts[:1]
    if any(TOTAL.match(fold(text)) for text in telling):
        return True
    return not has_number and (len(filled) <= 1 or all(text[0] in "([" for text in filled))
