"""Importing through the pages, from the upload to what is stored."""

import re
from datetime import date
from html import unescape

import pytest
from django.contrib.sessions.models import Session
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import translation

from people.importing.formats.unpack import read as read_workbook
from people.importing.forms import unpack
from people.importing.template import blank_workbook
from people.models import Absence, AuditEntry, Person
from scheduling.imports import duties, importers, wishes
from scheduling.models import OpeningBalance, Run
from scheduling.queue import last_duties
from scheduling.tally import openings
from tests.factories import june
from tests.spreadsheets import HEADINGS, PEOPLE, TABLE, as_csv


class Wizard:
    def __init__(self, client):
        self.client = client

    def send(self, rows, name="import_people", *args):
        self.url = reverse(name, args=args)
        self.page = self.client.post(self.url, {"file": SimpleUploadedFile("a.csv", as_csv(rows))})
        return self

    def answer(self, **answers):
        data = {"tables": self.page.context["packed"], "table-0": ""} | answers
        self.page = self.client.post(self.url, data, follow=True)
        return self

    def confirm(self, **answers):
        return self.answer(confirm=self.page.context["preview"].digest, **answers)

    @property
    def text(self):
        return unescape(self.page.text)


@pytest.fixture
def wizard(unit, client_of):
    return Wizard(client_of(unit.admin))


def imported():
    return Person.objects.exclude(full_name__startswith="Invented").by_seniority()


def test_nothing_is_stored_before_the_confirmation(wizard):
    assert "To add: 4" in wizard.send(TABLE).text
    assert "Dropped" not in wizard.text
    assert not imported()
    wizard.confirm()
    assert [(p.service_number, p.promoted_on) for p in imported()] == [(r[0], r[4]) for r in PEOPLE]
    assert not any(person.has_usable_password() or person.joined_on for person in imported())
    assert AuditEntry.objects.filter(action="Added by import").count() == 4


def test_a_second_import_updates_and_a_blank_cell_changes_nothing(wizard):
    wizard.send(TABLE).confirm()
    promoted = [["IDT", *HEADINGS[1:]], ["390.017", "1S", PEOPLE[0][2], "", "", ""], PEOPLE[1]]
    assert "Rank: 2S → 1S" in wizard.send(promoted).text
    assert "Added: 0. Changed: 1." in wizard.confirm().text
    first = imported()[0]
    assert (len(imported()), first.label) == (4, "1S Magalhães · 0390017")
    assert first.promoted_on == PEOPLE[0][4]


def test_one_bad_row_stops_them_all(wizard):
    wizard.send([*TABLE, ["1000001", "S2", "Ivo Inventado", "Ivo", "ontem"]])
    assert "Row 6, column ULT PROM (“ontem”): this is not a date" in wizard.text
    wizard.confirm()
    assert not imported()


def test_unknown_columns_are_stored_nowhere(wizard):
    extra = ["12345678901", "987.654.321-00", "Rua Inventada"]
    wizard.send([[*HEADINGS, "CPF", "Doc", "Endereço"], PEOPLE[0] + extra])
    assert "Dropped as private when the file was read: CPF." in wizard.text
    carried = str(unpack(wizard.page.context["packed"]))
    assert [value in carried for value in extra] == [False, False, True]
    wizard.confirm()
    sessions = [session.get_decoded() for session in Session.objects.all()]
    stored = str([*imported().values(), *AuditEntry.objects.values(), *sessions])
    assert "Magalhães" in stored
    assert not any(value in stored for value in extra)


def test_columns_can_be_changed_and_questions_answered(wizard):
    wizard.send([["Chapa", "Rank", "Name", "Promoted"], ["88", "Sd", "Ivo Inventado", "1/2/2024"]])
    assert "the day or the month?" in wizard.text
    answers = {"column-0-0": "service_number"}
    assert 'name="rank-sd"' in wizard.answer(**answers).text
    answers |= {"order": "mdy", "rank-sd": "S1"}
    wizard.answer(**answers).confirm(**answers)
    assert [(p.label, p.promoted_on) for p in imported()] == [
        ("S1 Inventado · 88", date(2024, 1, 2))
    ]


