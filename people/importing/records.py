"""A record is one person, period or duty as a table gives it. Choices settle what is unclear."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from people.importing.days import Order

LONGEST_QUOTATION = 60


@dataclass
class Choices:
    """What a person may decide. Tables are counted from zero; what is left out is worked out."""

    tables: set[int] | None = None
    columns: dict[tuple[int, int], str] = field(default_factory=dict)
    order: Order | None = None
    year: int | None = None  # Of dates that lack one, and likewise the month.
    month: int | None = None  # In a list over two years, the two say when it starts.
    default_rank: str = ""
    ranks: dict[str, str] = field(default_factory=dict)  # A spelling's key, to an abbreviation.
    marks: dict[str, str] = field(default_factory=dict)  # A mark's key, to a meaning's name.
    war_names: dict[str, str] = field(default_factory=dict)  # By the record's key.


@dataclass(frozen=True)
class Known:
    """What the unit has already, which helps to understand a file. Keys are folded text."""

    names_someone: Callable[[str], object] = lambda text: False
    columns: Mapping[str, str] = field(default_factory=dict)  # A heading, to its field's name.
    marks: Mapping[str, str] = field(default_factory=dict)  # A mark, to its meaning's name.
    month: date | None = None  # The one that is meant where the file names none.


class Cell(NamedTuple):
    column: str  # Its title.
    text: str
    heading: str = ""  # The title's lowest row.

    @property
    def is_its_heading(self) -> bool:
        """As a grid's day is."""
        return self.text == self.heading


@dataclass
class Record:
    place: str  # "Row 7", with the sheet if the file has sheets.
    cells: dict[str, Cell]
    key: str = ""  # Tells its row from the others.
    group: str = ""  # The heading of the rows that it is among.
    gathered: dict[str, list[Cell]] = field(default_factory=dict)  # Of fields in many columns.
    captions: list[str] = field(default_factory=list)  # What stands over it, the nearest first.
    values: dict[str, Any] = field(default_factory=dict)  # Blank cells have none.
    likely_war_name: str = ""
    undated: set[str] = field(default_factory=set)  # Fields whose cell gave no year.

    def cells_of(self, name: str) -> list[Cell]:
        return self.gathered.get(name) or [self.cells[name]]

    def fault(self, name: str, cause: str) -> str:
        return fault_at(self.place, self.cells[name], cause)


def quoted(text: str) -> str:
    return f"“{text[:LONGEST_QUOTATION]}”"


def fault_at(place: str, cell: Cell, cause: str) -> str:
    where = _("%(place)s, column %(column)s") % {"place": place, "column": cell.column}
    return f"{where} ({quoted(cell.text)}): {cause}" if cell.text else f"{where}: {cause}"


def place_of(sheet: str, row: int) -> str:
    text = _("Sheet %(sheet)s, row %(row)s") if sheet else _("Row %(row)s")
    return text % {"sheet": sheet, "row": row}
