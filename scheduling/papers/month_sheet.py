"""A roster's month on one sheet: posts across and days down, in the largest type that fits."""

from collections.abc import Iterator
from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from reportlab.platypus import Table

from people.models import Unit
from scheduling.models import Month, Post
from scheduling.papers import pdf, wording
from scheduling.papers.paper import sheet_size
from scheduling.papers.printouts import Printout
from scheduling.viewing.days import Day, Guard

TYPE_SIZES = (11, 10, 9, 8, 7.5, 7, 6.5, 6, 5.5)
SIZE_ON_SEVERAL_SHEETS = 7
LINE_SPACING, PADDING = 1.12, 2
MOST_POSTS_UPRIGHT, MOST_POSTS_ACROSS = 8, 14
LINES_IN_A_ROW = 25  # A page breaks only between rows.


class DateCell(NamedTuple):
    label: str
    is_red: bool


class PostColumn(NamedTuple):
    heading: list[str]
    names: list[list[str]]  # For each day.


def by_post(printout: Printout, unit: Unit) -> bytes:
    columns = {month: _columns(printout, month) for month in printout.months}
    is_upright = max(map(len, columns.values())) <= MOST_POSTS_UPRIGHT
    page_size = sheet_size(unit) if is_upright else pdf.landscape(unit)
    footer = wording.footer(printout)
    chapters = []
    for month, own in columns.items():
        days = printout.days_of(month)
        dates = [_date(printout, day) for day in days]
        for start in range(0, len(own), MOST_POSTS_ACROSS):
            chapter = pdf.plain_chapter(unit, _title(month, days), [])
            room = pdf.room_for_body(chapter, unit=unit, footer=footer, page_size=page_size)
            table = _fitted(dates, own[start : start + MOST_POSTS_ACROSS], *room)
            chapters.append(chapter._replace(body=[pdf.Part(table)]))
    return pdf.bound(chapters, unit=unit, footer=footer, page_size=page_size)


def _title(month: Month, days: list[Day]) -> str:
    title = wording.roster_title(wording.period_name(days[0].date, days[-1].date))
    return f"{title} · {month.roster}" if month.roster.name else title


def _columns(printout: Printout, month: Month) -> list[PostColumn]:
    days = printout.days_of(month)
    posts = printout.crews[month.pk].staffing.posts
    guards = [{guard.post.pk: guard for guard in day.guards or ()} for day in days]
    columns = []
    for post in posts:
        own = [of_day.get(post.pk) for of_day in guards]
        if any(own):
            columns.append(_column(post, own))
    return columns or [PostColumn([""], [[wording.why_empty(day)] for day in days])]


def _column(post: Post, guards: list[Guard | None]) -> PostColumn:
    """The hours head the column, unless they change within it."""
    hours = {str(guard.hours) for guard in guards if guard}
    names: list[list[str]] = []
    for guard in guards:
        if guard is None:
            names.append([])
            continue
        own = wording.names_at(guard)
        names.append(own if len(hours) == 1 else [str(guard.hours), *own])
    return PostColumn([post.name, *hours] if len(hours) == 1 else [post.name], names)


def _fitted(dates: list[DateCell], columns: list[PostColumn], width: float, height: float) -> Table:
    for size in TYPE_SIZES:
        table = _table(dates, columns, width, size)
        if table.wrap(width, height)[1] <= height:
            return table
    return _table(dates, columns, width, SIZE_ON_SEVERAL_SHEETS)


def _table(dates: list[DateCell], columns: list[PostColumn], width: float, size: float) -> Table:
    day_width = max(pdf.width_of(day.label, size) for day in dates) + 2 * PADDING
    widths = _widths(columns, width - day_width, size)
    headings = [_heading(column, own, size) for column, own in zip(columns, widths, strict=True)]
    rows = [[_("Day"), *headings]]
    style: list[tuple[object, ...]] = [
        *pdf.RULED,
        ("FONT", (0, 0), (-1, -1), pdf.REGULAR, size, size * LINE_SPACING),
        ("FONT", (0, 0), (-1, 0), pdf.BOLD, size, size * LINE_SPACING),
        ("INNERGRID", (0, 0), (-1, -1), 0.25, pdf.RULE),
        ("LEFTPADDING", (0, 0), (-1, -1), PADDING),
        ("TOPPADDING", (0, 0), (-1, -1), size / 12),
        ("BOTTOMPADDING", (0, 0), (-1, -1), size / 6),
    ]
    for number, day in enumerate(dates):
        first_row = len(rows)
        sized = zip(columns, widths, strict=True)
        cells = [_lines(column.names[number], own, size) for column, own in sized]
        for start in range(0, max(1, *map(len, cells)), LINES_IN_A_ROW):
            parts = ("\n".join(lines[start : start + LINES_IN_A_ROW]) for lines in cells)
            rows.append([day.label, *parts])
        if day.is_red:
            style.append(("BACKGROUND", (0, first_row), (-1, len(rows) - 1), pdf.SHADE))
    return Table(rows, colWidths=[day_width, *widths], style=style, repeatRows=1)


def _date(printout: Printout, day: Day) -> DateCell:
    label = f"{day.date:%d} {date_format(day.date, 'D')}"
    return DateCell(pdf.drawable(f"{label} {wording.colour_mark(printout, day)}"), day.is_red)


def _widths(columns: list[PostColumn], room: float, size: float) -> list[float]:
    """Each gets room for its longest name, and those with many names share what is left."""
    least, wanted = [], []
    for column in columns:
        words = " ".join(column.heading).split()
        names = {name for of_day in column.names for name in of_day}
        longest = max((pdf.width_of(f"{text},", size) for text in (*words, *names)), default=0)
        fullest = max(pdf.width_of(", ".join(of_day), size) for of_day in column.names)
        least.append(longest + 2 * PADDING + 1)
        wanted.append(max(fullest - longest, 1))
    spare = room - sum(least)
    if spare < 0:
        return [own * room / sum(least) for own in least]
    if spare >= sum(wanted):
        extra = (spare - sum(wanted)) / len(columns)
        return [own + more + extra for own, more in zip(least, wanted, strict=True)]
    return [own + spare * more / sum(wanted) for own, more in zip(least, wanted, strict=True)]


def _heading(column: PostColumn, width: float, size: float) -> str:
    room_in_bold = 0.95 * width
    return "\n".join(line for text in column.heading for line in _lines([text], room_in_bold, size))


def _lines(names: list[str], width: float, size: float) -> list[str]:
    """With commas between them. A name is broken only if it is wider than the column."""
    room = width - 2 * PADDING
    lines: list[str] = []
    for name in _with_commas(names):
        if lines and pdf.width_of(f"{lines[-1]} {name}", size) <= room:
            lines[-1] += f" {name}"
        else:
            lines += pdf.wrapped(name, room, size)
    return lines


def _with_commas(names: list[str]) -> Iterator[str]:
    for number, name in enumerate(names, start=1):
        yield pdf.drawable(name) + ("," if number < len(names) else "")
