"""Reads what the unit typed into its form. What it left blank comes from the unit's settings."""

import re
from itertools import groupby

from django.utils.translation import gettext as _

from common.text import one_line
from people.models import Unit
from scheduling.models import Stationery
from scheduling.papers.paper import Letterhead, Row

# A colon between two digits belongs to a time of day.
END_OF_LABEL = re.compile(r"(?<!\d):|:(?!\d)")
LONGEST_LABEL = 60


def lines_of(text: str) -> list[str]:
    return [line for line in map(one_line, text.splitlines()) if line]


def groups_of(text: str) -> list[list[str]]:
    """Runs of lines, with blank lines between them."""
    lines = map(one_line, text.splitlines())
    return [list(group) for is_filled, group in groupby(lines, key=bool) if is_filled]


def letterhead(stationery: Stationery, unit: Unit) -> Letterhead:
    lines = lines_of(stationery.header) or [unit.parent_command, unit.name]
    return Letterhead(lines, bytes(stationery.crest))


def signatures(stationery: Stationery, unit: Unit) -> list[list[str]]:
    return groups_of(stationery.signatures) or usual_signatures(unit)


def usual_signatures(unit: Unit) -> list[list[str]]:
    return [
        [unit.roster_signer, _("Prepared the roster")],
        [unit.commander, _("Approved the roster")],
    ]


def fixed_rows(stationery: Stationery) -> list[Row]:
    """A line such as "Parade: 07:45" fills two cells, and any other runs across."""
    rows = []
    for line in lines_of(stationery.fixed_rows):
        cells = [part.strip() for part in END_OF_LABEL.split(line, maxsplit=1)]
        rows.append(Row(cells if len(cells[0]) <= LONGEST_LABEL else [line]))
    return rows
