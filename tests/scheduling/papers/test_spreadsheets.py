import csv
import re
from io import BytesIO, StringIO
from xml.etree import ElementTree
from zipfile import ZipFile

import pytest
from django.urls import reverse
from python_calamine import CalamineWorkbook

from people.models import Person, Unit
from tests.factories import june

AWKWARD = ["=1+1", " +1", "-1", "@A1", "\t=1", "{=1}", "<r><t>x</t></r>", 'a;"b"\r\nc', "http://x"]


def xlsx_rows(response):
    book = CalamineWorkbook.from_filelike(BytesIO(response.content))
    return book.get_sheet_by_index(0).to_python()


def csv_rows(response, delimiter=";"):
    assert response.content.startswith(b"\xef\xbb\xbf")
    return list(csv.reader(StringIO(response.content.decode("utf-8-sig")), delimiter=delimiter))


def test_the_grid_shows_who_serves_and_keeps_leading_zeros(unit, fetch, give_away):
    Person.objects.filter(pk=unit.soldiers[11].pk).update(service_number="0042")
    give_away()
    headings, *rows = xlsx_rows(fetch("grid_xlsx", first_day=june(6), last_day=june(7)))
    assert headings[4:] == ["Sun 6 Jun (R)", "Mon 7 Jun", "Duties", "On call"]
    assert rows[0][4:] == ["", "", 0, 0]
    assert rows[11] == ["S2", "Soldier11", "0042", "Invented Soldier11", "", "Guard", 1, 0]


def test_csv_follows_the_custom_of_the_units_country(published, fetch):
    assert csv_rows(fetch("tally_csv"))[3][4:7] == ["0", "2,44", "-2,44"]
    Unit.objects.update(region="US")
    assert csv_rows(fetch("tally_csv"), ",")[3][4:7] == ["0", "2.44", "-2.44"]


def test_the_tally_holds_numbers(published, fetch):
    headings, first, *_ = xlsx_rows(fetch("tally_xlsx"))
    assert headings[7:10] == ["Red days: done", "Red days: fair share", "Red days: balance"]
    assert first[4:] == [3, 2.44, 0.56, 2, 0.89, 1.11, 0, 1.67, -1.67]


@pytest.mark.parametrize("table", ["grid", "tally"])
def test_no_name_becomes_a_formula_or_markup(unit, published, fetch, table):
    for person, name in zip(unit.soldiers, AWKWARD, strict=False):
        Person.objects.filter(pk=person.pk).update(war_name=name)
    plain = [" ".join(name.split()) for name in AWKWARD]
    book = fetch(f"{table}_xlsx")
    assert [row[1] for row in xlsx_rows(book)[1:10]] == plain
    assert b"<f" not in ZipFile(BytesIO(book.content)).read("xl/worksheets/sheet1.xml")
    guarded = [f"'{name}" for name in plain[:5]] + plain[5:]
    assert [row[1] for row in csv_rows(fetch(f"{table}_csv"))[1:10]] == guarded


def test_a_soldier_gets_what_goes_on_the_wall_but_no_spreadsheet(unit, published, client_of):
    client, days = client_of(unit.soldiers[0]), {"first_day": june(1), "last_day": june(2)}
    assert client.get(reverse("roster_by_day"), days).status_code == 200
    quarter = days | {"last_day": "2027-08-31"}
    assert "at most 62 days" in client.get(reverse("roster_by_day"), quarter).text
    for name in ("grid_xlsx", "grid_csv", "tally_xlsx", "tally_csv"):
        assert client.get(reverse(name), days).status_code == 403


@pytest.mark.parametrize(("table", "pages_across"), [("grid", 2), ("tally", 1)])
def test_a_sheet_prints_in_landscape_with_names_and_headings_on_each_page(
    published, fetch, table, pages_across
):
    with ZipFile(BytesIO(fetch(f"{table}_xlsx").content)) as book:
        sheet = ElementTree.fromstring(book.read("xl/worksheets/sheet1.xml"))
        assert re.search(r"Print_Titles.*\$A:\$B,.*\$1:\$1", book.read("xl/workbook.xml").decode())
    setup = sheet.find("{*}pageSetup").attrib
    assert (setup["orientation"], setup["fitToHeight"]) == ("landscape", "0")
    assert int(setup.get("fitToWidth", 1)) == pages_across


def test_a_days_heading_in_csv_is_as_in_release_1(unit, published, client_of):
    days, portuguese = {"first_day": june(4), "last_day": june(5)}, {"Accept-Language": "pt-br"}
    grid = client_of(unit.sergeant).get(reverse("grid_csv"), days, headers=portuguese)
    assert csv_rows(grid)[0][4:6] == ["Sex 04/06", "Sáb 05/06 (V)"]
