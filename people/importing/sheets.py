"""From the bytes of a file, whatever it is called, to sheets of tidy text."""

import io
import json
import re
import subprocess
import sys
import unicodedata
import zipfile
from collections.abc import Callable, Iterable
from typing import NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from people.importing import delimited, limits, unpack

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
LONGEST_CELL = 500
INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
BLANKS = re.compile("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+")


class Row(NamedTuple):
    number: int  # As the spreadsheet shows it.
    cells: list[str]


class Sheet(NamedTuple):
    name: str
    is_hidden: bool
    rows: list[Row]  # Without the blank ones.


def read_sheets(data: bytes, count_headings: Callable[[list[str]], int]) -> list[Sheet]:
    """`count_headings` helps to tell a text file's separator."""
    limits.check("size", len(data) / limits.MEGABYTE)
    if data.startswith((ZIP, COMPOUND_FILE)):
        sheets = [Sheet(tidy(name), hidden, _filled(rows)) for name, hidden, rows in _unpack(data)]
    else:
        sheets = [Sheet("", False, _filled(delimited.read_rows(data, count_headings)))]
    limits.check("rows", sum(len(sheet.rows) for sheet in sheets))
    if not any(sheet.rows for sheet in sheets):
        raise ValidationError(_("The file is empty."))
    return sheets


def tidy(cell: str) -> str:
    if not cell or (cell.isascii() and cell.isalnum()):
        return cell[:LONGEST_CELL]
    text = BLANKS.sub(" ", INVISIBLE.sub("", cell[:LONGEST_CELL])).strip().replace("’", "'")
    if guarded := re.fullmatch(r"""="(.*)"|'([-+=@\d].*)""", text):  # Text marked as text.
        text = guarded[1] or guarded[2] or ""
    return unicodedata.normalize("NFC", text)


def _filled(rows: Iterable[tuple[int, list[str]]]) -> list[Row]:
    filled = []
    for number, cells in rows:
        if any(cells) and any(cells := [tidy(cell) for cell in cells]):
            filled.append(Row(number, cells))
            limits.check("rows", len(filled))
    return filled


def _unpack(data: bytes) -> list[tuple[str, bool, list[tuple[int, list[str]]]]]:
    damaged = ValidationError(
        _("The file is damaged, or is not a spreadsheet. Save it again as xlsx or CSV.")
    )
    if data.startswith(ZIP):
        try:
            parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
            raise damaged from error
        limits.check("unpacked", sum(part.file_size for part in parts) / limits.MEGABYTE)
    command = [sys.executable, "-P", unpack.__file__, str(limits.limit("cells"))]
    try:
        done = subprocess.run(
            command, input=data, capture_output=True, timeout=limits.limit("seconds")
        )
    except subprocess.TimeoutExpired as error:
        raise limits.over("seconds") from error
    if done.returncode == unpack.TOO_MANY_CELLS or b"memory allocation" in done.stderr:
        raise limits.over("cells")
    if done.returncode == unpack.HAS_PASSWORD:
        raise ValidationError(_("The workbook has a password. Save a copy without one."))
    if done.returncode:
        raise damaged
    limits.check("unpacked", len(done.stdout) / limits.MEGABYTE)
    return list(json.loads(done.stdout))
