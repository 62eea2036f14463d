"""Sheets with a row for each person and a column for each day."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from reportlab.platypus import Table

from people.models import Unit
from scheduling.models import Hours, Post
from scheduling.papers import pdf, wording
from scheduling.papers.printouts import Printout, RosterGrid
from scheduling.viewing.days import Day, Guard

NAME_WIDTH, TOTAL_WIDTH = 135, 44
HEADING_ROWS = 2
BLANK = ()  # ReportLab takes as long to draw an empty string as any other.


def by_person(printout: Printout, unit: Unit) -> bytes:
    body = []
    for grid in printout.grids:
        for _month, days in groupby(grid.days, key=lambda day: day.date.replace(day=1)):
            body.append(_month_of(printout, grid, list(days), unit))
    return pdf.document(
        unit=unit,
        title=wording.period_title(printout),
        body=body,
        footer=wording.footer(printout),
        page_size=pdf.landscape(unit),
    )


def _month_of(printout: Printout, grid: RosterGrid, days: list[Day], unit: Unit) -> pdf.Part:
    marks = _marks(grid)
    totals = {Post.Kind.DUTY: _("Duties")}
    if any(post.is_on_call for post, _hours in marks):
        totals[Post.Kind.ON_CALL] = _("On call")

    def row(name: str, served: dict[date, Guard]) -> list[object]:
        guards = [served.get(day.date) for day in days]
        kinds = [guard.post.kind for guard in guards if guard]
        cells = (marks[guard.post, guard.hours][0] if guard else BLANK for guard in guards)
        return [pdf.fitted(name, NAME_WIDTH), *cells, *map(kinds.count, totals)]

    people = printout.history.by_seniority(grid.served, days[0].date)
    key = "; ".join(f"{mark} = {heading}" for mark, heading in dict(marks.values()).items())
    return grid_table(
        printout,
        unit,
        caption=f"{grid.roster}: {key}" if printout.is_grouped else key,
        days=days,
        rows=[row(str(person), grid.served[person]) for person in people],
        totals=list(totals.values()),
    )


def _marks(grid: RosterGrid) -> dict[tuple[Post, Hours], tuple[str, str]]:
    """For each post at each of its hours, a number and what it means. On call is in brackets."""
    guards = {(g.post, g.hours): g for served in grid.served.values() for g in served.values()}
    numbers: dict[str, int] = {}
    marks = {}
    for guard in sorted(guards.values(), key=_post_order):
        heading = wording.guard_heading(guard)
        number = numbers.setdefault(heading, len(numbers) + 1)
        mark = f"({number})" if guard.post.is_on_call else str(number)
        marks[guard.post, guard.hours] = mark, heading
    return marks


def _post_order(guard: Guard) -> tuple[bool, int, int, Hours]:
    return guard.post.is_on_call, guard.post.place, guard.post.pk, guard.hours


def grid_table(
    printout: Printout,
    unit: Unit,
    *,
    caption: str,
    days: list[Day],
    rows: list[list[object]],
    totals: Sequence[str] = (),
    style: Sequence[tuple[object, ...]] = (),
) -> pdf.Part:
    """Days of one month. A row is a name, a cell for each day, and one for each of the `totals`."""
    total_widths = [TOTAL_WIDTH] * len(totals)
    room_for_days = pdf.text_width(pdf.landscape(unit)) - NAME_WIDTH - sum(total_widths)
    day_width = room_for_days / len(days)
    red_columns = [column for column, day in enumerate(days, start=1) if day.is_red]
    period = pdf.paragraph(wording.period_name(days[0].date, days[-1].date), style=pdf.STRONG)
    columns = [period, *(_day_heading(printout, day) for day in days), *totals]
    table = Table(
        [[pdf.paragraph(caption), *[""] * (len(columns) - 1)], columns, *rows],
        colWidths=[NAME_WIDTH, *[day_width] * len(days), *total_widths],
        style=[
            *pdf.RULED,
            *(("BACKGROUND", (column, 1), (column, -1), pdf.SHADE) for column in red_columns),
            ("SPAN", (0, 0), (-1, 0)),
            ("INNERGRID", (0, 1), (-1, -1), 0.25, pdf.RULE),
            ("FONT", (1, 1), (-1, 1), pdf.REGULAR, 7, 8.5),
            ("FONT", (1, HEADING_ROWS), (-1, -1), pdf.BOLD, 8.5, 11),
            ("ALIGN", (1, 1), (-1, -1), "CENTER"),
            ("LEFTPADDING", (1, 1), (-1, -1), 2),
            *style,
        ],
        repeatRows=HEADING_ROWS,
        spaceAfter=8,
    )
    return pdf.Part(table)


def _day_heading(printout: Printout, day: Day) -> str:
    heading = f"{day.date.day}\n{date_format(day.date, 'D')}"
    return f"{heading}\n{wording.colour_mark(printout, day)}".strip()
