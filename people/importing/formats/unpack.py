"""A program: a workbook or a page of markup on standard input, its sheets as JSON on the output.

It runs apart from the site because the workbook library lays each sheet out in full, and aborts
the process when a stray far cell or a damaged file asks for more memory than there is.
"""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from datetime import datetime, time

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

from common import operating_system
from people.importing.formats import excel_xml, ods, web_page, xls, xlsx
from people.importing.formats.raw import LONGEST_CELL, RawSheet, TooManyCellsError

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MOST_MEMORY = 512 * 2**20
DAMAGED, TOO_MANY_CELLS, HAS_PASSWORD = 1, 3, 4
ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")  # The name of its one stream.
# The records BOF, perhaps WriteProtect, and FilePass.
ENCRYPTED_XLS = re.compile(rb"\x09\x08\x10\0.{16}(\x86\0\0\0)?\x2f\0", re.DOTALL)
EXCEL_XML = re.compile(rb"<(\w+:)?Workbook\s")


def read(data: bytes, most_cells: int) -> list[RawSheet]:
    if data.startswith((ZIP, COMPOUND_FILE)):
        return _read_workbook(data, most_cells)
    if EXCEL_XML.search(data[:2000]):
        return excel_xml.read(data, most_cells)
    return web_page.read(data.decode(), most_cells)


def _read_workbook(data: bytes, most_cells: int) -> list[RawSheet]:
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets, merges = {}, []
    for about in workbook.sheets_metadata:
        page = workbook.get_sheet_by_name(about.name)
        sheet = RawSheet(about.name, most_cells, about.visible != SheetVisibleEnum.Visible)
        sheet.reach(*page.end or (0, 0))
        most_cells -= sheet.height * sheet.width
        for row, cells in enumerate(page.to_python(skip_empty_area=False)):
            if any(cell != "" for cell in cells):
                # Cut, because one long text can be shared by every cell.
                sheet.rows[row] = [_as_text(cell)[:LONGEST_CELL] for cell in cells]
        sheets[about.name] = sheet
        merges += [(sheet, *corners) for corners in page.merged_cell_ranges or []]
    _mark_up(data, sheets)
    for sheet, first, last in merges:
        sheet.merge(first, last)
    return list(sheets.values())


def _mark_up(data: bytes, sheets: dict[str, RawSheet]) -> None:
    if data.startswith(COMPOUND_FILE):
        xls.mark_up(data, sheets)
        return
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "content.xml" in archive.namelist():
        ods.mark_up(archive, list(sheets.values()))
    elif "xl/workbook.xml" in archive.namelist():
        xlsx.mark_up(archive, sheets)


def _as_text(value: object) -> str:
    if isinstance(value, float | int) and float(value).is_integer():
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value)


def has_password(data: bytes) -> bool:
    """The library tells this only of a file on disk, and we write no copy of a list."""
    with suppress(zipfile.BadZipFile, KeyError):  # Not ods.
        return b"encryption-data" in zipfile.ZipFile(io.BytesIO(data)).read("META-INF/manifest.xml")
    return ENCRYPTED_XLSX in data or ENCRYPTED_XLS.search(data) is not None


def main() -> None:
    operating_system.cap_memory(MOST_MEMORY, exit_code=TOO_MANY_CELLS)
    data = sys.stdin.buffer.read()
    try:
        sheets = read(data, int(sys.argv[1]))
        sys.stdout.write(json.dumps([sheet.as_json() for sheet in sheets]))
    except CalamineError:
        sys.exit(HAS_PASSWORD if has_password(data) else DAMAGED)
    except (MemoryError, TooManyCellsError):
        sys.exit(TOO_MANY_CELLS)


if __name__ == "__main__":
    main()
