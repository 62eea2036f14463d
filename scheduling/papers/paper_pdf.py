"""A `Paper` as a PDF."""

from reportlab.platypus import Table

from people.models import Unit
from scheduling.papers import pdf
from scheduling.papers.paper import COLUMN_SHARES, Block, Paper, sheet_size

SHORT_BLOCK = 36  # One with no more rows than this is never split over two pages.
ROOM_FOR_A_PEN = 8


def as_pdf(paper: Paper, unit: Unit) -> bytes:
    page_size = sheet_size(unit)
    chapter = pdf.Chapter(
        title=paper.title,
        body=[_table(block, paper, pdf.text_width(page_size)) for block in paper.blocks],
        letterhead=paper.letterhead,
        signatures=paper.signatures,
        opening=paper.opening,
    )
    return pdf.bound([chapter], unit=unit, footer=paper.footer, page_size=page_size)


def _table(block: Block, paper: Paper, width: float) -> pdf.Part:
    rows = [[pdf.paragraph(block.heading, style=pdf.STRONG)]]
    style: list[tuple[object, ...]] = [*pdf.RULED, ("SPAN", (0, 0), (-1, 0))]
    if block.is_shaded:
        style.append(("BACKGROUND", (0, 0), (-1, 0), pdf.SHADE))
    if paper.is_filled_by_hand:
        style.append(("TOPPADDING", (0, 1), (-1, -1), ROOM_FOR_A_PEN))
        style.append(("BOTTOMPADDING", (0, 1), (-1, -1), ROOM_FOR_A_PEN))
    for line, row in enumerate(block.rows, start=1):
        look = pdf.SUBHEADING if row.is_subheading else pdf.TEXT
        rows.append([pdf.paragraph(cell, style=look) for cell in row.cells])
        if row.last_span > 1:
            style.append(("SPAN", (len(row.cells) - 1, line), (-1, line)))
        if row.is_subheading:  # It never ends a page.
            style.append(("NOSPLIT", (0, line), (-1, line + 1)))
    table = Table(
        [row + [""] * (len(COLUMN_SHARES) - len(row)) for row in rows],
        colWidths=[share * width for share in COLUMN_SHARES],
        style=style,
        repeatRows=1,
        spaceAfter=4,
    )
    return pdf.Part(table, is_short=len(block.rows) <= SHORT_BLOCK)
