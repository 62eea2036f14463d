"""What an xlsx file shows and calamine omits: errors, hidden and struck rows, leading zeros."""

import re
from collections.abc import Mapping
from typing import NamedTuple
from xml.etree.ElementTree import Element
from zipfile import ZipFile

from people.importing.formats.raw import RawSheet, elements

NEVER_CALCULATED = "#FORMULA?"
TRUE = ("1", "true")


class Style(NamedTuple):
    digits: int = 0  # A number is shown with zeros up to this width.
    is_struck: bool = False


def mark_up(archive: ZipFile, sheets: Mapping[str, RawSheet]) -> None:
    styles = _styles(archive) if "xl/styles.xml" in archive.namelist() else {}
    links = elements(archive.open("xl/_rels/workbook.xml.rels"), "Relationship")
    parts = {link.attrib["Id"]: link.attrib["Target"] for link in links}
    for entry in elements(archive.open("xl/workbook.xml"), "sheet"):
        part = parts[entry.attrib["id"]].removeprefix("/").removeprefix("xl/")
        sheet, row = sheets[entry.attrib["name"]], -1
        for line in elements(archive.open(f"xl/{part}"), "row"):
            row = int(line.get("r", row + 2)) - 1
            if line.get("hidden") in TRUE:
                sheet.hidden_rows.add(row)
            _mark_cells(sheet, row, line, styles)


def _mark_cells(sheet: RawSheet, row: int, line: Element, styles: Mapping[int, Style]) -> None:
    column = -1
    for cell in line.findall("c"):
        column = _column_of(cell.attrib["r"]) if "r" in cell.attrib else column + 1
        kind, style = cell.get("t", "n"), styles.get(int(cell.get("s", 0)), Style())
        if kind == "e":
            sheet.put(row, column, cell.findtext("v") or "#N/A")
        elif kind == "n" and cell.find("f") is not None and not cell.findtext("v"):
            sheet.put(row, column, NEVER_CALCULATED)
        elif kind == "n" and style.digits and (text := sheet.text_at(row, column)).isdecimal():
            sheet.put(row, column, text.zfill(style.digits))
        if style.is_struck:
            sheet.strike(row, column)


def _styles(archive: ZipFile) -> dict[int, Style]:
    digits: dict[str | None, int] = {}
    struck_fonts: set[int] = set()
    styles: dict[int, Style] = {}
    for part in elements(archive.open("xl/styles.xml"), "numFmts", "fonts", "cellXfs"):
        for number, entry in enumerate(part):
            if part.tag == "cellXfs":
                is_struck = int(entry.get("fontId", 0)) in struck_fonts
                styles[number] = Style(digits.get(entry.get("numFmtId"), 0), is_struck)
            elif re.fullmatch("0{2,32}", code := entry.get("formatCode", "")):
                digits[entry.get("numFmtId")] = len(code)
            elif any(strike.get("val", "1") in TRUE for strike in entry.findall("strike")):
                struck_fonts.add(number)
    return styles


def _column_of(reference: str) -> int:
    """The column of "B7", counted from zero."""
    column = 0
    for letter in reference.rstrip("0123456789"):
        column = column * 26 + ord(letter) - ord("A") + 1
    return column - 1
