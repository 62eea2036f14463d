import json
from io import StringIO

import pytest
from django.core.management import CommandError, call_command

from people.models import Absence, Person
from preferences.models import Wish
from scheduling.models import OpeningBalance, PriorDuty
from tests.several_rosters import add_roster
from tests.spreadsheets import PEOPLE, TABLE, as_csv, as_xlsx

KEYS = ("service_number", "rank", "full_name", "war_name")
EXPECTED = [dict(zip(KEYS, row, strict=False)) for row in PEOPLE]


@pytest.mark.processes
def test_an_empty_data_folder_gets_no_database_from_a_dry_run(embedded, tmp_path):
    (file := tmp_path / "list.csv").write_bytes(as_csv([TABLE[0], *PEOPLE[::-1]]))
    assert json.loads(embedded.run("import-people", file, "--dry-run", "--json").stdout) == EXPECTED
    assert not list(tmp_path.rglob("*.sqlite3"))


@pytest.fixture
def command(unit, tmp_path):
    def run(data, *options, name="people"):
        (file := tmp_path / "list").write_bytes(data)
        output = StringIO()
        call_command(f"import_{name}", file, "--json", *options, stdout=output, stderr=StringIO())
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


@pytest.mark.processes
def test_an_empty_data_folder_takes_the_ranks_of_the_force_given(embedded, tmp_path):
    (file := tmp_path / "list.txt").write_text("Name\nJane Roe")
    options = ["--armed-force", "us_army", "--default-rank", "Specialist"]
    assert "SPC Roe · roe" in embedded.run("import-people", file, *options).stdout


def test_a_running_unit_keeps_its_force(command):
    with pytest.raises(CommandError, match="force is fab"):
        command(as_csv(TABLE), "--armed-force", "eb")


@pytest.mark.parametrize(
    ("name", "text", "asked", "options", "read", "model"),
    [
        (
            "absences",
            "Nome;Início;Fim;Outra\nSoldier00;01/06;03/06;09/06",
            "(?s)Row 2.*Add --year.*Row 2.*--column D=",
            ["--year", "2027", "--column", "D="],
            {"first_day": "2027-06-01", "last_day": "2027-06-03", "reason": "leave"},
            Absence,
        ),
        (
            "tallies",
            "Nome;Preta;Azul\nSoldier00;7;5",
            "Row 2, column Azul",
            ["--column", "azul=red"],
            {"black": 7, "red": 5},
            OpeningBalance,
        ),
        (
            "duties",
            "Nome;1;2;3\nSoldier00;;24;",
            "(?s)Add --year and --month.*--mark",
            ["--year", "2027", "--month", "5", "--mark", "24=duty"],
            {"date": "2027-05-02", "kind": "duty"},
            PriorDuty,
        ),
        (
            "wishes",
            "Name,Wanted\nSoldier00,06/07/2027",
            "--dates dmy",
            ["--dates", "mdy"],
            {"wanted": ["2027-06-07"], "unwanted": []},
            Wish,
        ),
    ],
)
def test_each_command_asks_then_shows_then_stores(
    collecting, command, name, text, asked, options, read, model
):
    with pytest.raises(CommandError, match=asked):
        command(text.encode(), name=name)
    [row] = command(text.encode(), "--dry-run", *options, name=name)
    assert row.items() >= ({"service_number": "7000"} | read).items()
    assert not model.objects.exists()
    command(text.encode(), *options, name=name)
    assert model.objects.count() == 1


def test_a_unit_with_several_rosters_has_to_name_one(command):
    roster, data = add_roster("Museu").roster, b"Nome;Preta\nSoldier00;7"
    with pytest.raises(CommandError, match=r"Give --roster, one of: .*Museu"):
        command(data, name="tallies")
    command(data, "--roster", "museu", name="tallies")
    assert OpeningBalance.objects.get().roster == roster
