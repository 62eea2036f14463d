"""What an ods file shows and calamine omits: errors, merged cells, hidden and struck rows."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from people.importing.formats.raw import RawSheet, elements


def mark_up(archive: ZipFile, sheets: Sequence[RawSheet]) -> None:
    struck_styles: set[str | None] = set()
    waiting, row = list(sheets), 0
    for element in elements(archive.open("content.xml"), "style", "table-row", "table"):
        if element.tag == "style":
            lines = (each.get("text-line-through-style", "none") for each in element)
            if any(line != "none" for line in lines):
                struck_styles.add(element.get("name"))
        elif element.tag == "table":
            waiting, row = waiting[1:], 0
        elif waiting:
            sheet, repeats = waiting[0], int(element.get("number-rows-repeated", 1))
            # The blank rows at the end come as one, repeated a million times.
            for own_row in range(row, min(row + repeats, max(sheet.height, row + 1))):
                _mark_row(sheet, own_row, element, struck_styles)
            row += repeats


def _mark_row(sheet: RawSheet, row: int, line: Element, struck_styles: set[str | None]) -> None:
    if line.get("visibility", "visible") != "visible":
        sheet.hidden_rows.add(row)
    end = 0
    for cell in line:
        start, end = end, end + int(cell.get("number-columns-repeated", 1))
        is_error = cell.get("value-type") == "error"
        for column in range(start, end if is_error else min(end, sheet.width)):
            if is_error:
                sheet.put(row, column, cell.findtext("p") or "#N/A")
            if cell.get("style-name") in struck_styles:
                sheet.strike(row, column)
        down = int(cell.get("number-rows-spanned", 1)) - 1
        across = int(cell.get("number-columns-spanned", 1)) - 1
        if down or across:
            sheet.merge((row, start), (row + down, start + across))
