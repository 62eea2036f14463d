"""Finds the headings on a sheet, on one row or several, and the rows under each."""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import takewhile, zip_longest

from common.text import fold
from people.importing import limits
from people.importing.contents import is_dated
from people.importing.days import Order
from people.importing.ranks import starts_with_a_rank
from people.importing.schema import Schema, heading_key
from people.importing.sheets import Row
from people.importing.spans import WEEKDAY, day_in_heading, steps_of_a_day

Line = list[str]

MOST_LINES = 3
MOST_TITLES = 8
A_WEEK = 7
# A number of four signs or more that is no year, or a date.
FIGURES = re.compile(r"^(?!(19|20)\d\d(/20\d\d)?$)[\d./-]{4,}$|\d/\d\d?\b|\d-\d\d-\d")


@dataclass
class Block:
    headings: Line
    groups: Line  # What stands over each heading.
    titles: list[str]  # The nearest first.
    rows: list[Row] = field(default_factory=list)


def find_blocks(rows: list[Row], schema: Schema) -> list[Block]:
    """Headings that come again, as on each printed page, go on with the same block."""
    blocks: dict[tuple[str, ...], Block] = {}
    top: list[Row] = []
    body, at = top, 0
    while at < len(rows):
        limits.check("columns", sum(map(bool, rows[at].cells)))
        if not _is_headings(rows[at], schema, is_first=not blocks):
            body.append(rows[at])
            at += 1
            continue
        lines, at = _with_lines_below(rows, at, schema)
        lines = _with_lines_above(body, lines, schema, is_first=not blocks)
        headings, groups = _stacked(lines)
        captions = _captions_ending(body) if body is not top else []
        key = (*headings, *groups)
        if key not in blocks:
            blocks[key] = Block(headings, groups, _titles(top + captions))
        elif blocks[key].rows is not body:
            blocks[key].rows += captions
        body = blocks[key].rows
    if not blocks:
        return _unrecognised(top, schema)
    strays = [row for row in top if len(row.texts) >= 3 and _has_figures(row.cells)]
    return _unrecognised(strays, schema) + [block for block in blocks.values() if block.rows]


def day_places(cells: Line, schema: Schema) -> list[int]:
    """Where these headings are days, if the list may come as a grid."""
    places = [place for place, cell in enumerate(cells) if schema.grid and day_in_heading(cell)]
    return places if len(places) > 1 else []


def _has_figures(cells: Line) -> bool:
    return any(map(FIGURES.search, cells))


def _is_headings(row: Row, schema: Schema, *, is_first: bool) -> bool:
    """It takes two headings that we know, three beside figures, or a row of days."""
    known = schema.count_headings(row.cells)
    if known >= (3 if _has_figures(row.cells) else 2):
        return True
    may_be_days = known or is_first or len(row.texts) >= A_WEEK
    if may_be_days and _is_row_of_days(row.cells, schema, is_first=is_first):
        return True
    if not known or _has_figures(row.cells) or len(row.texts) < 2:
        return False
    likely = [text for text in row.texts if schema.fields_of(text)]
    return len(likely) >= 2 and any(map(schema.says_who, likely))


def _is_row_of_days(cells: Line, schema: Schema, *, is_first: bool) -> bool:
    """Further down a sheet, only a whole week in a run tells headings from someone's dates."""
    places = day_places(cells, schema)
    if not places:
        return False
    others = [cell for cell in cells[: places[0]] if cell]
    if any(map(schema.says_who, others)):
        return True
    if any(map(starts_with_a_rank, others)):
        return False
    days = [day_in_heading(cells[place]) for place in places]
    steps = max(steps_of_a_day(days, order) for order in Order)
    if is_first:
        return steps >= 2
    return steps >= A_WEEK and not others


def _with_lines_below(rows: list[Row], at: int, schema: Schema) -> tuple[list[Line], int]:
    """The lines of the headings that start at this row, and where the rows after them start."""
    lines = [rows[at].cells]
    for below in rows[at + 1 : at + MOST_LINES]:
        if not _is_weekdays(lines[-1], below.cells, schema):
            if not _goes_on(lines, below.cells, schema):
                break
            lines.append(below.cells)
        at += 1
    return lines, at + 1


def _is_weekdays(upper: Line, lower: Line, schema: Schema) -> bool:
    """Whether the lower line only names the weekday under each day of the upper one."""
    places = day_places(upper, schema)
    if not places or len(lower) <= places[-1]:
        return False
    beside = zip(upper[: places[0]], lower, strict=False)
    has_nobody = all(low in ("", up) or schema.count_headings([low]) for up, low in beside)
    under = [fold(lower[place]) for place in places]
    are_named = all(
        WEEKDAY.fullmatch(text) or re.fullmatch(r"[a-z]{1,2}|\da", text) for text in under
    )
    return has_nobody and are_named and not schema.count_headings(set(lower) - set(upper))