def test_a_pasted_list_with_no_ranks_gets_a_default_and_a_corrected_war_name(wizard):
    wizard.url = reverse("import_people")
    wizard.page = wizard.client.post(wizard.url, {"text": "Nome\nIvo Falso Prado\nRui Falso Leme"})
    assert "Which rank have those" in wizard.text
    assert "war name guessed" in wizard.answer(default_rank="S2").text
    assert 'name="war-0-3" value="Leme"' in wizard.text
    wizard.confirm(default_rank="S2", **{"war-0-3": "Rui"})
    assert [person.label for person in imported()] == ["S2 Prado · prado", "S2 Rui · rui"]


def test_the_form_wants_a_file_or_a_text(wizard):
    assert (
        "Either choose a file or paste"
        in wizard.client.post(reverse("import_people"), {"text": " "}).text
    )


def test_a_doubtful_column_and_a_missing_year_are_asked_about(wizard):
    rows = [["", "1º período", "", ""], ["Nome", "Início", "Fim", "Extra"]]
    wizard.send([*rows, ["Soldier00", "01/06", "03/06", "05/06"]], "import_absences")
    assert "column 1º período › Extra (“05/06”): it holds dates" in wizard.text
    assert "which year is it?" in wizard.text
    assert not wizard.answer(year="2027", **{"column-0-3": "?"}).page.context["preview"].is_ready
    answers = {"year": "2027", "column-0-3": ""}
    assert "1 absence of 1 person." in wizard.answer(**answers).text
    wizard.confirm(**answers)
    assert list(Absence.objects.values_list("first_day", "last_day")) == [(june(1), june(3))]


def test_only_what_the_preview_showed_is_stored(wizard):
    wizard.send(TABLE).confirm(**{"column-0-3": "section"})
    assert "the preview changed" in wizard.text
    assert not imported()


def test_a_cut_off_preview_asks_for_the_file_again(wizard):
    assert "Send the file again" in wizard.send(TABLE).answer(tables="cut").text


def test_a_number_cannot_be_someones_user_name(wizard):
    wizard.send([HEADINGS, ["ADMIN", *PEOPLE[0][1:]]])
    assert "1T Admin already logs in with this" in wizard.text


def test_names_stay_text(wizard):
    wizard.send([HEADINGS, ["1000001", "S2", "<b>Ivo</b>", "=1+1"]])
    assert "<b>Ivo" not in wizard.page.text
    wizard.confirm()
    assert [(p.full_name, p.war_name) for p in imported()] == [("<b>Ivo</b>", "=1+1")]


def test_newcomers_to_a_running_unit_owe_nothing_for_the_past(published, wizard):
    wizard.send([*TABLE, ["7000", "S1", "Invented Soldier00"]]).confirm()
    assert {person.joined_on for person in imported()} == {date(2027, 5, 20)}
    assert Person.objects.get(service_number="7000").joined_on is None


def test_absences_come_in_by_name_update_and_set_off_a_repair(unit, published, wizard):
    headings = ["Nome", "Início", "Término", "Dias", "Motivo"]
    rows = [
        headings,
        ["S2 SOLDIER00", "01/06/2027", "03/06/2027", "", "Dispensa médica"],
        ["Invented Soldier01", "10/06/2027", "", "5", "Núpcias"],
    ]
    wizard.send(rows, "import_absences").confirm()
    rows[1][2] = "04/06/2027"
    wizard.send(rows, "import_absences").confirm()
    assert list(Absence.objects.values_list("person", "last_day", "reason", "note")) == [
        (unit.soldiers[1].pk, june(14), "other", "Núpcias"),
        (unit.soldiers[0].pk, june(4), "medical", ""),
    ]
    assert published.runs.filter(kind=Run.Kind.REPAIR).exists()


