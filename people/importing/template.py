"""An empty workbook to fill in."""

import io

import xlsxwriter
from django.utils.text import capfirst

from people.importing.schema import Kind, Schema

FORMATS = {Kind.DAY: "yyyy-mm-dd", Kind.COUNT: "0"}
AS_TEXT = "@"  # Keeps the leading zeros of a service number.


def blank_workbook(schema: Schema) -> bytes:
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as workbook:
        sheet, bold = workbook.add_worksheet("Escala"), workbook.add_format({"bold": True})
        sheet.freeze_panes(1, 0)
        for place, field in enumerate(each for each in schema.fields if each.in_template):
            shown_as = workbook.add_format({"num_format": FORMATS.get(field.kind, AS_TEXT)})
            sheet.set_column(place, place, 24, shown_as)
            sheet.write_string(0, place, capfirst(str(field.label)), bold)
    return file.getvalue()
