"""What an xls file shows and calamine omits: errors, hidden and struck rows."""

import io
from collections.abc import Mapping

from people.importing.formats.raw import RawSheet


def mark_up(data: bytes, sheets: Mapping[str, RawSheet]) -> None:
    import xlrd  # Few files need it, and each file starts this program anew.

    book = xlrd.open_workbook(
        file_contents=data,
        formatting_info=True,
        ragged_rows=True,
        ignore_workbook_corruption=True,
        logfile=io.StringIO(),
    )
    struck_styles = {
        number
        for number, style in enumerate(book.xf_list)
        if style.font_index < len(book.font_list) and book.font_list[style.font_index].struck_out
    }
    for page in book.sheets():
        sheet = sheets[page.name]
        sheet.hidden_rows = {row for row, about in page.rowinfo_map.items() if about.hidden}
        for row in range(page.nrows):
            for column, cell in enumerate(page.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    sheet.put(row, column, xlrd.error_text_from_code.get(cell.value, "#N/A"))
                if cell.xf_index in struck_styles:
                    sheet.strike(row, column)
