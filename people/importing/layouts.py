"""Turns a row into its records: one, or one for each period, post or marked day in it."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from common.text import fold
from people.importing.columns import Columns
from people.importing.records import Cell, Record, quoted
from people.importing.rows import Entry, Findings
from people.importing.schema import MARK, NAMES, REMARKS, Many
from people.importing.values import is_blank

Places = dict[str, int]  # By field's name.

ABOUT_ONE_PERIOD = re.compile(r"(\d)(?:[oa°.]|st|nd|rd|th)* ?(?:periodo?|parcela)\W+(.+)")


class Layout:
    def __init__(self, columns: Columns, findings: Findings) -> None:
        self.columns, self.findings = columns, findings
        self.table, self.schema = columns.table, columns.schema
        self.titles = [self.table.title(place) for place in range(len(columns.names))]
        self.shared: Places = {}
        self.gathered: dict[str, list[int]] = {}
        starts: list[int] = []
        for place, name in enumerate(columns.names):
            many = self.schema.named(name).many if name else None
            if many == Many.RECORDS:
                starts.append(place)
            elif many == Many.GATHERED:
                self.gathered.setdefault(name, []).append(place)
            elif many == Many.NEVER:
                self.shared[name] = place
        self.parts = self._parts(starts)
        self.periods = self._in_turn([start for start in starts if columns.names[start] != MARK])

    def _parts(self, starts: Sequence[int]) -> list[Places]:
        """The columns of each record in a row, besides those that all of them share."""
        parts = {start: {self.columns.names[start]: start} for start in starts}
        periods = [start for start in starts if self.columns.names[start] != MARK]
        for field in self.schema.fields:
            places = self.columns.places(field.name) if field.many == Many.ALONGSIDE else []
            if len(places) == len(periods):
                pairs = list(zip(self._in_turn(periods), self._in_turn(places), strict=True))
            elif len(places) == 1 and field.name in REMARKS:
                pairs = [(start, places[0]) for start in starts]
            else:
                pairs = [(self._start_for(place, periods), place) for place in places if periods]
            for start, place in pairs:
                parts[start].setdefault(field.name, place)
        return list(parts.values())

    def _in_turn(self, places: Sequence[int]) -> list[int]:
        """By the numbers in their titles, as in "Start 2" and "End 2", or else as they stand."""
        numbers = {place: re.findall("[0-9]+", self.titles[place]) for place in places}
        if not all(numbers.values()):
            return list(places)
        return sorted(places, key=lambda place: int(numbers[place][0]))

    def _start_for(self, place: int, starts: Sequence[int]) -> int:
        groups = self.table.groups
        own = [start for start in starts if groups[start] == groups[place]] or starts
        return max((start for start in own if start < place), default=own[0])

    def records(self, entry: Entry, key: str) -> Iterator[Record]:
        if not self.parts:
            yield from self._unless_void(self._record(entry, key, {}), entry, self.shared)
            return
        filled = [part for part in self.parts if self._is_filled(entry, part)]
        if not filled and not self.columns.places(MARK):
            shown = [entry.cells[place] for place in self.shared.values()]
            self.findings.skip(entry.place, shown, _("nothing to read"))
        for part in filled:
            yield from self._unless_void(self._record(entry, key, part), entry, self.shared | part)

    def _is_filled(self, entry: Entry, part: Places) -> bool:
        """A plan may give everyone's number of days before anyone's dates."""
        places = (place for name, place in part.items() if name not in (*REMARKS, "days"))
        return any(entry.cells[at] and not is_blank(entry.cells[at]) for at in places)

    def _cell(self, entry: Entry, place: int) -> Cell:
        text = "" if place in entry.row.struck else entry.cells[place]
        return Cell(self.titles[place], text, self.table.headings[place])

    def _record(self, entry: Entry, key: str, part: Places) -> Record:
        cells = {name: self._cell(entry, place) for name, place in (self.shared | part).items()}
        record = Record(entry.place, cells, key, entry.group, captions=entry.captions)
        for name, places in self.gathered.items():
            own = [self._cell(entry, place) for place in places]
            record.gathered[name] = [cell for cell in own if cell.text] or own[:1]
            cells[name] = record.gathered[name][0]
        if MARK in part and (grid := self.schema.grid):
            cells[grid.day_field] = cells[MARK]._replace(text=cells[MARK].heading)
            record.gathered.pop(grid.day_field, None)
            if self.schema.names_field and not self.columns.places("service_number", *NAMES):
                cells[self.schema.names_field] = cells.pop(MARK)
        if part and (group := self.table.groups[min(part.values())]):
            record.captions = [group, *entry.captions]
        return record

    def _unless_void(self, record: Record, entry: Entry, places: Places) -> Iterator[Record]:
        struck = [place for place in places.values() if place in entry.row.struck]
        struck += [at for each in self.gathered.values() for at in each if at in entry.row.struck]
        is_struck = any(places.get(name) in struck for name in self.schema.needed)
        remarks = [record.cells[name].text for name in REMARKS if name in record.cells]
        against = [text for text in remarks if self._cancels(text, places)]
        if against:
            shown = [entry.cells[place] for place in places.values()]
            self.findings.skip(entry.place, shown, quoted(against[0]))
            return
        if struck:
            self.findings.skip(entry.place, [entry.cells[at] for at in struck], _("struck through"))
        if not is_struck:
            yield record

    def _cancels(self, remark: str, places: Places) -> bool:
        """A remark on the whole row may name one of its periods: "2º período cancelado"."""
        named = ABOUT_ONE_PERIOD.fullmatch(fold(remark))
        if not named or len(self.periods) < 2:
            return self.schema.cancels(remark)
        turns = enumerate(self.periods, start=1)
        own = [turn for turn, start in turns if start in places.values()]
        return own == [int(named[1])] and self.schema.cancels(named[2])