def _goes_on(lines: list[Line], lower: Line, schema: Schema) -> bool:
    """Whether the lower line is more of the headings, and not the first row under them."""
    if _has_figures(lower) and not _is_row_of_days(lower, schema, is_first=True):
        return False
    if _score([*lines, lower], schema) > _score(lines, schema):
        return True
    upper = _stacked(lines)[0]
    pairs = list(zip_longest(upper, lower, fillvalue=""))
    who = [(up, low) for up, low in pairs if schema.says_who(up)]
    parts = [(up, low) for up, low in pairs if low not in ("", up)]
    names_nobody = bool(who) and all(low in ("", up) for up, low in who)
    has_several_parts = len({low for _up, low in parts}) > 1
    has_counts = any(low.isdecimal() and len(low) < 4 for _up, low in parts)
    divides_a_heading = any(not up or upper.count(up) > 1 for up, _low in parts)
    return names_nobody and has_several_parts and divides_a_heading and not has_counts


def _with_lines_above(
    body: list[Row], lines: list[Line], schema: Schema, *, is_first: bool
) -> list[Line]:
    """Takes them off the end of `body`."""
    while body and len(lines) < MOST_LINES:
        if not _stands_over(body[-1], lines, schema, is_first=is_first):
            break
        lines = [body[-1].cells, *lines]
        if len(body[-1].texts) == 1:  # It stays, as a title too.
            break
        body.pop()
    return lines


def _stands_over(upper: Row, lines: list[Line], schema: Schema, *, is_first: bool) -> bool:
    """Whether the row groups the headings under it, and is not only a title or earlier data."""
    if _has_figures(upper.cells) and not is_first:
        return False
    headings = _stacked(lines)[0]
    is_indented = _first_filled(upper.cells) > _first_filled(headings)
    if len(upper.texts) == 1 and not is_indented and _first_filled(headings) == 0:
        return False
    if _score([upper.cells, *lines], schema) > _score(lines, schema):
        return True
    repeats = Counter(heading_key(heading) for heading in headings if heading)
    is_divided = max(repeats.values()) > 1 or bool(day_places(headings, schema))
    if not is_indented:
        return is_first and is_divided and len(upper.texts) > 1 and not _has_figures(upper.cells)
    text = upper.texts[0]
    is_telling = schema.has_no_use_for(text) or bool(schema.fields_of(text))
    return is_divided or is_telling or len(upper.texts) > 1


def _first_filled(cells: Line) -> int:
    return next(place for place, cell in enumerate(cells) if cell)


def _score(lines: list[Line], schema: Schema) -> int:
    """How many columns these lines would name."""
    headings, groups = _stacked(lines)
    named = sum(
        bool(schema.fields_of(heading) or schema.count_headings([f"{group} {heading}"]))
        for heading, group in zip(headings, groups, strict=True)
        if heading
    )
    return named + len(day_places(headings, schema))


def _stacked(lines: list[Line]) -> tuple[Line, Line]:
    """Each column's lowest text, and the texts over it."""
    width = max(map(len, lines))
    stacks: list[list[str]] = [[] for _place in range(width)]
    for line in reversed(lines):
        carried, covered = "", set[tuple[str, ...]]()
        for stack, text in zip(stacks, line + [""] * (width - len(line)), strict=True):
            # In a CSV, a merged heading stands only over the first of its columns.
            if text:
                carried = text if stack and text not in stack else ""
                covered = set()
            elif not stack or tuple(stack) in covered:
                carried = ""
            covered.add(tuple(stack))
            if (shown := text or carried) and shown not in stack:
                stack.append(shown)
    headings = [stack[0] if stack else "" for stack in stacks]
    return headings, [" ".join(reversed(stack[1:])) for stack in stacks]


def _captions_ending(body: list[Row]) -> list[Row]:
    """The rows of one text at a block's end, which belong to the headings that follow."""
    last_first = takewhile(lambda row: len(row.texts) == 1, reversed(body[-MOST_LINES:]))
    return list(last_first)[::-1]


def _titles(rows: list[Row]) -> list[str]:
    titles = [row for row in rows if len(row.texts) < 3 or not _has_figures(row.cells)]
    return [" ".join(row.texts) for row in reversed(titles[-MOST_TITLES:])]


def _unrecognised(rows: list[Row], schema: Schema) -> list[Block]:
    """With no two headings that we know, the table starts at one, or at its first wide row."""
    wide = min(max((len(row.texts) for row in rows), default=0), 3)
    for first, row in enumerate(rows):
        is_wide, titles = len(row.texts) >= wide, _titles(rows[:first])
        is_named = len(row.texts) >= min(wide, 2) and schema.count_headings(row.cells) > 0
        is_data = _has_figures(row.cells) or any(map(is_dated, row.texts))
        if is_wide and (is_data or (not is_named and _has_a_rank(row))):
            blank = [""] * max(len(row.cells) for row in rows)
            return [Block(blank, blank, titles, rows[first:])]
        if not is_data and (is_named or (is_wide and wide > 1)):
            block = Block(*_stacked([row.cells]), titles, rows[first + 1 :])
            return [block] if block.rows else []
    return []


def _has_a_rank(row: Row) -> bool:
    """A post, such as "Cabo de dia" or "Sgt of the guard", is a heading and not a person."""
    ranked = filter(starts_with_a_rank, row.texts)
    return any(not re.match(r"\S+ (d[aeo]|of) ", text) for text in ranked)
