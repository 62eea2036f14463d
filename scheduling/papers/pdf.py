"""What every PDF has: the unit's header, signature lines, and a footer on each page."""

import textwrap
from collections.abc import Sequence
from functools import cache, lru_cache, partial
from html import escape
from io import BytesIO
from threading import Lock
from typing import NamedTuple

from django.contrib.staticfiles import finders
from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    Image,
    KeepTogether,
    PageBreak,
    PageTemplate,
    Paragraph,
    Spacer,
    Table,
)

from common.text import one_line
from people.models import Unit
from scheduling.papers.crests import printed_size
from scheduling.papers.paper import Letterhead, PageSize, sheet_size
from scheduling.papers.stationery import usual_signatures

MARGIN: float = 14 * mm
PAGE_NUMBER_WIDTH = 40
LEFT_PADDING, RIGHT_PADDING = 4, 2
REGULAR, BOLD = "Roboto-Regular", "Roboto-Bold"
SHADE, RULE = colors.Color(0.88, 0.88, 0.88), colors.Color(0.5, 0.5, 0.5)

TEXT = ParagraphStyle("text", fontName=REGULAR, fontSize=8.5, leading=11)
STRONG = ParagraphStyle("strong", TEXT, fontName=BOLD)
SMALL = ParagraphStyle("small", TEXT, fontSize=7, leading=9)
SUBHEADING = ParagraphStyle("subheading", STRONG, fontSize=7.5, textTransform="uppercase")
CENTRED = ParagraphStyle("centred", TEXT, fontSize=9.5, leading=13, alignment=TA_CENTER)
OPENING = ParagraphStyle("opening", TEXT, fontSize=9.5, leading=13, spaceAfter=7)
UNIT = ParagraphStyle("unit", CENTRED, fontName=BOLD)
TITLE = ParagraphStyle("title", UNIT, fontSize=14, leading=18, spaceBefore=7, spaceAfter=9)

RULED = (
    ("FONT", (0, 0), (-1, -1), REGULAR, TEXT.fontSize, TEXT.leading),
    ("BOX", (0, 0), (-1, -1), 0.6, colors.black),
    ("LINEBELOW", (0, 0), (-1, -2), 0.25, RULE),
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("TOPPADDING", (0, 0), (-1, -1), 1),
    ("BOTTOMPADDING", (0, 0), (-1, -1), 1),
    ("LEFTPADDING", (0, 0), (-1, -1), LEFT_PADDING),
    ("RIGHTPADDING", (0, 0), (-1, -1), RIGHT_PADDING),
)

# ReportLab reads a font through one shared cursor, so the server's threads must take turns.
_FONT_FILES = Lock()


class Part(NamedTuple):
    table: Table
    is_short: bool = False  # It moves to the next page rather than split.


class Chapter(NamedTuple):
    """It starts on a page of its own, and is signed at its end."""

    title: str
    body: list[Part]
    letterhead: Letterhead
    signatures: Sequence[Sequence[str]]
    opening: Sequence[str] = ()


@cache
def _load_fonts() -> frozenset[str]:
    """Returns the letters that they can draw. PDF's own fonts stop at Western Europe."""
    for name in (REGULAR, BOLD):
        pdfmetrics.registerFont(TTFont(name, finders.find(f"vendor/roboto/{name}.ttf")))
    return frozenset(map(chr, pdfmetrics.getFont(REGULAR).face.charToGlyph))


def drawable(text: object) -> str:
    letters = _load_fonts()
    return "".join(letter if letter in letters else "?" for letter in one_line(text))


def paragraph(*lines: object, style: ParagraphStyle = TEXT) -> Paragraph:
    """Escaped, since ReportLab reads a paragraph as markup."""
    return Paragraph("<br/>".join(escape(drawable(line)) for line in lines), style)


@lru_cache(maxsize=4096)
def fitted(name: str, width: float) -> str:
    """Plain text for a table's cell, wrapped to its width. Far quicker than a paragraph."""
    room = width - LEFT_PADDING - RIGHT_PADDING
    return "\n".join(wrapped(drawable(name), room, TEXT.fontSize, indent="   "))


def wrapped(text: str, room: float, size: float, indent: str = "") -> list[str]:
    """The fewest lines that fit the room. Those after the first are indented."""
    lines, letters = [text], len(text)
    while letters > len(indent) + 1 and any(width_of(line, size) > room for line in lines):
        letters -= 1
        lines = textwrap.wrap(text, letters, subsequent_indent=indent)
    return lines


def width_of(text: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(text, REGULAR, size))


def landscape(unit: Unit) -> PageSize:
    width, height = sheet_size(unit)
    return height, width


def text_width(page_size: PageSize) -> float:
    return page_size[0] - 2 * MARGIN


def document(
    *, unit: Unit, title: str, body: list[Part], footer: str, page_size: PageSize
) -> bytes:
    chapter = plain_chapter(unit, title, body)
    return bound([chapter], unit=unit, footer=footer, page_size=page_size)


def plain_chapter(unit: Unit, title: str, body: list[Part]) -> Chapter:
    """With the header and the signers of the unit's settings."""
    return Chapter(
        title, body, Letterhead([unit.parent_command, unit.name]), usual_signatures(unit)
    )


