"""Invented personnel lists, laid out as units lay them out."""

import pytest

from tests.spreadsheets import as_xlsx, read, written

FOUR = ["2S Bulhões", "CB Prado", "S1 Leme", "S2 Xavier"]


def listed(data, **choices):
    reading, plan = read(written(data) if isinstance(data, str) else data, **choices)
    assert reading.faults + plan.faults == []
    assert not reading.has_questions
    return plan.rows


def names(data, **choices):
    return [f"{row['rank']} {row['war_name']}" for row in listed(data, **choices)]


def numbers(data):
    return [row["service_number"] for row in listed(data)]


LAYOUTS = {
    "rank and name in a cell": """
        Item,Posto/Nome
        1,2º Sgt BMA Bulhões
        2,Cabo Prado
        3,Soldado de Primeira Classe Leme
        4,S2-QSD Xavier
    """,
    "beside the full name": """
        Militar;Nome completo
        2S Bulhões;Ana Bulhões Falsa
        Cb Prado;Ivo Prado Falso
        S1 Leme;Rui Leme Falso
        S2 Xavier;Téo Xavier Falso
    """,
    "a bare list": """
        Efetivo de março
        1. 2S Bulhões
        2. Cb Prado
        3. S1 Leme
        4. S2 Xavier
    """,
    "lines copied from a PDF": """
        8100011 2S Ana Falsa Bulhões
        8100022 CB Ivo Falso Prado
        8100033 S1 Rui Falso Leme
        8100044 S2 Téo Falso Xavier
    """,
    "aligned, with blank cells": """
        RELAÇÃO NOMINAL

        Seção    P/G  Guerra   Identidade
        -------  ---  -------  ----------
        Rancho   2S   Bulhões  8100011
                 CB   Prado    8100022
        Garagem  S1   Leme     8100033
                 S2   Xavier   8100044
    """,
    "ranks over groups": """
        Ord;Nome de guerra
        Segundos-Sargentos (1);
        1;Bulhões
        CABOS;
        2;Prado
        ;Soldados 1ª Classe
        3;Leme
        S2;
        4;Xavier
        DESLIGADOS;
        5;Antigo
    """,
    "ranks over repeated headings": """
        2º SARGENTOS
        Matrícula;Guerra
        8100011;Bulhões

        CABOS
        Matrícula;Guerra
        8100022;Prado

        S1
        Guerra;Matrícula
        Leme;8100033
        S2
        Matrícula;Guerra
        8100044;Xavier
    """,
    "corps and trades": """
        Grad/Quadro/Esp;Guerra
        2º Sgt QSS BCT;Bulhões
        Cb QM 10-55;Prado
        S1 (SGS);Leme
        S2-QSD-NE;Xavier
    """,
    "side by side with no gap": """
        Nº;P/G;Guerra;Nº;P/G;Guerra;Nº;P/G;Guerra
        1;2S;Bulhões;3;S1;Leme;4;S2;Xavier
        2;CB;Prado;;;;;;
    """,
    "side by side under their ranks": """
        2º SARGENTOS;;;CABOS;;S1;;S2;
        NIP;Guerra;;NIP;Guerra;NIP;Guerra;NIP;Guerra
        8100011;Bulhões;;8100022;Prado;8100033;Leme;8100044;Xavier
    """,
    "ranks after names": """
        Matrícula;Militar
        8100011;Bulhões (2S)
        8100022;Prado (Cabo)
        8100033;Leme (S1)
        8100044;Xavier (S2)
    """,
    "discharged by a date or a remark": """
        Nº;Nome;Data do desligamento
        2º Sargentos - 1 militar;;
        1;Bulhões;
        Cabos:;;
        2;Prado;31/12/2150
        3;Antigo;01/02/2020
        SOLDADOS S1;;
        4;Leme;
        5;Saído (excluído);
        S2 (01);;
        6;Xavier;
    """,
    "in Spanish": """
        Legajo,Grado,Apellido
        81011,2S,Bulhões
        81022,CB,Prado
        81033,S1,Leme
        81044,S2,Xavier
    """,
    "headings that nobody knows": """
        Qui;Échelon;Appelé;Fiche
        Ana Bulhões Falsa;2S;Bulhões;81011
        Ivo Prado Falso;CB;Prado;81022
        Rui Leme Falso;S1;Leme;81033
        Téo Xavier Falso;S2;Xavier;81044
    """,
    "no headings, and no numbers": """
        2S;Bulhões
        CB;Prado
        S1;Leme
        S2;Xavier
    """,
    "war names in capitals": """
        Grad;Nome
        2S;Ana BULHÕES Falsa
        CB;Ivo PRADO Falso
        S1;Rui LEME Falso
        S2;Téo XAVIER Falso
    """,
    "people who have left": """
        Grad;Guerra;Situação;Obs;Ativo
        2S;Bulhões;Pronta;Transferida do 2º Esquadrão;sim
        CB;Prado;Licença médica;;sim
        CB;Antigo;Licenciado;;
        S1;Leme;Férias;;
        S1;Mudado;;Transferido para Natal;
        S2;Xavier;;;sim
        S2;Saído;;;não
    """,
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_people(layout):
    assert [name.lower() for name in names(LAYOUTS[layout])] == [name.lower() for name in FOUR]


def test_a_sheet_named_for_a_rank_gives_it():
    data = as_xlsx(Cabos=[["NIP", "Nome"], ["81", "Prado"]], S1=[["NIP", "Nome"], ["82", "Leme"]])
    assert names(data) == ["CB Prado", "S1 Leme"]


def test_a_rank_written_once_in_its_column_holds_for_the_rows_below():
    assert names("Grad;Guerra\nCB;Prado\n;Leme\nS1;Reis\n;Luz")[1::2] == ["CB Leme", "S1 Luz"]


def test_a_group_that_names_no_one_rank_is_asked_about():
    data = "Matrícula;Nome\nCABOS;\n8100011;Prado\nSOLDADOS;\n8100022;Leme"
    assert [each.place for each in read(written(data))[0].rank_doubts.values()] == ["Row 5"]
    assert (
        names(data, ranks={"sd": "S2"}) == names(data, default_rank="S2") == ["CB Prado", "S2 Leme"]
    )


def test_a_list_beside_one_with_ranks_is_not_dropped_for_having_none():
    data = "CABOS;;TURMA NOVA;\nNº;Nome;Nº;Nome\n1;Prado;1;Leme"
    assert read(written(data))[0].lacks_ranks
    assert names(data, default_rank="S2") == ["CB Prado", "S2 Leme"]


def test_two_words_after_a_rank_are_a_guessed_war_name():
    added = read(written("Militar\nCb João Pedro\nS1 De Paula"))[1].added
    assert [(each.record.war_name, bool(each.guess)) for each in added] == [
        ("João Pedro", True),
        ("De Paula", False),
    ]


def test_a_class_with_no_ranks_needs_a_default():
    data = "Turma 2027\nNome completo\nIvo Falso Prado\nRui Falso Leme"
    assert read(written(data))[0].lacks_ranks
    assert names(data, default_rank="S2") == ["S2 Prado", "S2 Leme"]


@pytest.mark.parametrize("rank", ["Maj Brig Ar", "Cap Ten QC", "S1 S2", "Cap de Corveta"])
def test_more_words_may_make_another_rank(rank):
    assert read(written(f"Posto;Guerra\n{rank};Prado"))[0].rank_doubts


def test_a_number_is_told_by_its_cells_from_a_count_a_phone_and_a_cpf():
    data = """
        N;Grad;Guerra;Ramal;Doc;Fixo;RE
        1;CB;Prado;4410;12345678901;3333-0001;140.221-7
        2;S1;Leme;4411;12345678902;3333-0002;140.871-X
    """
    assert numbers(data) == ["140.221-7", "140.871-X"]
    assert "column “RE” was taken for “service number”" in read(written(data))[0].notes[0]


def test_of_two_likely_numbers_neither_is_taken_and_both_are_asked_about():
    reading, plan = read(written("Grad;Guerra;RE;RG\nCB;Prado;140221;55500"))
    assert [doubt.place for doubt in reading.column_doubts] == [2, 3]
    assert plan.rows[0]["service_number"] == ""


def test_a_soldiers_own_short_number_is_no_row_count():
    assert numbers("Nr;Grad;Guerra\n301;S2;Prado\n302;S2;Leme") == ["301", "302"]


@pytest.mark.parametrize(
    ("heading", "cells", "order", "basis"),
    [
        ("Seção", ["A", "B", "C"], "Prado Leme Reis", "follows the order of the list"),
        ("Ordem", [3, 1, 2], "Leme Reis Prado", "places that the list states"),
        ("Antiguidade", [2, 3, 1], "Reis Prado Leme", "places that the list states"),
        ("Praça", ["1/3/25", "1/3/25", "1/3/24"], "Reis Prado Leme", "follows the dates"),
    ],
)
def test_seniority_never_follows_the_number_or_a_row_count(heading, cells, order, basis):
    rows = zip(
        [1, 2, 3], [8100099, 8100011, 8100055], ["Prado", "Leme", "Reis"], cells, strict=True
    )
    lines = [f"{count};{number};S2;{name};{cell}" for count, number, name, cell in rows]
    plan = read("\n".join([f"Nº;SARAM;Grad;Guerra;{heading}", *lines]).encode())[1]
    assert [row["war_name"] for row in plan.rows] == order.split()
    assert basis in plan.summary


@pytest.mark.parametrize(
    ("people", "war_names"),
    [
        (["ROE JANE Q", "DE LA PAZ ANA", "POE JR ED NMI"], ["ROE", "DE LA PAZ", "POE"]),
        (["JANE Q ROE", "ED POE JR"], ["ROE", "POE"]),
        (["Roe, Jane Q.", "Poe Jr., Ed"], ["Roe", "Poe"]),
    ],
)
def test_a_guessed_war_name_follows_the_lists_way_with_names(people, war_names):
    data = "Grade\tName\n" + "\n".join(f"SSG/E-6\t{name}" for name in people)
    plan = read(data.encode(), "us_army")[1]
    assert [change.record.war_name for change in plan.added if change.guess] == war_names


def test_namesakes_with_no_number_get_user_names_of_their_own():
    data = "Grad;Nome\nS1;Ivo Prado\nS2;Rui Prado\nS2;Rui Falso Prado"
    logins = [change.record.username for change in read(written(data))[1].added]
    assert logins == ["prado", "rui.prado", "rui.prado.b"]


def test_two_rows_that_nothing_tells_apart_are_refused():
    [fault] = read(written("Grad;Guerra\nS2;Prado\nS2;Prado"))[1].faults
    assert fault.startswith("Row 3, column Guerra (“Prado”): this person is listed twice (Row 2)")
