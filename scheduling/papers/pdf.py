"""What every PDF has: the unit's header, signature lines, and a footer on each page."""

import textwrap
from functools import cache, lru_cache, partial
from html import escape
from io import BytesIO
from threading import Lock
from typing import NamedTuple

from django.contrib.staticfiles import finders
from django.utils.translation import gettext as _
from reportlab.lib import colors
from reportlab.lib.enums import TA_CENTER
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    Flowable,
    Frame,
    KeepTogether,
    PageTemplate,
    Paragraph,
    Table,
)

from common.text import one_line
from people.models import Unit

PORTRAIT, LANDSCAPE = A4, landscape(A4)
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
    lines = [text := drawable(name)]
    letters, room = len(text), width - LEFT_PADDING - RIGHT_PADDING
    while any(pdfmetrics.stringWidth(line, REGULAR, TEXT.fontSize) > room for line in lines):
        letters -= 1
        lines = textwrap.wrap(text, letters, subsequent_indent="   ")
    return "\n".join(lines)


def text_width(page_size: tuple[float, float]) -> float:
    return page_size[0] - 2 * MARGIN


def document(
    *, unit: Unit, title: str, body: list[Part], footer: str, page_size: tuple[float, float]
) -> bytes:
    width, output = text_width(page_size), BytesIO()
    imprint = paragraph(f"{unit} · {footer}", style=SMALL)
    bottom = MARGIN + imprint.wrap(width - PAGE_NUMBER_WIDTH, page_size[1])[1]
    unpadded = dict.fromkeys(("leftPadding", "rightPadding", "topPadding", "bottomPadding"), 0)
    frame = Frame(MARGIN, bottom, width, page_size[1] - MARGIN - bottom, **unpadded)
    pages = PageTemplate(frames=[frame], onPage=partial(_draw_footer, imprint), pagesize=page_size)
    header = [
        paragraph(unit.parent_command, style=CENTRED),
        paragraph(unit.name, style=UNIT),
        paragraph(title, style=TITLE),
    ]
    template = BaseDocTemplate(
        output,
        pagesize=page_size,
        pageTemplates=[pages],
        title=title,
        author=one_line(unit),
        creator="Escala",
        initialFontName=REGULAR,
    )
    tables = [part.table for part in body]
    tables[-1] = _Signed(tables[-1], _signatures(unit, width))
    laid_out = [
        KeepTogether([table]) if part.is_short else table
        for part, table in zip(body, tables, strict=True)
    ]
    template.build([*header, *laid_out], canvasmaker=_CountingCanvas)
    return output.getvalue()


def _signatures(unit: Unit, width: float) -> Table:
    left = paragraph(unit.roster_signer, _("Prepared the roster"), style=CENTRED)
    right = paragraph(unit.commander, _("Approved the roster"), style=CENTRED)
    lines = [("LINEABOVE", (column, 1), (column, 1), 0.6, colors.black) for column in (1, 3)]
    return Table(
        [[""] * 5, ["", left, "", right, ""]],
        colWidths=[width * share for share in (0.07, 0.38, 0.1, 0.38, 0.07)],
        rowHeights=[16 * mm, None],
        style=[*lines, ("VALIGN", (0, 0), (-1, -1), "TOP")],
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
