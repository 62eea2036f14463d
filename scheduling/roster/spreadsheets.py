"""A table as xlsx or CSV. Text stays text in both: nothing in them is ever a formula."""

import csv
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from io import BytesIO, StringIO
from math import ceil

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.worksheet import Worksheet

from common.text import one_line
from people.models import Person, Unit

Value = str | float
FORMULA_SIGNS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
WIDEST_COLUMN = 40
LINE_HEIGHT = 15
A4 = 9  # In Excel's list of paper sizes.
PAGE_WIDTH = 260  # The letters that fit across a landscape page, in type that can still be read.


@dataclass(frozen=True)
class Spreadsheet:
    name: str
    headings: list[str]
    rows: list[list[Value]]
    name_columns: int  # They stay in view while the others scroll.
    shaded_columns: set[int] = field(default_factory=set)


def as_csv(table: Spreadsheet, unit: Unit) -> bytes:
    """Excel splits columns by its country's custom, and needs a byte-order mark to read UTF-8."""
    separator, decimal_mark = (";", ",") if unit.region.startswith("BR") else (",", ".")

    def written(value: Value) -> str:
        if not isinstance(value, str):
            return str(value).replace(".", decimal_mark)
        text = one_line(value)
        return f"'{text}" if text.startswith(FORMULA_SIGNS) else text

    output = StringIO()
    writer = csv.writer(output, delimiter=separator)
    writer.writerow(map(written, table.headings))
    writer.writerows(map(written, row) for row in table.rows)
    return output.getvalue().encode("utf-8-sig")


def as_xlsx(table: Spreadsheet, unit: Unit) -> bytes:
    output = BytesIO()
    with Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": table.name, "company": one_line(unit)})
        page = book.add_worksheet(table.name)
        ruled = {"border": 1, "border_color": "#A0A0A0", "text_wrap": True, "valign": "top"}
        widths = []
        for column, (heading, *values) in enumerate(zip(table.headings, *table.rows, strict=True)):
            look = ruled | {"bg_color": "#E0E0E0"} if column in table.shaded_columns else ruled
            widths.append(_width(str(heading), values, wraps=column >= _identity_columns(table)))
            page.set_column(column, column, widths[-1])
            _write(page, 0, column, heading, book.add_format(look | {"bold": True}))
            plain = book.add_format(look)
            for row, value in enumerate(values, start=1):
                _write(page, row, column, value, plain)
        _set_heights(page, table, widths)
        page.freeze_panes(1, table.name_columns)
        page.autofilter(0, 0, len(table.rows), len(table.headings) - 1)
        _set_up_printing(page, table, widths)
    return output.getvalue()


def _identity_columns(table: Spreadsheet) -> int:
    """The names, then the service number and the full name."""
    return table.name_columns + 2


def _width(heading: str, values: list[Value], *, wraps: bool) -> int:
    """In letters. A heading always wraps, and leaves room for its filter's button."""
    texts = {str(value) for value in values}
    if wraps:
        texts = {word for text in texts for word in text.split()}
    longest_value = max(map(len, texts), default=0)
    longest_heading = max(map(len, heading.split()), default=0)
    return min(max(longest_value + 1, longest_heading + 2), WIDEST_COLUMN)


def _set_heights(page: Worksheet, table: Spreadsheet, widths: list[int]) -> None:
    """LibreOffice does not make a row taller for text that wraps."""
    rows: list[Sequence[Value]] = [table.headings, *table.rows]
    for row, values in enumerate(rows):
        lines = 1
        for value, width in zip(values, widths, strict=True):
            if len(str(value)) >= width:
                lines = max(lines, len(textwrap.wrap(str(value), width - 1)))
        if lines > 1:
            page.set_row(row, lines * LINE_HEIGHT)


def _set_up_printing(page: Worksheet, table: Spreadsheet, widths: list[int]) -> None:
    """As few pages across as can be read, each with the names and the headings."""
    repeated = sum(widths[: table.name_columns])
    pages_across = ceil((sum(widths) - repeated) / (PAGE_WIDTH - repeated))
    page.set_landscape()
    page.set_paper(A4)
    page.set_margins(left=0.4, right=0.4, top=0.4, bottom=0.6)
    page.fit_to_pages(pages_across, 0)
    page.repeat_rows(0)
    page.repeat_columns(0, table.name_columns - 1)
    page.set_footer("&L&F&R&P/&N")  # The file's name, and the page of how many.


def _write(page: Worksheet, row: int, column: int, value: Value, look: Format) -> None:
    if not isinstance(value, str):
        page.write_number(row, column, value, look)
    elif (text := one_line(value)).startswith("<r>"):
        # XlsxWriter would take this for its own markup, unless it comes in pieces.
        page.write_rich_string(row, column, text[0], text[1], text[2:], look)
    elif text:
        page.write_string(row, column, text, look)
    else:
        page.write_blank(row, column, None, look)


def person_headings() -> list[str]:
    headings = (_("rank"), _("war name"), _("service number"), _("full name"))
    return [capfirst(heading) for heading in headings]


def person_cells(person: Person) -> list[Value]:
    return [str(person.rank or ""), person.war_name, person.service_number, person.full_name]