@pytest.mark.parametrize(
    ("rows", "after"),
    [
        pytest.param([(8, 19, "Férias")], [(8, 19)], id="starts earlier"),
        pytest.param([(18, 19, "")], [(18, 19)], id="starts much later"),
        pytest.param([(12, 21, "Férias")], [(12, 21)], id="moved"),
        pytest.param([(17, 19, "Atestado")], [(10, 19), (17, 19)], id="another reason"),
        pytest.param([(12, 13, "")], [(10, 19), (12, 13)], id="a few days within"),
        pytest.param([(19, 28, "Férias")], [(10, 19), (19, 28)], id="prolonged"),
        pytest.param([(15, 19, ""), (10, 12, "")], [(10, 12), (15, 19)], id="split"),
        pytest.param([(8, 19, ""), (8, 19, "")], [(8, 19)], id="listed twice"),
    ],
)
def test_a_corrected_first_day_updates_the_absence_and_another_absence_is_added(
    unit, send, rows, after
):
    Absence.objects.create(person=unit.soldiers[0], first_day=june(10), last_day=june(19))
    listed = [["7000", june(first), june(last), reason] for first, last, reason in rows]
    send(
        importers.ABSENCES, as_csv([["SARAM", "Início", "Término", "Motivo"], *listed]), store=True
    )
    assert sorted(Absence.objects.values_list("first_day__day", "last_day__day")) == after


def test_an_absence_moved_out_of_a_past_month_restores_its_share(
    unit, published, client_of, travel
):
    travel("2027-07-10 12:00")
    wizard = Wizard(client_of(unit.admin))
    line = published.tally_lines.filter(person=unit.soldiers[0])
    whole = line.get().black_share
    for first_day, is_whole in (("21/06/2027", False), ("01/07/2027", True)):
        rows = [["SARAM", "Início", "Término"], ["7000", first_day, "31/07/2027"]]
        wizard.send(rows, "import_absences").confirm()
        assert (line.get().black_share == whole) is is_whole


def test_absences_of_strangers_namesakes_or_backward_days_are_named(unit, wizard):
    Person.objects.filter(pk=unit.soldiers[1].pk).update(war_name="Soldier00")
    rows = [
        ["Nome", "De", "Até"],
        ["Nobody", "1/6/27", "2/6/27"],
        ["Soldier00", "1/6/27", "2/6/27"],
    ]
    wizard.send([*rows, ["Soldier05", "3/6/27", "2/6/27"]], "import_absences")
    assert re.search("Row 2.*no such person.*Row 3.*several.*Row 4.*before the first", wizard.text)


def test_a_tally_sent_after_a_published_month_warns_of_counting_twice(unit, published, wizard):
    preview = wizard.send([["SARAM", "Escala preta"], ["7000", 4]], "import_tallies")
    assert "from June 2027 on" in preview.page.text


def test_opening_tallies_replace_earlier_ones(unit, wizard):
    headings = ["SARAM", "Escala preta", "Vermelha", "Sobreaviso", "Total"]
    for black in (9, 12):
        rows = [headings, ["7000", black, 3, "", 15], ["7001", "", 1, 2, 3], ["Total", 12, 4, 2]]
        wizard.send(rows, "import_tallies").confirm()
    stored = OpeningBalance.objects.order_by("person").values_list("black", "red", "on_call")
    assert list(stored) == [(12, 3, 0), (0, 1, 2)]


@pytest.mark.parametrize("language", ["en", "pt-br"])
@pytest.mark.parametrize(
    "schema",
    [
        importers.PEOPLE.schema,
        importers.ABSENCES.schema,
        openings.SCHEMA,
        last_duties.SCHEMA,
        duties.SCHEMA,
        wishes.SCHEMA,
    ],
)
def test_every_heading_of_a_template_is_recognised(schema, language):
    with translation.override(language):
        [sheet] = read_workbook(blank_workbook(schema), most_cells=100)
    headings = sheet.rows[0]
    assert schema.match(headings, [[]] * len(headings)) == [
        field.name for field in schema.fields if field.in_template
    ]


def test_the_template_downloads(wizard):
    response = wizard.client.get(reverse("import_people") + "?template")
    assert response["Content-Disposition"] == 'attachment; filename="import-people.xlsx"'
