"""From tables to records, with every fault named and every doubt turned into a question."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from common.text import fold
from people.importing import limits, values
from people.importing.columns import Columns, row_count_headings
from people.importing.date_cells import DateCells
from people.importing.doubting import doubt_columns
from people.importing.guessing import guess_columns
from people.importing.layouts import Layout
from people.importing.marks import Mark, MarkReader
from people.importing.naming import complete_names
from people.importing.ranks import RankReader
from people.importing.records import Cell, Choices, Known, Record, fault_at, place_of
from people.importing.rows import Findings, Rows
from people.importing.schema import DATED, MARK, NOTHING, Field, Kind, Many, Schema
from people.importing.tables import Table
from people.unit.rank_names import RankNames, rank_key

PORTUGUESE = re.compile(
    r"\b(nome|guerra|completo|inicio|termino|ferias|escala|servico|periodo|dias?|plano|relacao"
    r"|nao|posto|graduacao|militar|oficial|guarda|sentinela|cabo)\b"
)


class ColumnDoubt(NamedTuple):
    table: int
    place: int
    question: str  # With the row and column of an example.
    is_blocking: bool


class Reading:
    """All that the tables say, given the choices made so far."""

    def __init__(
        self,
        tables: Sequence[Table],
        schema: Schema,
        ranks: RankNames,
        choices: Choices,
        known: Known | None = None,
    ) -> None:
        self.tables, self.schema, self.choices = tables, schema, choices
        self.ranks, self.known = RankReader(ranks.ranks), known or Known()
        self._findings = Findings()
        self.faults, self.skipped = self._findings.faults, self._findings.skipped
        self.odd_ranks: dict[str, Record] = {}  # By spelling's key, where it is first met.
        self.marks: dict[str, Mark] = {}  # By key.
        self.rankless: Record | None = None  # The first person to whom the file gives no rank.
        row_counts = row_count_headings(tables)
        self.columns = [self._columns(number, row_counts) for number in range(len(tables))]
        self.chosen = self._likely_tables() if choices.tables is None else choices.tables
        self.column_doubts = list(self._column_doubts())
        found = self._find_records()
        self.dates = DateCells(found, schema, choices, self.known.month, self._is_portuguese())
        self.records = [record for record in found if self._fill(record)]
        self.faults[:] = dict.fromkeys(self.faults + self.dates.grid_faults(self.records))

    @property
    def date_doubt(self) -> str:
        """Names a date that can be read two ways."""
        return self.dates.order_doubt

    @property
    def rank_doubts(self) -> dict[str, Record]:
        answered = {key for key, code in self.choices.ranks.items() if self.ranks.find(code)}
        return {key: record for key, record in self.odd_ranks.items() if key not in answered}

    @property
    def mark_doubts(self) -> list[Record]:
        return [mark.record for mark in self.marks.values() if mark.meaning is None]

    @property
    def lacks_ranks(self) -> bool:
        return self.rankless is not None and not self.ranks.find(self.choices.default_rank)

    @property
    def has_column_questions(self) -> bool:
        return any(doubt.is_blocking for doubt in self.column_doubts)

    @property
    def has_questions(self) -> bool:
        doubts = (self.date_doubt, self.dates.setting_doubt, self.rank_doubts, self.mark_doubts)
        return any(doubts) or self.has_column_questions or self.lacks_ranks

    @property
    def notes(self) -> list[str]:
        """What was understood without being told."""
        notes = self._findings.notes + self.dates.notes
        for columns in (self.columns[number] for number in sorted(self.chosen)):
            notes += columns.notes
            for place in sorted(columns.guessed):
                note = _("By its cells, column “%(column)s” was taken for “%(field)s”.")
                label = self.schema.named(columns.names[place]).label
                notes.append(note % {"column": columns.table.title(place), "field": label})
        return list(dict.fromkeys(notes))

    def _columns(self, number: int, row_counts: set[str]) -> Columns:
        answers = self.choices.columns.items()
        chosen = {place: name for (table, place), name in answers if table == number}
        table = self.tables[number]
        columns = Columns(table, self.schema, self.ranks, self.known, chosen, row_counts)
        guess_columns(columns)
        doubt_columns(columns)
        return columns

    def _likely_tables(self) -> set[int]:
        """Those in view that have all that is needed or, failing that, the nearest one."""
        lacks = [len(self.schema.lacking(columns.names)) for columns in self.columns]
        in_view = [
            number
            for number, table in enumerate(self.tables)
            if not table.is_hidden and not self.schema.cancels(table.sheet)
        ]
        whole = [number for number in in_view if not lacks[number]]
        if self.schema.is_personnel:  # A leave plan in the same workbook has names too.
            ranked = {self.tables[number].sheet for number in whole if self._gives_ranks(number)}
            whole = [number for number in whole if self.tables[number].sheet in ranked] or whole
            whole = [number for number in whole if not self._is_another_list(number, whole)]
        if whole or not lacks:
            return set(whole)
        return {lacks.index(min(lacks))}

    def _is_another_list(self, number: int, whole: Sequence[int]) -> bool:
        """As a tally is, beside a personnel list that says more about each person."""
        fields_read = {each: len(set(self.columns[each].names) - {""}) for each in whole}
        titles = map(self.tables[number].title, self.columns[number].places(""))
        is_foreign = any(re.search(self.schema.of_other_lists, fold(title)) for title in titles)
        return is_foreign and fields_read[number] < max(fields_read.values())

    def _gives_ranks(self, number: int) -> bool:
        columns, table = self.columns[number], self.tables[number]
        captions = [row.texts[0] for row in table.rows if len(row.texts) == 1]
        is_grouped = any(map(self.ranks.of_group, [*captions, *table.titles, table.sheet]))
        return bool(columns.places("rank")) or is_grouped or columns.has_ranked_names

    def _column_doubts(self) -> Iterator[ColumnDoubt]:
        for number in sorted(self.chosen):
            table = self.tables[number]
            for place, doubt in sorted(self.columns[number].doubts.items()):
                text = self.columns[number].samples[place][0]
                row = next(row for row in table.rows if row.cells[place] == text)
                cell = Cell(table.title(place), text)
                question = fault_at(place_of(table.sheet, row.number), cell, doubt.question)
                yield ColumnDoubt(number, place, question, doubt.is_blocking)

    def _is_portuguese(self) -> bool:
        """One heading is no proof: "Promo" and "Num" are English too."""
        headings, words = 0, set()
        for columns in (self.columns[number] for number in self.chosen):
            table = columns.table
            for name, heading in zip(columns.names, table.headings, strict=True):
                if name and self.schema.named(name).is_portuguese(heading):
                    headings += 1
            if PORTUGUESE.search(fold(" ".join(table.titles))):
                return True
            texts = " ".join([*table.groups, *table.headings])
            words |= set(PORTUGUESE.findall(fold(texts)))
        return headings >= 2 or len(words) >= 2

    def _find_records(self) -> list[Record]:
        found: list[Record] = []
        try:
            for number in sorted(self.chosen):
                found += self._records(number, already=len(found))
        except ValidationError as refusal:
            self.faults += refusal.messages
            return []
        if not found and not self.faults and not self.has_column_questions:
            self.faults.append(_("No list was found: there are no rows under a row of headings."))
        return found

    def _records(self, number: int, already: int) -> list[Record]:
        columns = self.columns[number]
        if faults := list(self._column_faults(columns.names)):
            sheet = columns.table.sheet
            start = _("Sheet %(sheet)s") % {"sheet": sheet} + ": " if sheet else ""
            self.faults += [start + fault for fault in faults]
            return []
        rows, layout = Rows(columns, self._findings), Layout(columns, self._findings)
        records: list[Record] = []
        for entry in rows.entries():
            records += layout.records(entry, key=f"{number}-{entry.row.number}")
            limits.check("entries", already + len(records))
        if self.schema.is_personnel:
            default = self.choices.default_rank
            rankless = complete_names(records, self.ranks, default, columns.has_ranked_names)
            self.rankless = self.rankless or rankless
        return records

    def _column_faults(self, names: list[str]) -> Iterator[str]:
        yield from map(_no_column_for, self.schema.lacking(names))
        for each in self.schema.fields:
            if each.many == Many.NEVER and names.count(each.name) > 1:
                yield _("More than one column is marked “%(field)s”.") % {"field": each.label}

    def _fill(self, record: Record) -> bool:
        """Read the cells, and tell whether they make a record."""
        faults = len(self.faults)
        for name in record.cells:
            field = self.schema.named(name)
            cells = [cell for cell in record.cells_of(name) if not values.is_blank(cell.text)]
            if cells:
                record.values[name] = _joined(field, [self._value(record, field, c) for c in cells])
        self.faults += self._blanks(record)
        if self.schema.is_personnel and "rank" not in record.values:
            if "rank" in record.cells:
                self.faults.append(record.fault("rank", _("it must be filled in.")))
            return False
        is_read = len(self.faults) == faults and None not in record.values.values()
        return is_read and record.values.get(MARK) != NOTHING

    def _blanks(self, record: Record) -> Iterator[str]:
        """A fault for each thing that the record needs and lacks."""
        for group in self.schema.needs:
            present = [name for name in group if name in record.cells and name != MARK]
            if not present and MARK not in record.cells:
                yield f"{record.place}: {_no_column_for(self.schema.named(group[0]))}"
            is_needed = present and present[0] not in self.schema.may_be_blank
            if is_needed and not any(name in record.values for name in present):
                yield record.fault(present[0], _("it must be filled in."))

    def _value(self, record: Record, field: Field, cell: Cell) -> Any:
        """None for a doubt or a fault."""
        try:
            if values.is_error(cell.text):
                raise ValidationError(_("the cell holds a spreadsheet error."))
            if field.kind in DATED:
                return self.dates.read(record, field, cell)
            if field.kind == Kind.RANK:
                return self._rank(record, cell.text)
            if field.kind == Kind.MARK:
                return self._mark(record, cell.text)
            if field.kind == Kind.TICK:
                return [cell]
            return values.read_plain(field, cell.text)
        except ValidationError as refusal:
            self.faults.append(fault_at(record.place, cell, refusal.messages[0]))
            return None

    def _rank(self, record: Record, text: str) -> object:
        key, rank = rank_key(text), self.ranks.find(text)
        if rank is None:
            self.odd_ranks.setdefault(key, record)
        return self.ranks.find(self.choices.ranks[key]) if key in self.choices.ranks else rank

    def _mark(self, record: Record, text: str) -> str | None:
        key = fold(text)
        if key not in self.marks and self._mark_reader:
            self.marks[key] = Mark(record, self._mark_reader.meaning_of(key))
        return self.marks[key].meaning

    @cached_property
    def _mark_reader(self) -> MarkReader | None:
        tables = [self.tables[number] for number in sorted(self.chosen)]
        grid = self.schema.grid
        return MarkReader(grid, tables, self.known, self.choices) if grid else None


def _no_column_for(field: Field) -> str:
    if field.name == "service_number":
        return _("No column was found with people’s names or service numbers.")
    return _("No column was found for “%(field)s”.") % {"field": field.label}


def _joined(field: Field, parts: Sequence[Any]) -> Any:
    """The one value of a field's cells."""
    if None in parts:
        return None
    if len(parts) == 1:
        return parts[0]
    if field.kind == Kind.COUNT:
        return sum(parts)
    if field.kind == Kind.TEXT:
        return ", ".join(parts)
    return [each for part in parts for each in part]
