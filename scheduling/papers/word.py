"""A `Paper` as a Word file, to be edited further. People's text is only ever a run of text."""

import re
from collections.abc import Sequence
from io import BytesIO

import docx
from django.utils import timezone
from django.utils.translation import get_language, to_locale
from docx.document import Document
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.oxml.xmlchemy import BaseOxmlElement
from docx.shared import Emu, Mm, Pt
from docx.table import _Cell, _Row
from docx.text.paragraph import Paragraph

from common.text import one_line
from people.models import Unit
from scheduling.papers import crests
from scheduling.papers.paper import COLUMN_SHARES, Block, Paper, Row, sheet_size

MARGIN = Mm(18)
SHADE = "E0E0E0"
SHORT_BLOCK = 30  # One with no more rows than this is never split over two pages.
LONGEST_PROPERTY = 255
NOT_IN_XML = re.compile("[\ud800-\udfff\ufffe\uffff]")


def as_docx(paper: Paper, unit: Unit) -> bytes:
    document = _blank_document(paper.title, unit)
    _add_head(document, paper)
    text_width = Pt(sheet_size(unit)[0]) - 2 * MARGIN
    for block in paper.blocks:
        _add_table(document, block, text_width, is_last=block is paper.blocks[-1])
    _add_signatures(document, paper.signatures)
    _fill_footer(document.sections[0].footer.paragraphs[0], f"{unit} · {paper.footer}")
    output = BytesIO()
    document.save(output)
    return output.getvalue()


def _blank_document(title: str, unit: Unit) -> Document:
    document = docx.Document()
    page = document.sections[0]
    page.page_width, page.page_height = map(Pt, sheet_size(unit))
    page.left_margin = page.right_margin = page.top_margin = page.bottom_margin = MARGIN
    page.footer_distance = Mm(10)
    normal = document.styles["Normal"]
    normal.font.name, normal.font.size = "Arial", Pt(10)
    normal.paragraph_format.space_before = normal.paragraph_format.space_after = Pt(1)
    normal.paragraph_format.line_spacing = 1
    language = to_locale(get_language() or "en").replace("_", "-")
    normal.element.get_or_add_rPr().append(_element("lang", val=language))
    properties = document.core_properties
    properties.title = _plain(title)[:LONGEST_PROPERTY]
    properties.author, properties.last_modified_by, properties.comments = _plain(unit), "Escala", ""
    properties.created = properties.modified = timezone.now()
    return document


def _add_head(document: Document, paper: Paper) -> None:
    if crest := paper.letterhead.crest:
        width, height = crests.printed_size(crest)
        holder = document.add_paragraph()
        holder.alignment = WD_ALIGN_PARAGRAPH.CENTER
        holder.add_run().add_picture(BytesIO(crest), Pt(width), Pt(height))
    lines = paper.letterhead.lines
    for number, line in enumerate(lines, start=1):
        _write(document.add_paragraph(), line, bold=number == len(lines), centred=True)
    title = _write(document.add_paragraph(), paper.title, bold=True, centred=True)
    title.runs[0].font.size = Pt(13)
    title.paragraph_format.space_before = title.paragraph_format.space_after = Pt(10)
    for line in paper.opening:
        _write(document.add_paragraph(), line).paragraph_format.space_after = Pt(8)


def _add_table(document: Document, block: Block, width: int, *, is_last: bool) -> None:
    table = document.add_table(0, len(COLUMN_SHARES), "Table Grid")
    table.autofit = False
    for column, share in zip(table.columns, COLUMN_SHARES, strict=True):
        column.width = Emu(round(share * width))
    heading = table.add_row()
    [cell] = _fill_row(heading, Row([block.heading], is_subheading=True), keeps_with_next=True)
    heading._tr.get_or_add_trPr().append(_element("tblHeader"))
    if block.is_shaded:
        cell._tc.get_or_add_tcPr().append(_element("shd", val="clear", color="auto", fill=SHADE))
    for row in block.rows:
        # The very last row stays with the signatures: nobody signs a blank page.
        is_kept = is_last if row is block.rows[-1] else len(block.rows) <= SHORT_BLOCK
        _fill_row(table.add_row(), row, keeps_with_next=is_kept or row.is_subheading)
    gap = document.add_paragraph().paragraph_format
    gap.line_spacing, gap.keep_with_next = Pt(6), is_last


def _fill_row(target: _Row, row: Row, *, keeps_with_next: bool) -> Sequence[_Cell]:
    target._tr.get_or_add_trPr().append(_element("cantSplit"))
    cells, spare = target.cells[: len(row.cells)], target.cells[len(row.cells) :]
    last_width = Emu(sum(cell.width for cell in (cells[-1], *spare)))
    for cell in spare:  # The library's own merging reads the whole table for each row.
        target._tr.remove(cell._tc)
    cells[-1]._tc.grid_span = row.last_span
    cells[-1].width = last_width
    texts = list(row.cells)
    if len(cells) > 1:
        cells[0]._tc.vMerge = "continue" if row.continues else "restart"
    if row.continues:
        texts[0] = ""
    for cell, text in zip(cells, texts, strict=True):
        paragraph = _write(cell.paragraphs[0], text, bold=row.is_subheading)
        paragraph.paragraph_format.keep_with_next = keeps_with_next
    return cells


def _add_signatures(document: Document, signatures: Sequence[Sequence[str]]) -> None:
    row = document.add_table(1, len(signatures)).rows[0]
    row._tr.get_or_add_trPr().append(_element("cantSplit"))
    for cell, lines in zip(row.cells, signatures, strict=True):
        rule = _write(cell.paragraphs[0], "_" * 26, centred=True)
        rule.paragraph_format.space_before = Mm(14)
        for line in filter(None, lines):
            _write(cell.add_paragraph(), line, centred=True)


def _fill_footer(footer: Paragraph, imprint: str) -> None:
    footer.style.font.size = Pt(7)  # type: ignore[union-attr]
    footer.add_run(f"{_plain(imprint)} · ")
    _add_count(footer, "PAGE")
    footer.add_run("/")
    _add_count(footer, "NUMPAGES")


def _add_count(paragraph: Paragraph, name: str) -> None:
    field = _element("fldSimple", instr=name)
    field.append(paragraph.add_run("1")._r)
    paragraph._p.append(field)


def _write(
    paragraph: Paragraph, text: str, *, bold: bool = False, centred: bool = False
) -> Paragraph:
    paragraph.add_run(_plain(text)).bold = bold or None
    if centred:
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    return paragraph


def _plain(text: object) -> str:
    return NOT_IN_XML.sub("?", one_line(text))


def _element(name: str, **attributes: str) -> BaseOxmlElement:
    """Of WordprocessingML, for what python-docx has no call."""
    qualified = {qn(f"w:{key}"): value for key, value in attributes.items()}
    element: BaseOxmlElement = OxmlElement(f"w:{name}", qualified)
    return element
