"""The old tally and last month's roster, laid out as units lay them out."""

from datetime import date

import pytest
from django.urls import reverse

from scheduling.imports.importers import PEOPLE, duties_of, tallies_of
from scheduling.models import (
    Assignment,
    LastDuty,
    Membership,
    OpeningBalance,
    PriorDuty,
    RedDay,
    Roster,
)
from tests.several_rosters import add_roster

TALLIES = {
    "months and a total": """
        ;Acumulado;;Março;;Abril;
        Nome;Pretas;Vermelhas;Pretas;Vermelhas;Pretas;Vermelhas
        Prado;7;2;3;2;4;0
    """,
    "months with no total": """
        Name,Black Jan,Red Jan,Black Feb,Red Feb,Total
        Prado,3,2,4,,9
    """,
    "initials": """
        Nome;1º semestre;;2º semestre;
        ;P;V;P;V
        Prado;3;1;4;1
    """,
    "colours over months": """
        Nº;Militar;Escala preta;;;Escala vermelha;;
        ;;jan;fev;total;jan;fev;total
        1;Cb Prado;3;4;7;2;0;2
    """,
}
DUTIES = ["De Souza 2027-04-30", "Leme 2027-04-29", "Prado 2027-04-28", "Prado 2027-04-30"]
ROSTERS = {
    "a list with each date once": """
        Dia;Semana;Função;Posto;Nome de guerra
        28/04/2027;qua;Sentinela;CB;Prado
        29/04/2027;qui;Sentinela;S1;Leme
        30/04/2027;sex;Sentinela;CB;Prado
        ;;Plantão;S2;De Souza
    """,
    "posts across": """
        Escala de abril de 2027
        Dia;Cabo da guarda;Sentinelas
        28;Cb Prado;-
        29;;Leme
        30;;Cb Prado Sd De Souza
    """,
    "posts across, each with rank and name": """
        ;Portão;;Paiol;
        Data;Grad;Nome;Grad;Nome
        28/04/2027;CB;Prado;;
        29/04/2027;;;S1;Leme
        30/04/2027;CB;Prado;S2;De Souza
    """,
    "posts down": """
        Serviço;qua 28/04;qui 29/04;sex 30/04
        Portão;Prado;Leme;Prado / De Souza
    """,
    "people down": """
        April 2027
        Rank,Name,27,28,29,30,Total
        CB,Prado,,X,folga,G,2
        S1,Leme,F,,X,,1
        S2,De Souza,,,,X,1
    """,
    "each person's days": """
        Serviços de 04/2027
        Nome;Dias de serviço
        Prado;28 e 30
        Leme;29
        De Souza;30
    """,
}


@pytest.mark.parametrize("layout", TALLIES)
def test_each_layout_gives_the_same_tally(rows_of, layout):
    assert rows_of(tallies_of(Roster.main()), TALLIES[layout], "black", "red") == ["7 2"]


@pytest.mark.parametrize("headings", ["Preta;Vermelha;Azul", "Vermelha;Preta;Preta"])
def test_counts_of_an_unknown_kind_are_asked_about(send, headings):
    preview = send(tallies_of(Roster.main()), f"Nome;{headings}\nPrado;7;5;9")
    assert not preview.is_ready
    assert preview.reading.column_doubts[-1].place == 3


@pytest.mark.parametrize(
    ("headings", "black"),
    [("Preta;Marrom;Roxa", 12), ("Black days: done;Brown days: done;Purple days: done", 7)],
)
def test_further_colours_are_stored_within_black_and_red(send, headings, black):
    preview = send(tallies_of(Roster.main()), f"Nome;{headings}\nPrado;7;5;4", store=True)
    assert [preview.plan.rows[0][colour] for colour in ("brown", "purple")] == [5, 4]
    assert any("are added to" in note for note in preview.notes) == (black == 12)
    assert OpeningBalance.objects.values_list("black", "brown", "purple").get() == (black, 5, 4)


@pytest.mark.parametrize("layout", ROSTERS)
def test_each_layout_gives_the_same_duties(rows_of, layout):
    assert rows_of(duties_of(Roster.main()), ROSTERS[layout], "war_name", "date") == DUTIES


def test_a_roster_gives_rest_the_queue_and_the_tally_and_counts_nothing_twice(send, four):
    RedDay.objects.create(date=date(2027, 4, 21), name="Tiradentes")
    OpeningBalance.objects.create(roster=Roster.main(), person=four["Leme"], black=9)
    text = """
        Data;Guarda;Sobreaviso
        14/04/2027;Prado;Leme
        21/04/2027;Prado;
        26/04/2027;Leme;
        28/04/2027;Prado;
    """
    preview = send(duties_of(Roster.main()), text, store=True)
    assert preview.plan.summary == "5 duties of 2 people, from 14 Apr 2027 to 28 Apr 2027."
    counts = OpeningBalance.objects.values_list("person__war_name", "black", "red", "on_call")
    assert set(counts) == {("Prado", 2, 1, 0), ("Leme", 9, 0, 1)}
    last = LastDuty.objects.values_list("person__war_name", "colour", "date__day")
    assert set(last) == {("Prado", "black", 28), ("Prado", "red", 21), ("Leme", "black", 26)}
    assert sorted(PriorDuty.objects.values_list("date__day", flat=True)) == [14, 21, 26, 28]
    assert not send(duties_of(Roster.main()), text).plan.changes


