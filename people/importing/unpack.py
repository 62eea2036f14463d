"""A program: a workbook on standard input, its sheets as JSON on standard output.

It runs apart from the site because the workbook library lays each sheet out in full, and aborts
the process when a stray far cell or a damaged file asks for more memory than there is.
"""

import io
import json
import re
import sys
import zipfile
from contextlib import suppress
from datetime import datetime
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetVisibleEnum

MOST_MEMORY = 512 * 2**20
DAMAGED, TOO_MANY_CELLS, HAS_PASSWORD = 1, 3, 4
ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")  # The name of its one stream.
# The records BOF, perhaps WriteProtect, and FilePass.
ENCRYPTED_XLS = re.compile(rb"\x09\x08\x10\0.{16}(\x86\0\0\0)?\x2f\0", re.DOTALL)


def as_text(value: object, digits: int = 0) -> str:
    if isinstance(value, float | int) and float(value).is_integer():
        return str(int(value)).zfill(digits)
    return value.date().isoformat() if isinstance(value, datetime) else str(value)


def padded_cells(data: bytes) -> dict[str, dict[tuple[int, int], int]]:
    """By sheet and place, the width of xlsx numbers that are shown with leading zeros."""
    archive = zipfile.ZipFile(io.BytesIO(data))

    def elements(part: str, path: str) -> list[ElementTree.Element]:
        return ElementTree.fromstring(archive.read(f"xl/{part}")).findall(path)

    widths = {
        each.get("numFmtId"): len(code)
        for each in elements("styles.xml", "{*}numFmts/*")
        if re.fullmatch("0{2,32}", code := each.get("formatCode", ""))
    }
    if not widths:
        return {}
    styles = [widths.get(each.get("numFmtId")) for each in elements("styles.xml", "{*}cellXfs/*")]
    parts = {e.get("Id"): e.attrib["Target"] for e in elements("_rels/workbook.xml.rels", "*")}
    found = {}
    for sheet in elements("workbook.xml", "{*}sheets/*"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        found[sheet.attrib["name"]] = {
            place_of(cell.attrib["r"]): width
            for cell in elements(parts[link].removeprefix("/xl/"), ".//{*}c")
            if (width := styles[int(cell.get("s", 0))])
        }
    return found


def place_of(reference: str) -> tuple[int, int]:
    """The row and column of "B7", counted from zero."""
    letters = reference.rstrip("0123456789")
    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters[::-1]))
    return int(reference[len(letters) :]) - 1, column - 1


def read(data: bytes, most_cells: int) -> list[Any]:
    workbook, padded, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}, []
    with suppress(zipfile.BadZipFile, KeyError):  # Not xlsx.
        padded = padded_cells(data)
    for about in workbook.sheets_metadata:
        sheet, widths = workbook.get_sheet_by_name(about.name), padded.get(about.name, {})
        last_row, last_column = sheet.end or (0, 0)
        if (most_cells := most_cells - (last_row + 1) * (last_column + 1)) < 0:
            sys.exit(TOO_MANY_CELLS)
        rows = [
            # Cut, because one long text can be shared by every cell.
            (y + 1, [as_text(cell, widths.get((y, x), 0))[:500] for x, cell in enumerate(row)])
            for y, row in enumerate(sheet.to_python(skip_empty_area=False))
            if any(cell != "" for cell in row)
        ]
        sheets.append((about.name, about.visible != SheetVisibleEnum.Visible, rows))
    return sheets


def has_password(data: bytes) -> bool:
    """The library tells this only of a file on disk, and we write no copy of a list."""
    with suppress(zipfile.BadZipFile, KeyError):  # Not ods.
        return b"encryption-data" in zipfile.ZipFile(io.BytesIO(data)).read("META-INF/manifest.xml")
    return ENCRYPTED_XLSX in data or ENCRYPTED_XLS.search(data) is not None


def main() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        with suppress(ValueError, OSError):  # The system may allow even less.
            resource.setrlimit(resource.RLIMIT_AS, (MOST_MEMORY, MOST_MEMORY))
    data = sys.stdin.buffer.read()
    try:
        sys.stdout.write(json.dumps(read(data, int(sys.argv[1]))))
    except CalamineError:
        sys.exit(HAS_PASSWORD if has_password(data) else DAMAGED)
    except MemoryError:
        sys.exit(TOO_MANY_CELLS)


if __name__ == "__main__":
    main()
