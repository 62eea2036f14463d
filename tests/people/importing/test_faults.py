"""What cannot be read is named, and what is unclear is asked about."""

import random
import subprocess
import sys
from contextlib import suppress
from datetime import date
from pathlib import Path

import pytest
from django.core.exceptions import ValidationError

from people.importing import limits
from people.importing.days import Order
from people.importing.forms import pack
from people.importing.sheets import Row
from people.importing.tables import Table
from tests.servers import ROOT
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
    excel_xml,
    people_in,
    read,
    zipped,
)

ENGLISH = ["Num", "Rank", "Name", "War name", "Promoted", "Enlisted"]
XLS = Path(__file__).with_name("invented.xls").read_bytes()


def with_cell(column, text):
    row = list(PEOPLE[1])
    row[column] = text
    return [["Title"], [], HEADINGS, PEOPLE[0], row, PEOPLE[2]]


def faults_in(data):
    reading, plan = read(data)
    return reading.faults + plan.faults


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [
        (0, "", "must be filled in"),
        (0, "5,5E+11", "rounded this number"),
        (0, "0390017", "listed twice with different details (Row 4)"),
        (1, "", "must be filled in"),
        (2, "#REF!", "spreadsheet error"),
        (2, "Jo\ufffdo", "letters were lost"),
        (3, "y" * 61, "longer than 60"),
        (4, "31/02/2024", "not a date"),
        (4, "2024", "not a date"),
        (5, "03/25/2019", "the other way round"),
    ],
)
def test_a_fault_names_its_row_column_and_cause(column, text, cause):
    [fault] = faults_in(as_csv(with_cell(column, text)))
    assert fault.startswith(f"Row 5, column {HEADINGS[column]}")
    assert cause in fault


def test_a_fault_in_a_workbook_names_the_sheet_too():
    [fault] = faults_in(as_xlsx(Cabos=with_cell(4, "soon")))
    assert fault.startswith("Sheet Cabos, row 5, column ULT PROM (“soon”)")


def test_a_stray_separator_does_not_shift_cells_unnoticed():
    [fault] = faults_in(b"SARAM,GRAD,NOME\n1000001,S2,Prado, Ivo\n")
    assert fault.startswith("Row 2: it has more cells")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "empty"),
        (as_csv(TABLE).replace(b"CB;", b'CB;"'), "Row 3: a quotation mark"),
        (b"%PDF-1.7 ...", "not a spreadsheet"),
        (b"<html><table>", "not a spreadsheet"),
        (as_xlsx(Efetivo=TABLE)[:900], "damaged"),
        (zipped({"word/document.xml": "text"}), "damaged"),
    ],
    ids=range(6),
)
def test_an_unreadable_file_says_why(data, cause):
    with pytest.raises(ValidationError, match=cause):
        read(data)


@pytest.mark.parametrize(
    "data",
    [
        Path(__file__).with_name("with-password.xlsx").read_bytes(),
        XLS[:532] + b"\x2f" + XLS[533:],  # Its second record becomes FilePass.
        zipped(
            {
                "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
                "META-INF/manifest.xml": "<manifest:file-entry><manifest:encryption-data/>",
                "content.xml": "ciphertext",
            }
        ),
    ],
    ids=["xlsx", "xls", "ods"],
)
def test_a_workbook_with_a_password_is_not_called_damaged(data):
    with pytest.raises(ValidationError, match="has a password"):
        read(data)


def test_a_workbook_that_takes_too_long_to_open_is_given_up(monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "seconds", (0, limits.LIMITS["seconds"][1]))
    with pytest.raises(ValidationError, match="within the limit of 0 seconds"):
        read(XLS)


def test_dates_that_read_both_ways_are_asked_about():
    data = as_csv([ENGLISH, PEOPLE[0]])
    reading, plan = read(data)
    assert reading.date_doubt.startswith("Row 2, column Promoted (“01/04/2020”)")
    assert plan.added == []
    assert people_in(data, order=Order.DAY_FIRST)[0][4] == date(2020, 4, 1)
    assert people_in(data, order=Order.MONTH_FIRST)[0][4] == date(2020, 1, 4)


def test_american_dates_under_portuguese_headings_are_asked_about():
    assert read(as_csv(TABLE, dates="%m/%d/%Y"))[0].date_doubt