def test_a_post_of_another_roster_counts_there(send):
    post = add_roster("Museu")
    send(duties_of(Roster.main()), f"Data;{post.name};Outro\n14/04/2027;Prado;Leme", store=True)
    counted = OpeningBalance.objects.values_list("person__war_name", "roster")
    assert set(counted) == {("Prado", post.roster_id), ("Leme", Roster.main().pk)}


def counted_in():
    return set(OpeningBalance.objects.values_list("person__war_name", "roster__name"))


def test_an_abbreviated_post_counts_in_its_roster(send):
    for name in ("Superior de dia", "Sargento de dia", "Adjunto ao oficial"):
        add_roster(name)
    text = "DIA;SUP DIA;SGT DIA;ADJ\n14/04/2027;Bulhões;Prado;Leme"
    preview = send(duties_of(Roster.main()), text, store=True)
    assert "“SGT DIA” was taken for the post Sargento de dia." in preview.notes
    assert counted_in() == {
        ("Bulhões", "Superior de dia"),
        ("Prado", "Sargento de dia"),
        ("Leme", "Adjunto ao oficial"),
    }


def test_a_duty_at_an_unknown_post_counts_only_in_a_roster_that_its_person_is_in(send, four):
    add_roster("Museu")
    Membership.objects.create(roster=Roster.main(), person=four["Prado"], part="none")
    text = "Data;Outro\n14/04/2027;Prado\n15/04/2027;Leme"
    preview = send(duties_of(Roster.main()), text, store=True)
    assert "CB Prado is not in Main guard, so their duties count in Museu." in preview.notes
    assert counted_in() == {("Prado", "Museu"), ("Leme", "Main guard")}
    add_roster("Ronda")
    [fault] = send(duties_of(Roster.main()), text).faults
    assert fault.startswith("Row 2: CB Prado is not in Main guard, but in Museu, Ronda.")


def test_a_holiday_that_is_no_red_day_yet_is_pointed_out(send):
    def notes():
        return send(duties_of(Roster.main()), "Data;Nome\n21/04/2027;Prado").plan.notes

    assert "count as black days: 21 Apr 2027" in notes()[0]
    RedDay.objects.create(date=date(2027, 4, 21), name="Tiradentes")
    assert notes() == []


def test_a_column_of_stand_ins_is_asked_about(send):
    preview = send(duties_of(Roster.main()), "Data;Escalado;Substituto\n14/04/2027;Prado;Leme")
    assert [doubt.place for doubt in preview.reading.column_doubts] == [2]


def test_a_grids_run_of_days_shows_their_order_whoever_served_first(rows_of):
    text = "Name,01/02/2027,02/02/2027,03/02/2027,04/02/2027\nPrado,X,,,X\nLeme,,X,off,"
    days = rows_of(duties_of(Roster.main()), text, "date")
    assert days == ["2027-02-01", "2027-02-02", "2027-02-04"]


def test_figures_in_a_grid_are_asked_about(send):
    preview = send(duties_of(Roster.main()), "Abril 2027\nNome;1;2;3\nPrado;7;X;1")
    assert [record.cells["mark"].text for record in preview.reading.mark_doubts] == ["7"]


@pytest.mark.parametrize(("language", "extension"), [("en", "csv"), ("pt-br", "xlsx")])
def test_escala_reads_its_own_exports_back(
    unit, published, send, rows_of, client_of, language, extension
):
    def export(name):
        span = {"first_day": "2027-06-01", "last_day": "2027-06-30"}
        address, headers = reverse(f"{name}_{extension}"), {"Accept-Language": language}
        return client_of(unit.sergeant).get(address, span, headers=headers).content

    duties = Assignment.objects.published()
    expected = [f"{each.person.service_number} {each.date} {each.post.kind}" for each in duties]
    grid, importer = export("grid"), duties_of(Roster.main())
    assert rows_of(importer, grid, "service_number", "date", "kind") == sorted(expected)
    assert not send(importer, grid).plan.changes

    rows = send(tallies_of(Roster.main()), export("tally"), store=True).plan.rows
    assert sum(row["black"] + row["red"] + row["on_call"] for row in rows) == len(expected)
    plan = send(PEOPLE, export("tally")).plan
    assert (len(plan.unchanged), plan.changes) == (len(rows), [])
