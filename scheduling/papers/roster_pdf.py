"""The roster to sign and post on the wall: day by day, or with a row for each person."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby
from math import ceil

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from reportlab.platypus import Flowable, Table

from people.models import Unit
from scheduling.models import Post
from scheduling.papers import pdf, wording
from scheduling.papers.printouts import Printout
from scheduling.viewing.days import Day, Guard

NAME_COLUMNS = 4
WIDTHS = [0.2, *[0.8 / NAME_COLUMNS] * NAME_COLUMNS]
LINES_IN_A_ROW = 8  # A page breaks between rows, and each row names its post.
SHORT_DAY = 32  # A day with no more names than this is never split over two pages.
NAME_WIDTH, TOTAL_WIDTH = 135, 44
BLANK = ()  # ReportLab takes as long to draw an empty string as any other.


def by_day(printout: Printout, unit: Unit) -> bytes:
    names = wording.distinct_names(printout.posts_by_person)
    body = [day_table(day, _name_rows(day, names), WIDTHS) for day in printout.days]
    return _document(printout, unit, body, pdf.PORTRAIT)


def by_person(printout: Printout, unit: Unit) -> bytes:
    published = (day for day in printout.days if day.guards is not None)
    months = groupby(published, key=lambda day: day.date.replace(day=1))
    body = [pdf.Part(_grid(printout, list(days))) for _month, days in months]
    return _document(printout, unit, body, pdf.LANDSCAPE)


def _document(
    printout: Printout, unit: Unit, body: list[pdf.Part], size: tuple[float, float]
) -> bytes:
    return pdf.document(
        unit=unit,
        title=wording.roster_title(wording.period_name(printout.first_day, printout.last_day)),
        body=body,
        footer=wording.footer(printout),
        page_size=size,
    )


def _name_rows(day: Day, names: dict[int, str]) -> list[list[Flowable | str]]:
    return [row for guard in day.guards or () for row in _guard_rows(guard, names)]


def _guard_rows(guard: Guard, names: dict[int, str]) -> Iterator[list[Flowable | str]]:
    entries = [names[place.person.pk] for place in guard.places] + wording.empty_places(guard)
    entries = [pdf.fitted(entry, WIDTHS[1] * pdf.text_width(pdf.PORTRAIT)) for entry in entries]
    size = NAME_COLUMNS * LINES_IN_A_ROW
    for start in range(0, len(entries), size):
        row = entries[start : start + size]
        lines = ceil(len(row) / NAME_COLUMNS)
        columns = (row[n * lines : (n + 1) * lines] for n in range(NAME_COLUMNS))
        yield [pdf.paragraph(wording.guard_heading(guard)), *map("\n".join, columns)]


def day_table(day: Day, rows: list[list[Flowable | str]], widths: list[float]) -> pdf.Part:
    """A day's heading over its rows. The `widths` are fractions of the page's."""
    heading = [pdf.paragraph(wording.day_heading(day), style=pdf.STRONG)]
    style: list[tuple[object, ...]] = [*pdf.RULED, ("SPAN", (0, 0), (-1, 0))]
    if day.is_red:
        style.append(("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE))
    if not rows:
        rows = [[pdf.paragraph(wording.why_empty(day))]]
        style.append(("SPAN", (0, 1), (-1, 1)))
    table = Table(
        [row + [""] * (len(widths) - len(row)) for row in (heading, *rows)],
        colWidths=[width * pdf.text_width(pdf.PORTRAIT) for width in widths],
        style=style,
        repeatRows=1,
        spaceAfter=4,
    )
    is_short = sum(len(guard.places) for guard in day.guards or ()) <= SHORT_DAY
    return pdf.Part(table, is_short)


def _grid(printout: Printout, days: list[Day]) -> Table:
    """One month's days. Posts go by number, in brackets for on call."""
    marks = {p: f"({n})" if p.is_on_call else str(n) for n, p in enumerate(printout.posts, start=1)}
    names = wording.distinct_names(printout.posts_by_person)

    def row(name: str, served: dict[date, Post]) -> list[object]:
        posts = [served.get(day.date) for day in days]
        on_call = [post.is_on_call for post in posts if post]
        cells = (marks[post] if post else BLANK for post in posts)
        return [pdf.fitted(name, NAME_WIDTH), *cells, on_call.count(False), on_call.count(True)]

    day_width = (pdf.text_width(pdf.LANDSCAPE) - NAME_WIDTH - 2 * TOTAL_WIDTH) / len(days)
    red_columns = [column for column, day in enumerate(days, start=1) if day.is_red]
    return Table(
        [
            *_grid_headings(days, marks),
            *(row(names[person.pk], served) for person, served in printout.posts_by_person.items()),
        ],
        colWidths=[NAME_WIDTH, *[day_width] * len(days), TOTAL_WIDTH, TOTAL_WIDTH],
        style=[
            *pdf.RULED,
            *(("BACKGROUND", (column, 1), (column, -1), pdf.SHADE) for column in red_columns),
            ("SPAN", (0, 0), (-1, 0)),
            ("INNERGRID", (0, 1), (-1, -1), 0.25, pdf.RULE),
            ("FONT", (1, 1), (-1, 1), pdf.REGULAR, 7, 8.5),
            ("FONT", (1, 2), (-1, -1), pdf.BOLD, 8.5, 11),
            ("ALIGN", (1, 1), (-1, -1), "CENTER"),
            ("LEFTPADDING", (1, 1), (-1, -1), 2),
        ],
        repeatRows=2,
        spaceAfter=8,
    )


def _grid_headings(days: list[Day], marks: dict[Post, str]) -> list[list[object]]:
    key = " · ".join(f"{mark} = {post}" for post, mark in marks.items())
    dates = (
        f"{day.date.day}\n{date_format(day.date, 'D').lower()}"
        + (f"\n({wording.red_letter()})" if day.is_red else "")
        for day in days
    )
    period = pdf.paragraph(wording.period_name(days[0].date, days[-1].date), style=pdf.STRONG)
    columns = [period, *dates, _("Duties"), _("On call")]
    return [[pdf.paragraph(key), *[""] * (len(columns) - 1)], columns]
