"""One invented list gives the same people however it was saved."""

import csv
import re
import unicodedata
from datetime import date
from pathlib import Path

import pytest

from tests.spreadsheets import (
    HEADINGS,
    PEOPLE,
    TABLE,
    as_aligned_text,
    as_csv,
    as_excel_xml,
    as_html,
    as_ods,
    as_xlsx,
    people_in,
    read,
)

NUMBERS_AS_NUMBERS = [[int(row[0]), *row[1:]] for row in PEOPLE]


@pytest.mark.parametrize("separator", ";,\t|")
@pytest.mark.parametrize(
    "encoding",
    [
        "utf-8",
        "utf-8-sig",
        "utf-16",
        "utf-16-le",
        "utf-16-be",
        "utf-32",
        "cp1252",
        "cp850",
        "mac_roman",
    ],
)
def test_any_encoding_and_separator(encoding, separator):
    assert people_in(as_csv(TABLE, separator, encoding)) == PEOPLE


@pytest.mark.parametrize(
    "data",
    [
        pytest.param(as_csv(TABLE, lineterminator="\r"), id="old Mac line ends"),
        pytest.param(as_csv(TABLE, quoting=csv.QUOTE_ALL).replace(b";", b" ; "), id="spaces"),
        pytest.param(b"sep=;\n" + as_csv(TABLE), id="sep line"),
        pytest.param(as_csv(TABLE[:4]) + as_csv(TABLE[4:], encoding="cp1252"), id="two encodings"),
        pytest.param(unicodedata.normalize("NFD", as_csv(TABLE).decode()).encode(), id="macOS"),
        pytest.param(as_csv(TABLE).replace(b" ", "\xa0".encode()), id="no-break spaces"),
        pytest.param(as_csv(TABLE).replace(b"0390017", b'="0390017"'), id="number kept as text"),
        pytest.param(as_csv([row[::-1] for row in [HEADINGS, *PEOPLE[::-1]]]), id="reversed"),
        pytest.param(as_csv([*TABLE, PEOPLE[1]]), id="a row repeated"),
        pytest.param(as_xlsx(Efetivo=[[], *(["", *row] for row in TABLE)]), id="xlsx"),
        pytest.param(as_ods(TABLE), id="ods"),
        pytest.param(as_html(TABLE), id="HTML"),
        pytest.param(as_html(TABLE).decode().encode("utf-16"), id="HTML in UTF-16"),
        pytest.param(re.sub(b"</t[dr]>", b"", as_html(TABLE)), id="HTML with no end tags"),
        pytest.param(as_excel_xml(TABLE), id="XML"),
        pytest.param(as_aligned_text(TABLE), id="aligned with spaces"),
        pytest.param(as_csv([HEADINGS, ["---"] * 6, *PEOPLE], "|"), id="ruled"),
        pytest.param(Path(__file__).with_name("invented.xls").read_bytes(), id="xls"),
    ],
)
def test_other_ways_of_saving(data):
    assert people_in(data) == PEOPLE


@pytest.mark.parametrize(
    "headings",
    [
        " Matrícula;P/G;Nome;Nome de Guerra;Última Promoção;Data de Praça",
        "IDT;POST/GRAD;NOME COMPLETO;NOME;DT ULT. PROM.;DT PRAÇA",
        "Número;Posto;Nome do militar;N. Guerra;Data da última promoção (dd/mm/aaaa);Incorporação",
        "Nº SARAM;Posto ou Graduação;Nome\ncompleto;GUERRA;Promoção;Praça",
        "Service No.;Rank;Name;Last name;Date of rank;Enlistment date",
        "service_number;rank;full_name;war_name;promoted_on;enlisted_on",
    ],
)
def test_headings_in_other_words(headings):
    assert people_in(as_csv([headings.split(";"), *PEOPLE])) == PEOPLE


def test_headings_on_two_rows():
    upper = ["SARAM", "GRAD", "NOME", "", "DATAS", ""]
    lower = ["", "", "COMPLETO", "DE GUERRA", "ULT PROM", "PRAÇA"]
    assert people_in(as_csv([upper, lower, *PEOPLE])) == PEOPLE


