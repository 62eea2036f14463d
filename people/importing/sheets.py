"""From the bytes of a file, whatever it is called, to sheets of tidy text."""

import io
import json
import re
import subprocess
import sys
import unicodedata
import zipfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from people.importing import limits
from people.importing.formats import delimited, unpack
from people.importing.formats.raw import LONGEST_CELL
from people.importing.formats.unpack import COMPOUND_FILE, ZIP

ROOT = Path(__file__).parents[2]  # Holds this package, installed or not.
RULE = re.compile(r"[-=+:_ ]{3,}")  # A line drawn under headings.
INVISIBLE = re.compile("\x1b\\[[0-9;]*m|[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff]")
BLANKS = re.compile("[\\s\x00-\x1f\x7f-\x9f\ud800-\udfff]+")


class Row(NamedTuple):
    number: int  # As the spreadsheet shows it.
    cells: list[str]
    is_hidden: bool = False
    struck: Sequence[int] = ()  # The places of cells that are struck through.

    @property
    def texts(self) -> list[str]:
        """Each once, since a merged cell's text stands in all that it covers."""
        return [text for text in dict.fromkeys(self.cells) if text]


class Sheet(NamedTuple):
    name: str
    is_hidden: bool
    rows: list[Row]  # Without the blank ones.


def read_sheets(data: bytes, count_headings: Callable[[list[str]], int]) -> list[Sheet]:
    """`count_headings` helps to tell a text file's separator."""
    limits.check("size", len(data) / limits.MEGABYTE)
    if data.startswith((ZIP, COMPOUND_FILE)):
        sheets = _unpack(data)
    else:
        sheets = _read_text(delimited.decode(data), count_headings)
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


def _read_text(text: str, count_headings: Callable[[list[str]], int]) -> list[Sheet]:
    unreadable = ValidationError(
        _("This is not a spreadsheet that Escala can read. Save it as xlsx or CSV.")
    )
    start = text[:2000]
    is_binary = len(re.findall("[\x01-\x08\x0e-\x19]", start)) > len(start) / 50
    if is_binary or re.match(r"\s*(%PDF|\{\\rtf)", text):
        raise unreadable
    if not re.match(r"\s*<[!?a-zA-Z]", text):
        return [Sheet("", False, _filled(delimited.read_rows(text, count_headings)))]
    if sheets := _unpack(text.lstrip().encode(errors="replace")):
        return sheets
    raise unreadable


def _filled(rows: Iterable[Sequence[Any]]) -> list[Row]:
    filled = []
    for number, cells, *marks in rows:
        if not any(cells):
            continue
        row = Row(number, [tidy(cell) for cell in cells], *marks)
        if not all(map(RULE.fullmatch, row.texts)):
            filled.append(row)
            limits.check("rows", len(filled))
    return filled


def _unpack(data: bytes) -> list[Sheet]:
    damaged = ValidationError(
        _("The file is damaged, or is not a spreadsheet. Save it again as xlsx or CSV.")
    )
    if data.startswith(ZIP):
        try:
            parts = zipfile.ZipFile(io.BytesIO(data)).infolist()
        except (zipfile.BadZipFile, NotImplementedError, ValueError) as error:
            raise damaged from error
        limits.check("unpacked", sum(part.file_size for part in parts) / limits.MEGABYTE)
    command = [sys.executable, "-m", unpack.__name__, str(limits.limit("cells"))]
    try:
        done = subprocess.run(
            command, cwd=ROOT, input=data, capture_output=True, timeout=limits.limit("seconds")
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
    sheets = json.loads(done.stdout)
    return [Sheet(tidy(name), is_hidden, _filled(rows)) for name, is_hidden, rows in sheets]
