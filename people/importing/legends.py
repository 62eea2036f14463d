"""What a grid's own legend says of its marks: "X = serviço, D = dispensa"."""

import re
from collections.abc import Iterable

from common.text import fold
from people.importing.tables import Table

ANNOUNCED = re.compile(r"(legenda?|key)\b\W*")
MARK_AND_SIGN = re.compile(r"(?<![\w-])(\w{1,4})(?: ?[=:] ?| [-–] )")
LONGEST_LEGEND = 1000


def legend_of(tables: Iterable[Table]) -> dict[str, str]:
    """Each explained mark with its words, both folded."""
    legend: dict[str, str] = {}
    for table in tables:
        for line in [*table.titles, *("; ".join(row.texts) for row in table.rows)]:
            text = fold(line[:LONGEST_LEGEND])
            if announced := ANNOUNCED.match(text):
                text = text[announced.end() :]
            elif "=" not in text:
                continue
            pieces = MARK_AND_SIGN.split(text)
            for mark, words in zip(pieces[1::2], pieces[2::2], strict=True):
                legend.setdefault(mark, words.strip(" ,;./|()"))
    return legend
