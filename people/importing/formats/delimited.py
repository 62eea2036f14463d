"""CSV and its kin: the encoding, the separator and the rows."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from django.core.exceptions import ValidationError
from django.utils.translation import gettext as _

from people.importing import limits
from people.importing.formats import spaced

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# What Excel calls CSV, CSV (MS-DOS) and CSV (Macintosh). The first wins a tie.
CODE_PAGES = ("cp1252", "cp850", "mac_roman")
USUAL_SIGNS = "áàâãçéêíóôõúüÁÀÂÃÇÉÊÍÓÔÕÚÜºª°’–—\xa0"
# A byte that is no UTF-8, as "surrogateescape" keeps it, to its letter on Windows.
STRAY_BYTES = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", errors="replace") for byte in range(128, 256)
}
SEPARATORS = ";,\t|"
SAMPLE_SIZE = 50_000


def read_rows(
    text: str, count_headings: Callable[[list[str]], int]
) -> Iterator[tuple[int, list[str]]]:
    sample = text[:SAMPLE_SIZE]
    fits = {each: _fit(_reader(sample, each), count_headings) for each in SEPARATORS}
    separator = max(fits, key=fits.__getitem__)
    headings, split = fits[separator]
    spaced_headings, spaced_split = _fit(_spaced(sample), count_headings)
    is_one_column = not split and '"' not in sample
    # With as many headings either way, spaces must split more than twice as many rows.
    spaces_fit_better = (spaced_headings, spaced_split) > (headings, 2 * split)
    if is_one_column or spaces_fit_better:
        yield from enumerate(spaced.split_lines(text), start=1)
        return
    limits.check("cells", text.count(separator) + max(text.count("\n"), text.count("\r")))
    text = re.sub(f'" +(?=[{separator}\r\n])', '"', text)
    number = 0
    try:
        # Strict, or a quote left open would swallow the people below it without a word.
        for number, cells in enumerate(_reader(text, separator, strict=True), start=1):
            yield number, cells
    except csv.Error as error:
        cause = _("Row %(row)s: a quotation mark is not closed, or a cell is far too long.")
        raise ValidationError(cause % {"row": number + 1}) from error


def decode(data: bytes) -> str:
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return data.decode(encoding, errors="replace")
    for encoding, high_bytes in (("utf-16-le", data[1:200:2]), ("utf-16-be", data[0:200:2])):
        if high_bytes.count(0) > 0.8 * len(high_bytes):
            return data.decode(encoding, errors="replace")
    text = data.removeprefix(codecs.BOM_UTF8).decode(errors="surrogateescape")
    strays = sum(text.count(chr(code)) for code in STRAY_BYTES)
    if not strays:
        return text
    beyond_ascii = len(text) - len(text.encode("ascii", errors="ignore"))
    if strays < 0.75 * beyond_ascii:  # UTF-8, with lines added by a Windows program.
        return text.translate(STRAY_BYTES)
    readings = (data.decode(page, errors="replace") for page in CODE_PAGES)
    return max(readings, key=lambda reading: sum(map(reading.count, USUAL_SIGNS)))


def _reader(text: str, separator: str, *, strict: bool = False) -> Iterator[list[str]]:
    lines = io.StringIO(text, newline="")
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _spaced(sample: str) -> Iterator[list[str]]:
    with suppress(ValidationError):  # Past a limit when read this way, so it is not the way.
        yield from spaced.split_lines(sample)


def _fit(lines: Iterator[list[str]], count_headings: Callable[[list[str]], int]) -> tuple[int, int]:
    """The right separator brings out the headings or, failing that, splits the most rows."""
    rows: list[list[str]] = []
    with suppress(csv.Error):
        rows.extend(islice(lines, 100))
    split = [row for row in rows if len(row) > 1]
    return max(map(count_headings, split), default=0), len(split)
