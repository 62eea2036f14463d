"""A table as xlsx or CSV. Text stays text in both: nothing in them is ever a formula."""

import csv
from dataclasses import dataclass, field
from io import BytesIO, StringIO

from django.utils.text import capfirst
from django.utils.translation import gettext as _
from xlsxwriter import Workbook
from xlsxwriter.worksheet import Worksheet

from common.text import one_line
from people.models import Person, Unit

Value = str | float
FORMULA_SIGNS = ("=", "+", "-", "@", "＝", "＋", "－", "＠")
WIDEST_COLUMN = 40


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
        shade = book.add_format({"bg_color": "#E0E0E0"})
        for column, values in enumerate(zip(table.headings, *table.rows, strict=True)):
            width = min(max(len(str(value)) for value in values) + 4, WIDEST_COLUMN)
            page.set_column(
                column, column, width, shade if column in table.shaded_columns else None
            )
            for row, value in enumerate(values):
                _write(page, row, column, value)
        page.set_row(0, None, book.add_format({"bold": True, "bottom": 1}))
        page.freeze_panes(1, table.name_columns)
        page.autofilter(0, 0, len(table.rows), len(table.headings) - 1)
    return output.getvalue()


def _write(page: Worksheet, row: int, column: int, value: Value) -> None:
    if not isinstance(value, str):
        page.write_number(row, column, value)
    elif (text := one_line(value)).startswith("<r>"):
        # XlsxWriter would take this for its own markup, unless it comes in pieces.
        page.write_rich_string(row, column, text[0], text[1], text[2:])
    elif text:
        page.write_string(row, column, text)


def person_headings() -> list[str]:
    headings = (_("rank"), _("war name"), _("service number"), _("full name"))
    return [capfirst(heading) for heading in headings]


def person_cells(person: Person) -> list[Value]:
    return [str(person.rank or ""), person.war_name, person.service_number, person.full_name]
