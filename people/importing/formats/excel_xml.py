"""Excel's "XML Spreadsheet 2003", which is also met under the name .xls."""

import io
from xml.etree.ElementTree import Element

from people.importing.formats.raw import Place, RawSheet, elements


def read(data: bytes, most_cells: int) -> list[RawSheet]:
    """`data` is UTF-8, whatever it declares."""
    sheets: list[RawSheet] = []
    struck_styles: set[str | None] = set()
    merges: list[tuple[Place, Place]] = []
    sheet, row = RawSheet("", most_cells), -1
    for element in elements(io.BytesIO(data), "Style", "Row", "Worksheet", encoding="utf-8"):
        if element.tag == "Row":
            row = int(element.get("Index", row + 2)) - 1
            merges += _read_row(sheet, row, element, struck_styles)
            row += int(element.get("Span", 0))
        elif element.tag == "Worksheet":
            sheet.name = element.get("Name", "")
            sheet.is_hidden = "Hidden" in element.findtext("WorksheetOptions/Visible", "")
            for first, last in merges:
                sheet.merge(first, last)
            sheets.append(sheet)
            sheet, row, merges = RawSheet("", sheet.room - sheet.height * sheet.width), -1, []
        elif element.find("Font[@StrikeThrough='1']") is not None:
            struck_styles.add(element.get("ID"))
    return sheets


def _read_row(
    sheet: RawSheet, row: int, line: Element, struck_styles: set[str | None]
) -> list[tuple[Place, Place]]:
    """Returns the row's merged ranges."""
    if line.get("Hidden") == "1":
        sheet.hidden_rows.add(row)
    merges, column = [], -1
    for cell in line.findall("Cell"):
        column = int(cell.get("Index", column + 2)) - 1
        if row < 0 or column < 0:
            raise ValueError("An index counts from 1.")
        if (data := cell.find("Data")) is not None and (text := "".join(data.itertext())):
            sheet.put(row, column, text.removesuffix("T00:00:00.000"))
        if cell.get("StyleID", line.get("StyleID")) in struck_styles:
            sheet.strike(row, column)
        down, across = int(cell.get("MergeDown", 0)), int(cell.get("MergeAcross", 0))
        if down or across:
            merges.append(((row, column), (row + down, column + across)))
        column += across
    return merges
