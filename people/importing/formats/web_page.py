"""An HTML page, which many systems save under the name .xls. All its tables make one sheet."""

import re
from html.parser import HTMLParser

from people.importing.formats.raw import Place, RawSheet

BREAKS = {"br", "p", "div", "li", "caption", "table", "h1", "h2", "h3", "h4", "h5", "h6"}
UNSHOWN = {"script", "style", "title", "xml"}
STRIKES = {"s", "strike", "del"}
HIDING, STRIKING = re.compile(r"display\s*:\s*none"), re.compile("line-through")
WIDEST_SPAN = 1000


def read(text: str, most_cells: int) -> list[RawSheet]:
    page = _Page(RawSheet("", most_cells))
    page.feed(text)
    page.close()
    page.end_row()
    for first, last in page.merges:
        page.sheet.merge(first, last)
    return [page.sheet] if page.has_cells else []


class _Page(HTMLParser):
    """Text between tables becomes rows of one cell, since a title may tell the year."""

    def __init__(self, sheet: RawSheet) -> None:
        super().__init__()
        self.sheet, self.has_cells = sheet, False
        self.merges: list[tuple[Place, Place]] = []
        self.rules: dict[str, str] = {}  # By class, its CSS.
        self.row, self.column, self.is_in_row = 0, 0, False
        self.covered_until: dict[int, int] = {}  # By column, the last row of a cell from above.
        self.pieces: list[str] = []
        self.span: Place | None = None  # Of the open cell: its further rows and columns.
        self.is_row_struck = self.is_struck = False
        self.unshown = ""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attrs}
        rules = [self.rules.get(name, "") for name in given.get("class", "").split()]
        style = " ".join([given.get("style", ""), *rules]).lower()
        if tag in UNSHOWN:
            self.unshown = tag
        elif tag == "tr":
            self.end_row()
            self.is_in_row, self.is_row_struck = True, bool(STRIKING.search(style))
            if "hidden" in given or HIDING.search(style):
                self.sheet.hidden_rows.add(self.row)
        elif tag in ("td", "th"):
            self._start_cell(given)
        elif tag in BREAKS:
            self._break()
        if self.span and (tag in STRIKES or STRIKING.search(style)):
            self.is_struck = True

    def handle_endtag(self, tag: str) -> None:
        if tag == self.unshown:
            self.unshown = ""
        elif tag in ("td", "th"):
            self._end_cell()
        elif tag in ("tr", "table"):
            self.end_row()
        elif tag in BREAKS:
            self._break()
        if tag == "table":
            self.covered_until = {}

    def handle_data(self, data: str) -> None:
        if self.unshown == "style":
            self.rules.update(re.findall(r"\.([\w-]{1,60})\s*\{([^{}]*)\}", data))
        elif not self.unshown and (self.span or not self.is_in_row):
            self.pieces.append(data)

    def end_row(self) -> None:
        self._end_cell()
        if title := self._take_text():
            self.sheet.put(self.row, 0, title)
        if title or self.is_in_row:
            self.row += 1
        self.column, self.is_in_row, self.is_row_struck = 0, False, False

    def _break(self) -> None:
        if self.is_in_row:
            self.pieces.append(" ")
        else:
            self.end_row()

    def _start_cell(self, given: dict[str, str]) -> None:
        self._end_cell()
        self.is_in_row = self.has_cells = True
        while self.covered_until.get(self.column, -1) >= self.row:
            self.column += 1
        self.span = (_further(given.get("rowspan", "")), _further(given.get("colspan", "")))
        self.is_struck = self.is_row_struck

    def _end_cell(self) -> None:
        if not self.span:
            return
        last_row, last_column = self.row + self.span[0], self.column + self.span[1]
        if text := self._take_text():
            self.sheet.put(self.row, self.column, text)
        if self.is_struck:
            self.sheet.strike(self.row, self.column)
        if any(self.span):
            self.merges.append(((self.row, self.column), (last_row, last_column)))
            self.covered_until |= dict.fromkeys(range(self.column, last_column + 1), last_row)
        self.column, self.span = last_column + 1, None

    def _take_text(self) -> str:
        text, self.pieces = " ".join("".join(self.pieces).split()), []
        return text


def _further(span: str) -> int:
    return min(int(span), WIDEST_SPAN) - 1 if re.fullmatch("[1-9][0-9]{0,5}", span) else 0
