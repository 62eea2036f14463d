"""Invented leave plans, laid out as units lay them out."""

import pytest

from people.importing import limits
from scheduling.imports.importers import ABSENCES
from tests.spreadsheets import as_html

KEYS = ("war_name", "first_day", "last_day")
THREE = [
    "Leme 2028-02-07 2028-02-09",
    "Prado 2028-02-01 2028-02-03",
    "Prado 2028-03-02 2028-03-03",
]
LAYOUTS = {
    "periods under two rows of headings": """
        ;1ª parcela;;;2ª parcela;;
        Militar;De;Até;Dias;De;Até;Dias
        Cb Prado;01/02/28;03/02/28;3;02/03/28;03/03/28;2
        Sd Leme;07/02/28;09/02/28;3;;;
        2S Bulhões;;;;;;
    """,
    "numbered headings in any order": """
        Name,Start 1,Start 2,End 2,End 1
        "Prado, Ivo",2028-02-01,2028-03-02,2028-03-03,2028-02-03
        Rui Leme,,2028-02-07,2028-02-09,
    """,
    "starts and lengths": """
        Guerra;Início do 1º período;Nº de dias;Início do 2º período;Nº de dias
        Prado;01/02/2028;3;02/03/2028;2
        Leme;07/02/2028;3 dias;;15
    """,
    "beside the year that earned it": """
        Nome;Gozo;;Período de referência;
        ;Saída;Término;Início;Término
        Prado;01/02/2028;03/02/2028;01/01/2027;31/12/2027
        Prado;02/03/2028;03/03/2028;01/01/2027;31/12/2027
        Leme;07/02/2028;09/02/2028;01/01/2027;31/12/2027
    """,
    "periods in a cell": """
        Nome de guerra,Per. aquisitivo,Férias
        Prado,01/01/27 a 31/12/27,"1 a 3/2/2028; de 02/03/2028 até 03/03/2028 (2 dias)"
        Leme,01/01/27 a 31/12/27,07FEV28-09FEV28
    """,
    "periods in a column each, the year in the title": """
        Plano de férias de 2028 (Portaria nº 12/2027)
        Emitido em 10/11/2027
        Nome;1º período;2º período
        Prado;01/02 – 03/02;2 a 3 de março
        Leme;7 fev a 9 fev;-
    """,
    "a column for each month": """
        Militar;Ano;Jan;Fev;Mar
        8100022 - Cb Prado;2028;;1 a 3;2 a 3
        Leme (S1);2028;;7-9;
    """,
    "in American": """
        Leave plan 2028
        Soldier,Dates
        Prado,Feb 1-3
        Prado,March 2 through March 3
        Leme,"Feb 7 - 9, 2028"
    """,
    "headings that nobody knows": """
        Wer;Von;Bis
        Prado;2028-02-01;2028-02-03
        Prado;2028-03-02;2028-03-03
        Leme;2028-02-07;2028-02-09
    """,
    "a message": """
        Férias 2028
        Cb Prado - 01/02 a 03/02
        Cb Prado 02/03 a 03/03
        S1 Leme: de 07/02 a 09/02
    """,
    "cancelled rows and periods": """
        Nome;Início;Fim;Situação;Início;Fim;Situação;Obs
        Prado;01/02/28;03/02/28;Deferida;02/03/28;03/03/28;;
        Leme;01/01/28;09/01/28;SUSPENSA;07/02/28;09/02/28;ok;
        Bulhões;01/01/28;09/01/28;;;;;Cancelado a pedido
    """,
    "a grid under its months": """
        Mapa de afastamentos 2028
        ;FEVEREIRO;;;;;;;MARÇO;;
        Nome;1;2;3;4;7;8;9;1;2;3
        ;T;Q;Q;S;S;T;Q;Q;Q;S
        Prado;F;F;f;P;;;;;C;C
        Leme;;;;;DM;DM;DM;;S;
        Bulhões;;;;;;;;;;
    """,
    "a grid for each month": """
        Fevereiro/2028
        ;1;2;3;4;5;6;7;8;9
        Prado;x;x;x;;;;;;
        Leme;;;;;;;x;x;x
        Março/2028
        ;1;2;3;4;5;6;7;8;9
        Prado;;x;x;;;;;;
    """,
    "a grid whose days lost their format": """
        Nome;46784;46785;46786;46790;46791;46792;46814;46815
        Prado;F;F;F;;;;F;F
        Leme;;;;F;F;F;;
    """,
    "numbers with their thousands marked": """
        SARAM;Início;Fim
        8,100,022;46784;46786
        8.100.022;46814;46815
        8 100 033;46790;46792
    """,
    "a grid whose run of days shows their order": """
        Name,2/1/2028,2/2/2028,2/3/2028,2/7/2028,2/8/2028,2/9/2028,3/2/2028,3/3/2028
        Prado,LV,LV,LV,,,,LV,LV
        Leme,,,,LV,LV,LV,,
    """,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_absences(rows_of, layout):
    assert rows_of(ABSENCES, LAYOUTS[layout], *KEYS) == THREE


def test_the_preview_says_what_it_understood(send):
    preview = send(ABSENCES, LAYOUTS["periods under two rows of headings"])
    assert preview.plan.summary == "3 absences of 2 people, from 2 periods a row."
    assert preview.reading.skipped == ["Row 5: 2S Bulhões"]


def test_marks_give_reasons_and_can_be_changed(rows_of):
    grid = LAYOUTS["a grid under its months"]
    assert rows_of(ABSENCES, grid, "reason") == ["course", "leave", "medical"]
    assert rows_of(ABSENCES, grid, "reason", marks={"c": "nothing"}) == ["leave", "medical"]


def test_a_page_keeps_its_title_and_its_merged_headings(rows_of):
    head = "<h1>Férias 2028</h1><table><tr><th rowspan=2>Nome<th colspan=2>1º<th colspan=2>2º"
    rows = [["Início", "Fim"] * 2, ["Prado", "1/2", "3/2", "2/3", "3/3"], ["Leme", "7/2", "9/2"]]
    data = as_html(rows).replace(b"<table>", head.encode())
    assert rows_of(ABSENCES, data, *KEYS) == THREE


@pytest.mark.parametrize(
    "text",
    [
        "Férias 2028\nNome;Início;Fim\nPrado;20/12;08/01",
        "Férias 2028\nNome;Período\nPrado;20/12 a 08/01",
        "Nome;Período\nPrado;20/12 a 08/01/2029",
    ],
)
def test_a_period_may_cross_the_new_year(rows_of, text):
    assert rows_of(ABSENCES, text, *KEYS) == ["Prado 2028-12-20 2029-01-08"]


@pytest.mark.parametrize("title", ["Plano de férias", "Emitido em 10/11/2027"])
def test_a_year_that_no_title_settles_is_asked_about(send, rows_of, title):
    text = f"{title}\nNome;Início;Fim\nLeme;07/02;09/02"
    assert (
        "Row 3, column Início (“07/02”): which year"
        in send(ABSENCES, text).reading.dates.setting_doubt
    )
    assert rows_of(ABSENCES, text, *KEYS, year=2028) == THREE[:1]


@pytest.mark.parametrize("years", ["2027/2028", "2027-28", "de 01/12/2027 a 30/11/2028"])
def test_a_plan_over_two_years_is_asked_when_it_starts(send, rows_of, years):
    plans = [
        "Nome;Início;Fim\nLeme;13/12;22/12\nPrado;07/02;09/02",
        "Nome;Fev;Dez\nLeme;;13 a 22\nPrado;7 a 9;",
    ]
    for text in (f"Plano de férias {years}\n{plan}" for plan in plans):
        dates = send(ABSENCES, text, year=2027).reading.dates
        assert "In which month and year does it start?" in dates.setting_doubt
        assert dates.lacks_month
        assert rows_of(ABSENCES, text, *KEYS, year=2027, month=12) == [
            "Leme 2027-12-13 2027-12-22",
            "Prado 2028-02-07 2028-02-09",
        ]


def test_a_leap_day_is_not_moved_to_a_year_that_has_none(send):
    [fault] = send(ABSENCES, "Férias 2028\nNome;Início;Fim\nLeme;29/02;10/03/2027").faults
    assert "cannot come before" in fault


@pytest.mark.parametrize(
    "headings",
    [";Previsto;;Realizado;\nNome;Início;Fim;Início;Fim", "Nome;Início;Fim;Outra ida;Outra volta"],
)
def test_further_dates_of_an_unknown_kind_are_asked_about(send, headings):
    preview = send(ABSENCES, f"{headings}\nLeme;01/01/28;03/01/28;07/02/28;09/02/28")
    assert not preview.is_ready
    assert {3, 4} <= {doubt.place for doubt in preview.reading.column_doubts}


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("8100022;Bulhões;01/02/28 a 03/02/28", "this is not CB Prado"),
        ("8100022;Leme;01/02/28 a 03/02/28", "this is not CB Prado"),  # Part of his full name.
        ("8100022;Estranho;01/02/28 a 03/02/28", "this is not CB Prado"),
        (";Cap Prado;01/02/28 a 03/02/28", "no such person"),
        (";;01/02/28 a 03/02/28", "must be filled in"),
        ("8100022;Prado;01/02/28 03/02/28", "two days, or a period?"),
        ("8100022;Prado;09/02/28 a 03/02/28", "cannot come before"),
        ("8100022;Prado;#N/D", "spreadsheet error"),
    ],
)
def test_a_row_that_cannot_be_trusted_is_refused(send, row, cause):
    text = f"SARAM;Nome;Período\n8100044;Teo Sousa;07/02/28 a 09/02/28\n{row}"
    [fault] = send(ABSENCES, text).faults
    assert fault.startswith("Row 3, column")
    assert cause in fault


