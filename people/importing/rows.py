"""Sorts a table's rows: those that hold entries, and those that are left out, with the reason."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

from django.utils import timezone
from django.utils.translation import gettext as _

from common.text import fold
from people.importing import contents
from people.importing.columns import Columns
from people.importing.days import readings
from people.importing.records import place_of, quoted
from people.importing.schema import NAMES, REMARKS, heading_key
from people.importing.sheets import Row
from people.importing.values import is_blank, is_error

FOOTING = re.compile(
    r"(efetivo )?(sub-? ?|grand )?(total|totais|totals|soma|sum|count)\b|legenda?\b|(obs|fonte) ?:"
)
NUMBER = re.compile(r"\D{0,3}\d[\d. /-]*\w?")
SARAM_DIGITS = 7
IN_FORCE = re.compile(r"(ativ[oa]|active|aprova(d[oa]|cao)|approv(ed|al)|deferi(d[oa]|mento))\W*")
ENDED = re.compile(r"\b(desliga(mento|do)|exclu(sao|ido)|cancela(mento|d[oa])|discharged?)\b")
MOST_STATUSES = 12


@dataclass
class Entry:
    row: Row
    place: str
    cells: list[str]  # With what was written once for several rows filled in.
    group: str  # The heading of the rows that it is among.
    captions: list[str]  # That and the titles, the nearest first.


@dataclass
class Findings:
    """What is met on the way, over all tables."""

    faults: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def skip(self, place: str, texts: Sequence[str], why: str = "") -> None:
        shown = " ".join(dict.fromkeys(filter(None, texts)))[:80]
        line = f"{place}: {shown}" if shown else place
        self.skipped.append(f"{line} ({why})" if why else line)


def _is_a_footing(text: str) -> bool:
    """What starts a row under a list: a total, a legend or a note."""
    return FOOTING.match(fold(text)) is not None


class Rows:
    def __init__(self, columns: Columns, findings: Findings) -> None:
        self.columns, self.findings = columns, findings
        self.table, self.schema = columns.table, columns.schema
        self.read = [place for place, name in enumerate(columns.names) if name]
        self.name_places = columns.places(*NAMES)
        # Where each period has a remark of its own, it cancels that period alone.
        single = [name for name in REMARKS if len(columns.places(name)) == 1]
        self.remark_places = columns.places("", *single)
        rows = self.table.rows
        self.row_numbers = {row.number for row in rows}
        # In a bare list of names, one filled cell is a person and not a title.
        self.is_bare = len([place for place in self.read if columns.samples[place]]) == 1
        self.is_narrow = 2 * sum(len(row.texts) == 1 for row in rows) > len(rows)

    def entries(self) -> list[Entry]:
        entries, group = [], ""
        titles = [*self.table.titles, self.table.sheet]
        overflowing = set(self.table.overflowing)
        for row in self.table.rows:
            place, shown = place_of(self.table.sheet, row.number), self._read_cells(row)
            if self._is_aside(row):
                if self._heads_a_group(row):
                    group = row.texts[0]
                self.findings.skip(place, row.texts if len(row.texts) == 1 else shown)
            elif why := self._why_void(row, group or titles[0]):
                self.findings.skip(place, shown, why)
            elif row.number in overflowing:
                cause = _("it has more cells than there are headings. Look for a stray separator.")
                self.findings.faults.append(f"{place}: {cause}")
            else:
                entries.append(Entry(row, place, list(row.cells), group, [group, *titles]))
        self._note_statuses(entries)
        self._fill_down(entries)
        self._restore_zeros(entries)
        return entries

    def _read_cells(self, row: Row) -> list[str]:
        return [row.cells[place] for place in self.read]

    def _is_aside(self, row: Row) -> bool:
        """A title, total, signature or note. A lone service number is a fault instead."""
        filled = {cell for cell in self._read_cells(row) if not is_blank(cell)}
        numbers = self.columns.places("service_number")
        has_number = any(NUMBER.fullmatch(row.cells[place]) for place in numbers)
        if len(row.texts) == 1 and self.columns.ranks.of_group(row.texts[0]):
            return True
        if len(filled) <= 2 and any(map(_is_a_footing, row.texts)):
            return True
        if not has_number and any(map(_is_a_footing, row.texts[:1])):
            return True
        if has_number or any(map(is_error, filled)):
            return False
        if filled and all(text[0] in "([" for text in filled):
            return True
        return len(filled) <= 1 and not (filled and self._stands_alone(row))

    def _stands_alone(self, row: Row) -> bool:
        """Whether a row with one cell to read is an entry all the same."""
        if not self.schema.is_personnel:
            return self._is_nobodys(row)
        name = next((row.cells[place] for place in self.name_places if row.cells[place]), "")
        if not name or self.schema.cancels(name):
            return False
        if len(row.texts) > 1:
            return True
        if self.columns.has_ranked_names:
            return self.is_bare and bool(self.columns.ranks.split(name)[0])
        # A heading starts at the margin, and a signature keeps its distance.
        is_in_line = not row.cells[0] and row.number - 1 in self.row_numbers
        has_numbers = bool(self.columns.places("service_number"))
        return (self.is_bare and self.is_narrow) or (is_in_line and not has_numbers)

    def _is_nobodys(self, row: Row) -> bool:
        """Days or marks with no person are a fault. A person with none says nothing."""
        who = self.columns.places("service_number", "rank", *NAMES)
        if any(row.cells[place] for place in who) or self.columns.places("day", "post"):
            return False
        return len(row.texts) > 1 or (not row.cells[0] and contents.is_dated(row.texts[0]))

    def _heads_a_group(self, row: Row) -> bool:
        if len(row.texts) != 1 or _is_a_footing(row.texts[0]):
            return False
        is_title_again = row.texts[0] in self.table.titles[1:]
        return not is_title_again and not self.columns.known.names_someone(row.texts[0])

    def _why_void(self, row: Row, caption: str) -> str:
        if row.is_hidden:
            return _("hidden row")
        who = self.columns.places("service_number", *NAMES)
        if any(place in row.struck for place in who):
            return _("struck through")
        remark = caption if self.schema.cancels(caption) else next(self._remarks_against(row), "")
        return quoted(remark) if remark else ""

    def _remarks_against(self, row: Row) -> Iterator[str]:
        for place in self.remark_places:
            text, heading = row.cells[place], self.table.headings[place]
            if text and self.schema.cancels(text):
                yield text
            elif text and self._is_marked_against(fold(heading), fold(text)):
                yield f"{heading}: {text}"
        for place in self.name_places:
            yield from filter(self.schema.cancels, re.findall(r"\(([^()]+)\)", row.cells[place]))

    def _is_marked_against(self, heading: str, text: str) -> bool:
        """As "Cancelada? Sim", "Ativo: não" and a past date under "Desligamento" are."""
        if contents.NO.fullmatch(text):
            return bool(IN_FORCE.fullmatch(heading))
        if contents.YES.fullmatch(text):
            return self.schema.cancels(heading)
        days = readings(text).values() if ENDED.search(heading) else []
        return bool(days) and max(days) <= timezone.localdate()

    def _note_statuses(self, entries: Sequence[Entry]) -> None:
        """Each unit has its own words, and one of them may mean "cancelled"."""
        cells = (entry.cells[at] for at in self.columns.places("status") for entry in entries)
        kept = [
            text[:30] for text in dict.fromkeys(cells) if text and not self.schema.cancels(text)
        ]
        if kept:
            note = _("Rows with these statuses are read: %(statuses)s.")
            self.findings.notes.append(note % {"statuses": ", ".join(kept[:MOST_STATUSES])})

    def _fill_down(self, entries: Sequence[Entry]) -> None:
        for place in self.read:
            field = self.schema.named(self.columns.names[place])
            cells = [entry.cells[place] for entry in entries]
            filled = [cell for cell in cells if cell]
            # One blank among ranks is a slip, and so are blanks among ranks that repeat.
            is_a_habit = len(cells) - len(filled) > 1 and len(set(filled)) == len(filled)
            if not field.fills_down or len(self.columns.places(field.name)) > 1:
                continue
            if len(filled) in (0, len(cells)) or (self.schema.is_personnel and not is_a_habit):
                continue
            note = _("A blank cell in “%(column)s” takes the value above it.")
            self.findings.notes.append(note % {"column": self.table.title(place)})
            for above, entry in pairwise(entries):
                if entry.group == above.group:
                    entry.cells[place] = entry.cells[place] or above.cells[place]

    def _restore_zeros(self, entries: Sequence[Entry]) -> None:
        """A SARAM has seven digits: among whole ones, a shorter one lost its zeros to Excel."""
        for place in self.columns.places("service_number"):
            lengths = [len(text) for text in self.columns.samples[place] if text.isdecimal()]
            is_saram = "saram" in heading_key(self.table.headings[place])
            if is_saram and max(lengths, default=0) == SARAM_DIGITS:
                for entry in entries:
                    if re.fullmatch(r"\d{5,6}", entry.cells[place]):
                        entry.cells[place] = entry.cells[place].zfill(SARAM_DIGITS)
