import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from people.models import Person
from tests.spreadsheets import PEOPLE, TABLE, as_csv, as_xlsx

KEYS = ("service_number", "rank", "full_name", "war_name")
EXPECTED = [dict(zip(KEYS, row, strict=False)) for row in PEOPLE]


@pytest.mark.processes
def test_an_empty_data_folder_gets_no_database_from_a_dry_run(embedded, tmp_path):
    (file := tmp_path / "list.csv").write_bytes(as_csv([TABLE[0], *PEOPLE[::-1]]))
    assert json.loads(embedded.run("import-people", file, "--dry-run", "--json").stdout) == EXPECTED
    assert not list(tmp_path.rglob("*.sqlite3"))
    assert "Imported: 4 new" in embedded.run("import-people", file).stdout


@pytest.fixture
def command(unit, tmp_path):
    def run(data, *options):
        (file := tmp_path / "list").write_bytes(data)
        output = StringIO()
        call_command("import_people", file, "--json", *options, stdout=output, stderr=StringIO())
        return json.loads(output.getvalue())

    return run


def test_a_dry_run_stores_nothing_in_a_running_unit(command):
    before = Person.objects.count()
    assert command(as_csv(TABLE), "--dry-run") == EXPECTED
    assert Person.objects.count() == before


def test_a_dry_run_shows_ranks_before_the_unit_has_any(db, tmp_path):
    (file := tmp_path / "list.csv").write_bytes(as_csv(TABLE))
    call_command("import_people", file, "--dry-run", stdout=(output := StringIO()))
    assert output.getvalue().startswith("2S Magalhães · 0390017")


def test_each_doubt_names_the_option_that_settles_it(command):
    data = as_csv([["Chapa", "Rank", "Name", "Promoted"], ["88", "Sd", "Ivo Prado", "1/2/2024"]])
    options = ["--dry-run", "--column", "chapa=service_number"]
    with pytest.raises(CommandError, match=r'(?s)Row 2, column Rank.*--rank "Sd=RANK".*--dates'):
        command(data, *options)
    assert command(data, *options, "--rank", "Sd=S2", "--dates", "dmy")[0]["rank"] == "S2"


def test_one_sheet_can_be_chosen(command):
    data = as_xlsx(A=TABLE[:2], B=[TABLE[0], *PEOPLE[1:]])
    assert command(data, "--dry-run", "--sheet", "B") == EXPECTED[1:]


def test_a_missing_file_is_named(tmp_path):
    with pytest.raises(CommandError, match=r"Cannot read .*nowhere\.csv"):
        call_command("import_people", tmp_path / "nowhere.csv")