def bound(chapters: list[Chapter], *, unit: Unit, footer: str, page_size: PageSize) -> bytes:
    imprint, output = _imprint(unit, footer), BytesIO()
    frame = _frame(imprint, page_size)
    pages = PageTemplate(frames=[frame], onPage=partial(_draw_footer, imprint), pagesize=page_size)
    template = BaseDocTemplate(
        output,
        pagesize=page_size,
        pageTemplates=[pages],
        title=one_line(chapters[0].title),
        author=one_line(unit),
        creator="Escala",
        initialFontName=REGULAR,
    )
    story: list[Flowable] = []
    for chapter in chapters:
        if story:
            story.append(PageBreak())
        story += _head(chapter) + _signed_body(chapter, frame.width)
    template.build(story, canvasmaker=_CountingCanvas)
    return output.getvalue()


def room_for_body(
    chapter: Chapter, *, unit: Unit, footer: str, page_size: PageSize
) -> tuple[float, float]:
    """The width and height within which its body leaves the chapter on one page."""
    frame = _frame(_imprint(unit, footer), page_size)
    height = frame.height
    for part in (*_head(chapter), _signatures(chapter.signatures, frame.width)):
        height -= part.wrap(frame.width, frame.height)[1]
        height -= part.getSpaceBefore() + part.getSpaceAfter()
    return frame.width, height


def _imprint(unit: Unit, footer: str) -> Paragraph:
    return paragraph(f"{unit} · {footer}", style=SMALL)


def _frame(imprint: Paragraph, page_size: PageSize) -> Frame:
    width = text_width(page_size)
    bottom = MARGIN + imprint.wrap(width - PAGE_NUMBER_WIDTH, page_size[1])[1]
    unpadded = dict.fromkeys(("leftPadding", "rightPadding", "topPadding", "bottomPadding"), 0)
    return Frame(MARGIN, bottom, width, page_size[1] - MARGIN - bottom, **unpadded)


def _head(chapter: Chapter) -> list[Flowable]:
    head: list[Flowable] = []
    if crest := chapter.letterhead.crest:
        head += [Image(BytesIO(crest), *printed_size(crest)), Spacer(0, 4)]
    *commands, name = chapter.letterhead.lines
    head += [paragraph(line, style=CENTRED) for line in commands]
    head += [paragraph(name, style=UNIT), paragraph(chapter.title, style=TITLE)]
    return head + [paragraph(line, style=OPENING) for line in chapter.opening]


def _signed_body(chapter: Chapter, width: float) -> list[Flowable]:
    tables = [part.table for part in chapter.body]
    tables[-1] = _Signed(tables[-1], _signatures(chapter.signatures, width))
    return [
        KeepTogether([table]) if part.is_short else table
        for part, table in zip(chapter.body, tables, strict=True)
    ]


def _signatures(signatures: Sequence[Sequence[str]], width: float) -> Table:
    """Side by side, with a gap before, between and after them."""
    line_width = width * min(0.38, 0.84 / len(signatures))
    gap = (width - line_width * len(signatures)) / (len(signatures) + 1)
    cells: list[Flowable | str] = [""]
    style: list[tuple[object, ...]] = [("VALIGN", (0, 0), (-1, -1), "TOP")]
    for lines in signatures:
        style.append(("LINEABOVE", (len(cells), 1), (len(cells), 1), 0.6, colors.black))
        cells += [paragraph(*lines, style=CENTRED), ""]
    return Table(
        [[""] * len(cells), cells],
        colWidths=[gap, *[line_width, gap] * len(signatures)],
        rowHeights=[16 * mm, None],
        style=style,
    )


class _Signed(Flowable):  # type: ignore[misc]
    """The last table and the signatures. Its last row follows them: nobody signs a blank page."""

    def __init__(self, table: Table, signatures: Table) -> None:
        super().__init__()
        self.table, self.signatures = table, signatures

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        self.width, self.table_height = width, self.table.wrap(width, height)[1]
        self.height = self.table_height + self.signatures.wrap(width, height)[1]
        return width, self.height

    def split(self, width: float, height: float) -> list[Flowable]:
        self.wrap(width, height)
        parts = self.table.split(width, min(height, self.table_height - 1))
        return [*parts[:-1], _Signed(parts[-1], self.signatures)] if len(parts) > 1 else []

    def draw(self) -> None:
        self.table.drawOn(self.canv, 0, self.height - self.table_height)
        self.signatures.drawOn(self.canv, 0, 0)


def _draw_footer(imprint: Paragraph, canvas: Canvas, template: BaseDocTemplate) -> None:
    baseline, slash = MARGIN - 6, template.pagesize[0] - MARGIN - 12
    imprint.drawOn(canvas, MARGIN, baseline - 2)
    canvas.saveState()
    canvas.setFont(REGULAR, SMALL.fontSize)
    canvas.translate(slash, baseline)
    canvas.drawRightString(0, 0, f"{template.page}/")
    canvas.doForm("PageCount")
    canvas.restoreState()


class _CountingCanvas(Canvas):  # type: ignore[misc]
    """Every footer refers to one drawing of the page count, made once it is known."""

    def save(self) -> None:
        self.beginForm("PageCount", lowery=-SMALL.fontSize)
        self.setFont(REGULAR, SMALL.fontSize)
        self.drawString(0, 0, str(self.getPageNumber() - 1))
        self.endForm()
        with _FONT_FILES:
            super().save()