def test_titles_totals_and_repeated_headings_are_left_out_and_listed():
    rows = [
        ["RELAÇÃO DO EFETIVO, JUNHO, 2027"],
        ["Emitido em", "01/06/2027"],
        HEADINGS,
        *PEOPLE[:2],
        ["Subtotal", "2"],
        [],
        ["SOLDADOS"],
        HEADINGS,
        *PEOPLE[2:],
        ["4", "", "TOTAL GERAL"],
        ["", "", "Chefe da Seção de Pessoal"],
    ]
    assert people_in(as_csv(rows)) == PEOPLE
    skipped = read(as_csv(rows))[0].skipped
    assert [line.split(":")[0] for line in skipped] == ["Row 6", "Row 8", "Row 12", "Row 13"]


def test_every_sheet_with_a_list_is_read_unless_hidden():
    data = as_xlsx(
        Notas=[["Atualizar", "todo mês"], ["Ver", "boletim"]],
        Graduados=TABLE[:3],
        Soldados=[row[::-1] for row in [HEADINGS, *PEOPLE[2:]]],
        Ferias=[["SARAM", "NOME", "INÍCIO"], ["1234567", "Outro Inventado", "01/07/2027"]],
        Quadrinhos=[["MILITAR", "PRETA", "VERMELHA"], ["S1 Simões", 3, 1], ["S1 Simões", 2, 0]],
        Antigos=[HEADINGS, ["1234567", *PEOPLE[0][1:]]],
        hidden=["Antigos"],
    )
    assert people_in(data) == PEOPLE


def test_a_row_counter_is_not_taken_for_the_service_number():
    rows = [["Nº", *HEADINGS[1:]], *([n, *row[1:]] for n, row in enumerate(PEOPLE, start=1))]
    assert [row["service_number"] for row in read(as_csv(rows))[1].rows] == [""] * 4


def test_zeros_that_only_the_cell_format_shows_are_kept():
    rows = [["Matrícula", *HEADINGS[1:]], *NUMBERS_AS_NUMBERS]
    assert people_in(as_xlsx(Efetivo=rows, number_format="0000000")) == PEOPLE


def test_only_a_saram_gets_its_lost_zero_back():
    assert people_in(as_csv([HEADINGS, *NUMBERS_AS_NUMBERS])) == PEOPLE
    assert people_in(as_csv([["IDT", *HEADINGS[1:]], *NUMBERS_AS_NUMBERS]))[0][0] == "390017"


def test_a_list_without_headings_loses_no_row_once_its_columns_are_named():
    names = ["service_number", "rank", "full_name", "war_name", "promoted_on", "enlisted_on"]
    columns = {(0, place): name for place, name in enumerate(names)}
    assert people_in(as_csv(PEOPLE), columns=columns) == PEOPLE


def test_the_surname_stands_in_for_a_missing_war_name():
    rows = [["SARAM", "GRAD", "NOME"], ["1000001", "S2", "Ivo Inventado Prado Neto"]]
    assert people_in(as_csv(rows))[0][3] == "Prado"


@pytest.mark.parametrize(
    "written",
    [
        "02/03/2024", "2/3/24", "02-03-2024", "02.03.2024", "2024-03-02", "2024/3/2", "20240302",
        "45353", "45353,0", "02/03/2024 00:00:00", "2024-03-02T08:00:00", "2 de março de 2024",
        "02MAR24", "2-mar.-24", "March 2nd, 2024",
    ],
)  # fmt: skip
def test_any_way_of_writing_a_date(written):
    assert people_in(as_csv([HEADINGS, [*PEOPLE[0][:4], written]]))[0][4] == date(2024, 3, 2)


@pytest.mark.parametrize("dates", ["%d/%m/%y", "%m/%d/%Y"])
def test_a_day_above_twelve_in_any_column_settles_the_order(dates):
    headings = ["ID", "Rank", "Name", "War name", "Promoted", "Enlisted"]
    assert people_in(as_csv([headings, *PEOPLE], dates=dates)) == PEOPLE
