"""Invented files that are easily read as something that they do not say."""

from datetime import date

import pytest
from django.urls import reverse

from people.models import Person
from scheduling.imports.importers import ABSENCES, PEOPLE, duties_of, tallies_of
from scheduling.models import PriorDuty, Roster

LEAVE = "Militar;Início;Término\n{};01/02/2028;03/02/2028"
TWO_PERIODS = "Militar;1º período;2º período;Obs\nPrado;{};{};{}"


@pytest.mark.parametrize("engagement", ["EP", "EV"])
def test_a_kind_of_engagement_is_no_part_of_a_name(rows_of, engagement):
    listed = f"Militar;Nome completo\nCb {engagement} Rios;Ari Falso Rios"
    assert rows_of(PEOPLE, listed, "rank", "war_name") == ["CB Rios"]


def test_a_rank_one_step_off_is_refused_if_someone_of_that_rank_has_the_name(four, send, rows_of):
    assert "several people" in send(ABSENCES, LEAVE.format("Cb Leme")).faults[0]
    Person.objects.filter(war_name="Prado").update(full_name="Ivo Prado")
    assert rows_of(ABSENCES, LEAVE.format("Cb Leme"), "war_name") == ["Leme"]


def test_a_recruit_is_found_without_the_number_in_their_war_name(four, rows_of):
    Person.objects.filter(war_name="Prado").update(war_name="215 Prado")
    assert rows_of(ABSENCES, LEAVE.format("Cb Prado"), "war_name") == ["215 Prado"]


def test_a_war_name_may_start_like_a_rank(four, rows_of):
    Person.objects.filter(war_name="Prado").update(war_name="Major Leme")
    tally = "Nome completo;Nome de guerra;Preta\nIvo Leme Prado;Major Leme;3"
    assert rows_of(tallies_of(Roster.main()), tally, "war_name", "black") == ["Major Leme 3"]


@pytest.mark.parametrize(
    "periods",
    [
        ("21/12 a 04/01", "18/01 a 01/02"),
        ("21/12 a 04/01", "01/09 a 10/09"),
        ("01/12 a 10/12", "18/01 a 01/02"),
        ("01/12 a 10/12, 18/01 a 01/02", ""),
    ],
)
def test_a_period_that_may_lie_beyond_new_year_needs_its_year(send, periods):
    (fault,) = send(ABSENCES, TWO_PERIODS.format(*periods, ""), year=2027).faults
    assert "Write its year" in fault


def test_periods_of_one_year_may_come_in_any_order(rows_of):
    plan = TWO_PERIODS.format("01/09 a 10/09", "01/07 a 10/07", "")
    assert rows_of(ABSENCES, plan, "first_day", year=2027) == ["2027-07-01", "2027-09-01"]


@pytest.mark.parametrize(("year", "warnings"), [(2020, 1), (2040, 0)])
def test_a_year_that_puts_a_leave_long_ago_is_pointed_out(send, year, warnings):
    plan = send(ABSENCES, TWO_PERIODS.format("5 a 9/01", "5 a 9/02", ""), year=year).plan
    assert sum("long past" in note for note in plan.notes) == warnings


@pytest.mark.parametrize(
    ("remark", "kept"),
    [
        ("2º período cancelado", ["2028-02-01"]),
        ("1ª parcela: indeferida", ["2028-03-01"]),
        ("2º período antecipado", ["2028-02-01", "2028-03-01"]),
    ],
)
def test_a_remark_may_cancel_one_period(rows_of, remark, kept):
    plan = TWO_PERIODS.format("1 a 3/02/2028", "1 a 3/03/2028", remark)
    assert rows_of(ABSENCES, plan, "first_day") == kept


@pytest.mark.parametrize(
    "legend",
    [
        "Legenda: X = serviço, D = dispensa, P = sobreaviso",
        "LEGENDA: X - Serviço / D - Dispensa / P - Sobreaviso",
        "X=serviço D=dispensa P=sobreaviso",
    ],
)
def test_a_grids_legend_tells_its_marks(rows_of, legend):
    grid = f"Abril 2027\nNome;1;2;3;4\nPrado;X;D;;P\nLeme;;;;\n{legend}"
    served = rows_of(duties_of(Roster.main()), grid, "date", "kind")
    assert served == ["2027-04-01 duty", "2027-04-04 on_call"]


def test_duties_in_a_grid_are_no_absences_if_its_legend_says_so(rows_of):
    grid = "Abril 2027\nNome;1;2;3\nPrado;X;F;F\nLegenda: X = serviço, F = férias"
    assert rows_of(ABSENCES, grid, "first_day", "last_day") == ["2027-04-02 2027-04-03"]


def test_user_names_in_place_of_numbers_raise_no_question(four, rows_of):
    Person.objects.filter(war_name="Prado").update(service_number="prado")
    grid = "Abril 2027\nNome de guerra;Matrícula;1;2;3\nPrado;prado;X;;"
    assert rows_of(duties_of(Roster.main()), grid, "war_name", "date") == ["Prado 2027-04-01"]


def test_an_answered_question_is_not_shown_as_open(unit, four, client_of):
    client, address = client_of(unit.admin), reverse("import_absences")
    asked = client.post(address, {"text": TWO_PERIODS.format("5 a 9/08", "", "")})
    assert "Only you can tell" in asked.text
    answers = {"tables": asked.context["packed"], "table-0": "", "year": "2027"}
    answered = client.post(address, answers).text
    assert "Ready to import" in answered
    assert "Only you can tell" not in answered


def test_a_month_asks_for_no_last_duties_that_it_has(unit, collecting, four, client_of):
    def settings():
        return client_of(unit.admin).get("/months/2027-06/settings/").text

    assert "Escala has no roster for the days" in settings()
    PriorDuty.objects.create(person=four["Prado"], date=date(2027, 5, 30))
    assert "Escala has no roster for the days" not in settings()
