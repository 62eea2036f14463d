"""A signed paper as plain text, ready to be laid out as a PDF, in Word or on a page."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportlab.lib.pagesizes import A4, LETTER

from people.models import Unit

PageSize = tuple[float, float]  # Width and height, in points.

# Of the page's width: a post, a name, a service number and a full name.
COLUMN_SHARES = (0.26, 0.31, 0.12, 0.31)


def sheet_size(unit: Unit) -> PageSize:
    """Upright, of the paper that the unit's printers hold."""
    width, height = LETTER if unit.region.startswith("US") else A4
    return width, height


class Row(NamedTuple):
    cells: Sequence[str]  # The last one runs on to the table's edge.
    is_subheading: bool = False
    continues: bool = False  # Its first cell repeats that of the row above.

    @property
    def last_span(self) -> int:
        return len(COLUMN_SHARES) - len(self.cells) + 1


class Block(NamedTuple):
    """A table under a heading."""

    heading: str
    rows: list[Row]
    is_shaded: bool = False


@dataclass(frozen=True)
class Letterhead:
    lines: Sequence[str]  # The last is the unit's own name, in bold.
    crest: bytes = b""


@dataclass(frozen=True)
class Paper:
    letterhead: Letterhead
    title: str
    opening: Sequence[str]
    blocks: list[Block]
    signatures: Sequence[Sequence[str]]  # The lines under each.
    footer: str
    is_filled_by_hand: bool = False  # Its rows leave room for a pen.
