"""The roster to sign and post on the wall, day by day."""

from collections.abc import Iterator
from math import ceil

from reportlab.platypus import Flowable, Table

from people.models import Unit
from scheduling.models import Roster
from scheduling.papers import pdf, wording
from scheduling.papers.paper import sheet_size
from scheduling.papers.printouts import Printout
from scheduling.viewing.days import Day, Guard

NAME_COLUMNS = 4
COLUMN_SHARES = [0.26, *[0.74 / NAME_COLUMNS] * NAME_COLUMNS]
LINES_IN_A_ROW = 8  # A page breaks between rows, and each row names its post.
SHORT_DAY = 32  # A day with no more names than this is never split over two pages.

Row = list[Flowable | str]


def by_day(printout: Printout, unit: Unit) -> bytes:
    page_size = sheet_size(unit)
    widths = [share * pdf.text_width(page_size) for share in COLUMN_SHARES]
    return pdf.document(
        unit=unit,
        title=wording.period_title(printout),
        body=[_day_table(printout, day, widths) for day in printout.days],
        footer=wording.footer(printout),
        page_size=page_size,
    )


def _guard_rows(guard: Guard, name_width: float) -> Iterator[Row]:
    entries = [pdf.fitted(name, name_width) for name in wording.names_at(guard)]
    size = NAME_COLUMNS * LINES_IN_A_ROW
    for start in range(0, len(entries), size):
        row = entries[start : start + size]
        lines = ceil(len(row) / NAME_COLUMNS)
        columns = (row[n * lines : (n + 1) * lines] for n in range(NAME_COLUMNS))
        yield [pdf.paragraph(wording.guard_heading(guard)), *map("\n".join, columns)]


def _day_table(printout: Printout, day: Day, widths: list[float]) -> pdf.Part:
    """A day's heading over its rosters and guards."""
    rows: list[Row] = []
    style: list[tuple[object, ...]] = [*pdf.RULED]

    def add_across(line: Flowable) -> None:
        style.append(("SPAN", (0, len(rows)), (-1, len(rows))))
        rows.append([line])

    add_across(pdf.paragraph(wording.day_heading(day, printout), style=pdf.STRONG))
    if day.is_red:
        style.append(("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE))
    for part in wording.outline(printout, day):
        if isinstance(part, Guard):
            rows.extend(_guard_rows(part, name_width=widths[1]))
        elif isinstance(part, Roster):  # Its name never ends a page.
            style.append(("NOSPLIT", (0, len(rows)), (-1, len(rows) + 1)))
            add_across(pdf.paragraph(part, style=pdf.SUBHEADING))
        else:
            add_across(pdf.paragraph(part))
    table = Table(
        [row + [""] * (len(widths) - len(row)) for row in rows],
        colWidths=widths,
        style=style,
        repeatRows=1,
        spaceAfter=4,
    )
    is_short = sum(len(guard.places) for guard in day.guards or ()) <= SHORT_DAY
    return pdf.Part(table, is_short)
