"""Text with no separator, as copied from a PDF or a message: its columns are made by spaces."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from people.importing import limits
from people.importing.formats.raw import LONGEST_CELL

PIECE = re.compile(r"\S+(?: \S+)*")
BULLET = re.compile(r"^\s*(?:\d{1,3} ?[.)–-]|[-–•*]) ")
FIGURES = r"\d{1,2}/\d{1,2}(?:/\d{2,4})?|\d[\d.-]{3,}"
SENTENCE = re.compile(rf"(?:({FIGURES}):? )?(.*?)(?::? ((?:de )?(?:{FIGURES}).*))?")
LONGEST_LINE = 20 * LONGEST_CELL


def split_lines(text: str) -> Iterator[list[str]]:
    """The cells of each line, blank lines too."""
    lines = [line[:LONGEST_LINE].replace("\xa0", " ") for line in text.splitlines()]
    widths = [len(PIECE.findall(line)) for line in lines]
    limits.check("columns", max(widths, default=0))
    limits.check("cells", len(lines) * max(widths, default=0))
    if 2 * sum(width > 1 for width in widths) < sum(map(bool, widths)) or not any(widths):
        return map(_parts_of_sentence, lines)
    fullest = lines[widths.index(max(widths))]
    columns = [piece.span() for piece in PIECE.finditer(fullest)]
    return (_aligned(line, columns) for line in lines)


def _aligned(line: str, columns: Sequence[tuple[int, int]]) -> list[str]:
    """A line with blank cells has fewer pieces, and each goes to the column that it is under."""
    pieces = PIECE.findall(line)
    if len(pieces) in (0, len(columns)):
        return pieces
    if len(pieces) == 1 and not _fills_columns(line, columns):
        return pieces  # A title.
    cells = [""] * len(columns)
    for start, end in _cut_at_columns(line, columns):
        shared = [min(end, right) - max(start, left) for left, right in columns]
        place = shared.index(max(shared))
        cells[place] = f"{cells[place]} {line[start:end]}".strip()
    return cells


def _starts_a_word(line: str, at: int) -> bool:
    return re.fullmatch(r" \S", line[at - 1 : at + 1]) is not None


def _fills_columns(line: str, columns: Sequence[tuple[int, int]]) -> bool:
    return len(columns) > 2 and all(_starts_a_word(line, left) for left, _right in columns[1:])


def _cut_at_columns(line: str, columns: Sequence[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """A text that fills its column leaves only one space before the next."""
    for piece in PIECE.finditer(line):
        start, end = piece.span()
        cuts = [left for left, _right in columns if start < left < end]
        yield from pairwise([start, *(at for at in cuts if _starts_a_word(line, at)), end])


def _parts_of_sentence(line: str) -> list[str]:
    """Such as "2. 7100123 Cb Prado" or "Cb Prado - 04/01 a 18/01"."""
    line = " ".join(BULLET.sub("", line[:LONGEST_CELL]).split())
    parts = re.split(" [-–—] ", line)
    found = SENTENCE.fullmatch(line)
    if len(parts) > 1 and not re.search(r"\d [-–—] \d+/", line):
        return parts
    if not found or re.fullmatch(r"(19|20)\d\d", found[3] or ""):  # A title with its year.
        return [line]
    return [part.strip("-–— ") for part in found.groups() if part]
