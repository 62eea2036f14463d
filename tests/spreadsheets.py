"""An invented personnel list, and the ways to save one."""

import csv
import io
import zipfile
from datetime import date
from html import escape
from textwrap import dedent

import xlsxwriter

from people.importing import personnel, seniority
from people.importing.reading import Reading
from people.importing.records import Choices
from people.importing.tables import read_tables
from people.unit.rank_names import RankNames
from people.unit.rank_tables import ranks_of

HEADINGS = ["SARAM", "GRAD", "NOME COMPLETO", "NOME DE GUERRA", "ULT PROM", "PRAÇA"]
PEOPLE = [
    ["0390017", "2S", "Otávio Falso Magalhães", "Magalhães", date(2020, 4, 1), date(1999, 2, 3)],
    ["5500310", "CB", "Érico Fictício D'Assunção", "Érico", date(2023, 8, 11), date(2019, 3, 1)],
    ["6600902", "S1", "Tomé Suposto Simões", "Simões", date(2025, 1, 9), date(2023, 8, 21)],
    ["6600101", "S1", "Ítalo Imaginário Simões", "Simões", date(2025, 9, 1), date(2023, 3, 1)],
]
TABLE = [HEADINGS, *PEOPLE]


def as_csv(rows, separator=";", encoding="utf-8", dates="%d/%m/%Y", **dialect):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, **dialect).writerows(
        [cell.strftime(dates) if isinstance(cell, date) else cell for cell in row] for row in rows
    )
    return text.getvalue().encode(encoding)


def as_xlsx(*, hidden=(), number_format=None, **sheets):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file, {"default_date_format": "dd/mm/yy", "in_memory": True}) as book:
        style = book.add_format({"num_format": number_format}) if number_format else None
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for y, row in enumerate(rows):
                for x, cell in enumerate(row):
                    sheet.write(y, x, cell, style if isinstance(cell, int) else None)
            if name in hidden:
                sheet.hide()
    return file.getvalue()


def as_ods(rows, repeat=1):
    def cell(value):
        if isinstance(value, date):
            return f'<table:table-cell office:value-type="date" office:date-value="{value}"/>'
        text = f"<text:p>{escape(value, quote=False)}</text:p>"
        return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'

    lines = "".join(
        f'<table:table-row table:number-rows-repeated="{repeat}">{"".join(map(cell, row))}'
        "</table:table-row>"
        for row in rows
    )
    return ods(lines)


def ods(lines, styles=""):
    content = (
        f"<office:document-content>{styles}<office:body><office:spreadsheet>"
        f'<table:table table:name="Efetivo">{lines}</table:table>'
        "</office:spreadsheet></office:body></office:document-content>"
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest></manifest:manifest>",
            "content.xml": content,
        }
    )


def as_html(rows):
    def line(row):
        return "".join(f"<td>{escape(str(cell))}</td>" for cell in row)

    return f"<html><table>{''.join(f'<tr>{line(row)}</tr>' for row in rows)}</table>".encode()


def as_excel_xml(rows):
    def line(row):
        return "".join(f"<Cell><Data>{escape(str(cell))}</Data></Cell>" for cell in row)

    return excel_xml("".join(f"<Row>{line(row)}</Row>" for row in rows))


def excel_xml(rows, styles=""):
    space = "urn:schemas-microsoft-com:office:spreadsheet"
    return (
        f'<?xml version="1.0"?><Workbook xmlns="{space}" xmlns:ss="{space}"><Styles>{styles}'
        f'</Styles><Worksheet ss:Name="Efetivo"><Table>{rows}</Table></Worksheet></Workbook>'
    ).encode()


def as_aligned_text(rows):
    widths = [max(len(str(cell)) for cell in column) for column in zip(*rows, strict=True)]
    lines = ("  ".join(map(str.ljust, map(str, row), widths)) for row in rows)
    return "\n".join(lines).encode()


def written(text):
    """A text file from an indented string."""
    return dedent(text).lstrip("\n").encode()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def read(data, force="fab", **choices):
    """The reading of a personnel list, and its plan for a unit with nobody in it."""
    tables = read_tables(data, personnel.SCHEMA)
    reading = Reading(tables, personnel.SCHEMA, RankNames(ranks_of(force)), Choices(**choices))
    return reading, personnel.plan_people(reading.records, known=[])


def people_in(data, **choices):
    """In the shape of PEOPLE, most senior first."""
    reading, plan = read(data, **choices)
    assert reading.faults + plan.faults == []
    assert not reading.has_questions
    return [
        [p.service_number, p.rank.code, p.full_name, p.war_name, p.promoted_on, p.enlisted_on]
        for p in seniority.most_senior_first([change.record for change in plan.added])
    ]
