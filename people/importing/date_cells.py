"""Reads the dates of a whole file, since the file decides what each of them means."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Any

from django.core.exceptions import ValidationError
from django.utils.dates import MONTHS
from django.utils.translation import gettext as _

from common.dates import days_between
from common.text import fold
from people.importing import spans
from people.importing.dating import Setting, date_of, order_shown, setting_of
from people.importing.records import Cell, Choices, Record, fault_at
from people.importing.schema import DATED, Field, Kind, Schema
from people.importing.spans import Meanings, Span, Written

Period = tuple[date, date]

LONGEST_RUN = 62  # Days in a list, such as "1 a 10".
HALF_A_YEAR = timedelta(183)
NO_DAYS = re.compile(
    r"(nenhum|nada|nao|sem|tanto faz|qualquer|indiferente|none|no|any|ninguno)\b\D*|0"
)


class DateCells:
    def __init__(
        self,
        records: Sequence[Record],
        schema: Schema,
        choices: Choices,
        usual_month: date | None,
        is_portuguese: bool,
    ) -> None:
        self.schema, self.choices, self.usual_month = schema, choices, usual_month
        self.order_doubt = ""  # Names a date that can be read two ways.
        self.setting_doubt = ""  # Names one whose year or month nothing tells.
        self.lacks_month = False  # Of a bare day, or the one in which a list over two years starts.
        self.assumed: set[tuple[int, int | None]] = set()  # Years, with the month if not written.
        self._meanings: dict[tuple[str, bool], Meanings] = {}
        run_of_days = self._parse_all(records)
        shown = order_shown(self._meanings.values(), run_of_days, is_portuguese=is_portuguese)
        self.order = choices.order or shown

    def _parse_all(self, records: Sequence[Record]) -> list[Meanings]:
        """Returns a roster's days and a grid's headings, sorted by their figures as written."""
        dated = [field for field in self.schema.fields if field.kind in DATED]
        days: dict[str, Meanings] = {}
        for record in records:
            for field in (each for each in dated if each.name in record.cells):
                for cell in record.cells_of(field.name):
                    meanings = self._meanings_of(field, cell.text)
                    if field.name == "day" or cell.is_its_heading:
                        days[cell.text] = meanings
        return [days[text] for text in sorted(days, key=_figures_in)]

    @property
    def notes(self) -> list[str]:
        months = sorted((year, month) for year, month in self.assumed if month)
        years = sorted(year for year, month in self.assumed if not month)
        notes = []
        if years:
            note = _("Dates with no year were read as %(years)s.")
            notes.append(note % {"years": ", ".join(map(str, years))})
        if months:
            named = ", ".join(f"{MONTHS[month]} {year}" for year, month in months)
            notes.append(_("Days with no month were read as %(months)s.") % {"months": named})
        return notes

    def read(self, record: Record, field: Field, cell: Cell) -> Any:
        """A value of the field's kind, or None while something has to be asked."""
        if field.kind == Kind.DAYS and NO_DAYS.fullmatch(fold(cell.text)):
            return []
        written = self._in_order(record, cell, self._meanings_of(field, cell.text))
        periods = [self._period(record, field, cell, span) for span in written]
        dated = [period for period in periods if period]
        if not written or len(dated) < len(periods):
            return None
        if field.kind == Kind.PERIODS:
            return dated
        if field.kind == Kind.DAYS:
            return _days_of(dated, cell.text)
        if len(dated) > 1 or dated[0][0] != dated[0][1]:
            raise _no_date()
        if field.kind == Kind.MOMENT:
            return datetime.combine(dated[0][0], time()) + timedelta(0, spans.seconds_in(cell.text))
        return dated[0][0]

    def grid_faults(self, records: Sequence[Record]) -> list[str]:
        """A row of days that starts again has gone into another month or year, unannounced."""
        name = self.schema.grid.day_field if self.schema.grid else ""
        in_grid = [
            record
            for record in records
            if name in record.undated and record.cells[name].is_its_heading
        ]
        cause = _("the days start again here. Write their month and year over them.")
        return [
            later.fault(name, cause)
            for earlier, later in pairwise(in_grid)
            if earlier.key == later.key and later.values[name] < earlier.values[name]
        ][:1]

    def _meanings_of(self, field: Field, text: str) -> Meanings:
        is_one = field.kind in (Kind.DAY, Kind.MOMENT)
        if (text, is_one) not in self._meanings:
            self._meanings[text, is_one] = self._parse(text, is_one=is_one)
        return self._meanings[text, is_one]

    def _parse(self, text: str, *, is_one: bool) -> Meanings:
        if self.schema.is_personnel:
            return spans.whole_day_in(text)
        if is_one:
            return spans.whole_day_in(text) or spans.spans_in(text)
        return spans.spans_in(text) or spans.day_in_heading(text)

    def _in_order(self, record: Record, cell: Cell, meanings: Meanings) -> list[Span]:
        if not meanings:
            raise _no_date()
        if self.order is None:
            one, *others = meanings.values()
            if all(other == one for other in others):
                return one
            question = _("which comes first, the day or the month?")
            self.order_doubt = self.order_doubt or fault_at(record.place, cell, question)
            return []
        if self.order not in meanings:
            raise ValidationError(_("day and month are the other way round from the other dates."))
        return meanings[self.order]

    def _period(self, record: Record, field: Field, cell: Cell, span: Span) -> Period | None:
        setting = Setting()
        if not (span.first.year and span.first.month):
            setting = self._setting(record, field, cell)
        self.lacks_month |= span.first.month is None or setting.has_two_years
        try:
            first, last = date_of(span.first, setting), date_of(span.last, setting)
            if first and last and last < first and not span.has_own_year:
                first, last = over_new_year(first, last, is_last_fixed=bool(span.last.year))
        except ValueError as error:
            raise ValidationError(_("this day does not exist in that month.")) from error
        if not first or not last:
            question = _what_is_unsaid(span.first, setting)
            self.setting_doubt = self.setting_doubt or fault_at(record.place, cell, question)
            return None
        if span.first.year is None:
            record.undated.add(field.name)
            self.assumed.add((first.year, None if span.first.month else first.month))
        return first, last

    @cached_property
    def _some_whole_date(self) -> date | None:
        read = (each[self.order] for each in self._meanings.values() if self.order in each)
        days = (span.first for written in read for span in written)
        whole = (date(day.year, day.month, 1) for day in days if day.year and day.month)
        return next(whole, None)

    def _setting(self, record: Record, field: Field, cell: Cell) -> Setting:
        group = cell.column.removesuffix(cell.heading) if cell.is_its_heading else cell.column
        own = record.cells["month"].text if "month" in record.cells else ""
        # A year in a column may be the one in which the leave was earned, so titles come first.
        titled = setting_of([group, *record.captions, own])
        month = setting_of([own, group, *record.captions]).month
        sent = record.values.get("sent_at")
        near = self.usual_month or (sent and sent.date())
        if field.kind == Kind.DAYS:  # Wishes and duties lie within weeks of each other.
            near = near or self._some_whole_date
        if self.usual_month:
            month = month or self.usual_month.month
        chosen_year, chosen_month = self.choices.year, self.choices.month
        if not titled.has_two_years:
            return Setting(chosen_year or titled.year, chosen_month or month, near)
        starts = date(chosen_year, chosen_month, 1) if chosen_year and chosen_month else None
        return Setting(None, month or chosen_month, near, starts, has_two_years=True)


