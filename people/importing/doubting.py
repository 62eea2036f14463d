"""Asks about the columns that could be misread: those that repeat a field, and look-alikes."""

import re
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _

from common.text import fold
from people.importing import contents
from people.importing.columns import CellTest, Columns, Doubt
from people.importing.schema import (
    DATED,
    MARK,
    NAMES,
    ORDINAL,
    PART,
    QUALIFIER,
    TOTAL,
    Field,
    Kind,
    Many,
    words_of,
)
from people.importing.spans import MONTH, WEEKDAY


def doubt_columns(columns: Columns) -> None:
    for field in filter(_is_summed, columns.schema.fields):
        _sort_out_sum(columns, field)
    _doubt_other_periods(columns)
    columns.settled |= {*columns.doubts, *_user_names(columns)}
    _doubt_look_alikes(columns)
    _doubt_repeated_headings(columns)


def _is_summed(field: Field) -> bool:
    return field.kind == Kind.COUNT and field.many == Many.GATHERED


def _sort_out_sum(columns: Columns, field: Field) -> None:
    """Of a count's columns, read the total; with no total, add those of the months."""
    count = len(columns.places(field.name))
    if count < 2:
        return
    places = [place for place in columns.places(field.name) if place not in columns.settled]
    title = columns.table.title
    totals = [place for place in places if _is_a_total(fold(title(place)))]
    if len(totals) == 1 and columns.samples[totals[0]]:
        note = _("“%(column)s” is read, and not the columns that it adds up.")
        columns.notes.append(note % {"column": title(totals[0])})
        for place in set(places) - set(totals):
            columns.names[place] = ""
            columns.settled.add(place)
    elif len(totals) > 1 or not all(_is_a_part(fold(title(place))) for place in places):
        _ask_about_repeats(columns, places)
    else:
        note = _("%(count)s columns are added up to give “%(field)s”.")
        columns.notes.append(note % {"count": count, "field": field.label})


def _is_a_total(title: str) -> bool:
    is_running = re.search("acum|cumul|ate|ytd", title)
    if re.search(rf"\b{MONTH}", title) and not is_running:
        return False
    return bool(re.search(rf"\b({TOTAL}|atual|current)\b", title))


def _is_a_part(title: str) -> bool:
    return any(map(QUALIFIER.fullmatch, re.findall(r"[a-z]+|\d+", title)))


def _doubt_other_periods(columns: Columns) -> None:
    """Two periods in a row are both read only if nothing says that they differ in kind."""
    schema, groups = columns.schema, columns.table.groups
    starters = [field.name for field in schema.fields if field.many == Many.RECORDS]
    groups_of_starts = {groups[place] for place in columns.places(*starters)}
    if not schema.kinds_of_record or len(groups_of_starts) < 2:
        return
    usual = re.compile(f"{ORDINAL}|{MONTH}|{PART}|({schema.kinds_of_record})\\w*")
    dated = columns.places(*(field.name for field in schema.fields if field.kind in DATED))
    odd = [place for place in dated if not all(map(usual.fullmatch, words_of(groups[place])))]
    _ask_about_repeats(columns, [place for place in odd if place not in columns.settled])


def _doubt_repeated_headings(columns: Columns) -> None:
    headings = columns.table.headings
    taken = {headings[place] for place in columns.places(*columns.schema.needed)} - {""}
    again = [place for place in columns.free() if headings[place] in taken]
    _ask_about_repeats(columns, [place for place in again if place not in columns.doubts])


def _ask_about_repeats(columns: Columns, places: Sequence[int]) -> None:
    question = _("another column holds the same. Is it read?")
    for place in places:
        columns.names[place] = ""
        if columns.samples[place]:
            columns.doubts[place] = Doubt(question, is_blocking=True)


def _user_names(columns: Columns) -> list[int]:
    """Escala's own sheets have these under the number's heading, for those who have none."""
    if columns.schema.is_personnel or not columns.places(*NAMES):
        return []
    in_lower_case = columns.free(lambda cells: all(map(str.islower, cells)))
    fields_of, headings = columns.schema.fields_of, columns.table.headings
    return [place for place in in_lower_case if "service_number" in fields_of(headings[place])]


def _doubt_look_alikes(columns: Columns) -> None:
    # A personnel list is full of other dates, and without one of ours nobody is misplaced.
    is_blocking = not columns.schema.is_personnel
    for test, question in _likenesses(columns):
        for place in columns.free(test):
            if columns.table.headings[place] not in columns.row_counts:
                columns.doubts.setdefault(place, Doubt(question, is_blocking))


def _likenesses(columns: Columns) -> Iterator[tuple[CellTest, str]]:
    """Tests for cells that look like what this list could still use, with the question."""
    schema = columns.schema
    open_fields = [
        field
        for field in schema.fields
        if field.many != Many.NEVER or not columns.places(field.name)
    ]
    kinds = {field.kind for field in open_fields}

    def hold_people(cells: Sequence[str]) -> bool:
        return any(map(columns.names_people, cells[: contents.ENOUGH]))

    if kinds & set(DATED):
        yield contents.are_dates, _("it holds dates. What are they?")
    if Kind.DAYS in kinds and not columns.places(MARK):
        yield _are_lists_of_days, _("it holds dates. What are they?")
    if any(map(_is_summed, open_fields)):
        yield contents.are_counts, _("it holds counts. What do they count?")
    if Kind.TICK in kinds:
        yield contents.are_ticks, _("it holds ticks. Is it a qualification?")
    if schema.is_personnel and not columns.places("service_number"):
        yield contents.are_service_numbers, _("is this the service number?")
    if schema.names_field:
        yield hold_people, _("it holds people. Did they serve?")


def _are_lists_of_days(cells: Sequence[str]) -> bool:
    lists = [cell for cell in cells if not cell.isdecimal() and not WEEKDAY.fullmatch(fold(cell))]
    return contents.are_days(lists)