def test_a_list_that_names_nobody_says_so(send):
    [fault] = send(ABSENCES, "Início;Fim\n07/02/28;09/02/28").faults
    assert "names or service numbers" in fault


def test_a_whole_year_beside_another_period_is_refused_as_a_likely_accrual(send):
    text = "Nome;De;A;De;A\nLeme;01/01/27;31/12/27;07/02/28;09/02/28"
    [fault] = send(ABSENCES, text).faults
    assert "accrual period" in fault


def test_statuses_that_were_not_taken_to_cancel_are_named(send):
    text = "Nome;Data;Situação\nLeme;07/02/28;Remarcada\nPrado;07/02/28;Negada"
    assert "Rows with these statuses are read: Remarcada." in send(ABSENCES, text).notes


def test_a_grid_with_too_many_marks_is_refused_by_name(send, monkeypatch):
    monkeypatch.setitem(limits.LIMITS, "entries", (4, limits.LIMITS["entries"][1]))
    [fault] = send(ABSENCES, LAYOUTS["a grid for each month"]).faults
    assert "over the limit of 4 periods, duties or marked days" in fault


def test_a_grid_that_runs_into_an_unnamed_month_is_refused(send):
    [fault] = send(ABSENCES, "Março de 2028\nNome;30;31;1;2\nLeme;;F;F;").faults
    assert "the days start again" in fault
