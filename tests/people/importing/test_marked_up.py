"""Merged cells, hidden and struck rows, and errors mean the same in every format."""

import io
from pathlib import Path
from zipfile import ZipFile

import pytest
import xlsxwriter

from tests.spreadsheets import as_xlsx, excel_xml, ods, read, zipped

ROWS = [
    ["SARAM", "GRAD", "GUERRA"],
    ["8100011", "CB", "Prado"],  # Its rank is merged over the next row.
    ["8100022", None, "Leme"],
    ["8100033", "S1", "Oculto"],
    ["8100044", "S1", "Riscado"],
    ["8100055", "S2", "#REF!"],
]
HIDDEN, STRUCK = 3, 4


def in_xlsx():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
        sheet, struck = book.add_worksheet("Efetivo"), book.add_format({"font_strikeout": True})
        sheet.merge_range(1, 1, 2, 1, "")
        for y, row in enumerate(ROWS):
            sheet.write_row(y, 0, row, struck if y == STRUCK else None)
        sheet.set_row(HIDDEN, options={"hidden": True})
        sheet.write_formula(5, 2, "=#REF!", None, "#REF!")
    return file.getvalue()


def in_markup(row_tag, cell, covered, hidden, merged, struck):
    lines = []
    for y, row in enumerate(ROWS):
        style = struck if y == STRUCK else ""
        cells = (cell(merged if t == "CB" else style, t) if t else covered for t in row)
        lines.append(f"<{row_tag} {hidden if y == HIDDEN else ''}>{''.join(cells)}</{row_tag}>")
    return "".join(lines)


def in_html():
    def cell(marks, text):
        return f"<td {marks}>{text}</td>"

    rows = in_markup("tr", cell, "", "style='display: none'", "rowspan=2", "class=xl9")
    return f"<style>.xl9 {{text-decoration: line-through}}</style><table>{rows}</table>".encode()


def in_excel_xml():
    def cell(marks, text):
        index = 'ss:Index="3"' if text == "Leme" else ""
        return f"<Cell {index} {marks}><Data>{text}</Data></Cell>"

    rows = in_markup("Row", cell, "", 'ss:Hidden="1"', 'ss:MergeDown="1"', 'ss:StyleID="s"')
    return excel_xml(rows, '<Style ss:ID="s"><Font ss:StrikeThrough="1"/></Style>')


def in_ods():
    def cell(marks, text):
        if text == "#REF!":
            marks = 'office:string-value="" calcext:value-type="error"'
        start = f'<table:table-cell office:value-type="string" {marks}>'
        return f"{start}<text:p>{text}</text:p></table:table-cell>"

    rows = in_markup(
        "table:table-row",
        cell,
        "<table:covered-table-cell/>",
        'table:visibility="filter"',
        'table:number-rows-spanned="2"',
        'table:style-name="s"',
    )
    line = '<style:text-properties style:text-line-through-style="solid"/>'
    return ods(rows, f'<style:style style:name="s">{line}</style:style>')


def in_xls():
    return Path(__file__).with_name("invented-marked-up.xls").read_bytes()


@pytest.mark.parametrize("saved", [in_xlsx, in_xls, in_ods, in_html, in_excel_xml])
def test_what_the_sheet_shows_is_what_is_read(saved):
    reading, plan = read(saved())
    assert [(row["rank"], row["war_name"]) for row in plan.rows] == [
        ("CB", "Prado"),
        ("CB", "Leme"),
    ]
    hidden, struck = reading.skipped
    assert hidden.endswith("4: 8100033 S1 Oculto (hidden row)")
    assert struck.endswith("5: 8100044 S1 Riscado (struck through)")
    [fault] = reading.faults
    assert fault.endswith("6, column GUERRA (“#REF!”): the cell holds a spreadsheet error.")


def test_a_formula_that_was_never_calculated_is_no_blank():
    book = ZipFile(io.BytesIO(as_xlsx(A=[[*ROWS[0], "Seção"], [*ROWS[1], "=B1"]])))
    parts = {name: book.read(name).replace(b"</f><v>0</v>", b"</f>") for name in book.namelist()}
    [fault] = read(zipped(parts))[0].faults
    assert "row 2, column Seção" in fault