def test_a_rank_that_may_be_two_is_asked_about():
    data = as_csv(with_cell(1, "Soldado"))
    assert [record.place for record in read(data)[0].rank_doubts.values()] == ["Row 5"]
    assert people_in(data, ranks={"sd": "S2"})[-1][:2] == ["5500310", "S2"]


CAPPED = """
import resource, sys, django
django.setup()
from django.core.exceptions import ValidationError
from tests.spreadsheets import read
in_use = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_AS, (in_use + 2**29,) * 2)
resource.setrlimit(resource.RLIMIT_CPU, (20, 20))
for path in sys.argv[1:]:
    try:
        read(open(path, "rb").read())
    except ValidationError as refusal:
        print(refusal.code)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="the caps are Linux's")
def test_files_past_a_limit_are_refused_by_name_under_a_cap_on_memory_and_time(tmp_path):
    far_corner = [["a"], *[[]] * 20_000, [*[None] * 16_000, "b"]]
    files = [
        ("size", b"x" * (10 * 2**20 + 1)),
        ("unpacked", zipped({"xl/sharedStrings.xml": b" " * (51 * 2**20)})),
        ("rows", b"1;S2\n" * 10_001),
        ("rows", as_ods([["1", "S2"]], repeat=10_001)),
        ("columns", as_csv([["x"] * 501] * 2)),
        ("cells", b";" * 9_000_000),
        ("cells", as_xlsx(Efetivo=far_corner)),
        ("rows", as_html([["1", "S2"]] * 10_001)),
        ("columns", as_html([range(501)] * 2)),
        ("cells", b"<table>" + b"<tr><td colspan=1000><td>x" * 2001),
        ("rows", as_excel_xml([["1", "S2"]] * 10_001)),
        (
            "cells",
            excel_xml('<Row ss:Index="99999"><Cell ss:Index="999"><Data>x</Data></Cell></Row>'),
        ),
        ("rows", b"1000001  S2\n" * 10_001),
        ("columns", as_aligned_text([range(501)] * 2)),
    ]
    for number, (_limit, data) in enumerate(files):
        (tmp_path / f"{number:02}").write_bytes(data)
    command = [sys.executable, "-c", CAPPED, *sorted(tmp_path.iterdir())]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert done.stdout.split() == [limit for limit, _data in files], done.stderr


def test_a_list_too_big_for_the_preview_page_is_refused_by_name():
    dice = random.Random(0)
    rows = [Row(number, [dice.randbytes(250).hex()]) for number in range(6500)]
    with pytest.raises(ValidationError, match="over the limit of 2 MB"):
        pack([Table("", False, ["A"], ["Notes"], rows, [])])


def damaged(data, dice):
    data = bytearray(data)
    for _n in range(dice.randint(1, 6)):
        start = dice.randrange(8, len(data))
        data[start : start + dice.randint(0, 4)] = dice.randbytes(dice.randint(0, 4))
    return bytes(data)


@pytest.mark.parametrize(
    ("sample", "tries"),
    [
        (as_csv(TABLE), 100),
        (as_csv(TABLE, "\t", "utf-16"), 50),
        (as_xlsx(Efetivo=TABLE), 2),  # Each of these five starts a process.
        (XLS, 2),
        (as_ods(TABLE), 2),
        (as_html(TABLE), 3),
        (as_excel_xml(TABLE), 3),
        (as_aligned_text(TABLE), 100),
    ],
    ids=["csv", "utf-16", "xlsx", "xls", "ods", "html", "xml", "aligned"],
)
def test_a_damaged_file_gives_people_or_a_message(sample, tries):
    dice = random.Random(1)
    for _n in range(tries):
        with suppress(ValidationError):
            reading, plan = read(damaged(sample, dice))
            assert plan.added or reading.faults or reading.has_questions


def test_any_cells_give_people_or_a_message():
    words = [*HEADINGS, "ANTIGUIDADE", "EMAIL", "First name", "S1", "1000001", "1/2/03", "99999"]
    signs, dice = "019²٣/-.,;:'\"=#( aºé\n\0\u202e😀", random.Random(2)

    def cell():
        return dice.choice([dice.choice(words), "".join(dice.choices(signs, k=dice.randrange(9)))])

    for _n in range(200):
        rows = [[cell() for _x in range(dice.randrange(8))] for _y in range(dice.randrange(5))]
        reading, plan = read(as_csv([HEADINGS, *rows]))
        assert plan.added or reading.faults or reading.has_questions