def _what_is_unsaid(written: Written, setting: Setting) -> str:
    if not (written.month or setting.month):
        return _("which month and year is it?")
    if setting.has_two_years:
        return _("the list runs over two years. In which month and year does it start?")
    return _("which year is it?")


def _figures_in(text: str) -> list[int]:
    return [int(figures) for figures in re.findall("[0-9]+", text)]


def _no_date() -> ValidationError:
    return ValidationError(_("this is not a date. Write it as 31/12/2024 or 2024-12-31."))


def over_new_year(first: date, last: date, *, is_last_fixed: bool) -> Period:
    """As in "20/12 a 10/01". Days that are merely the wrong way round stay so, to be refused."""
    if first - last < HALF_A_YEAR:
        return first, last
    try:
        if is_last_fixed:
            return first.replace(year=first.year - 1), last
        return first, last.replace(year=last.year + 1)
    except ValueError:  # That year has no 29 February.
        return first, last


def _days_of(periods: Sequence[Period], text: str) -> list[date]:
    days = []
    for first, last in periods:
        if not 0 <= (last - first).days <= LONGEST_RUN:
            raise _no_date()
        # From 08:00 on one day to 08:00 on the next is one day of duty.
        is_overnight = (last - first).days == 1 and spans.TIME.search(text)
        days += [first] if is_overnight else days_between(first, last)
    return days
