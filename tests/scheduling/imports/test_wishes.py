"""Wishes from invented forms."""

import pytest

from preferences.models import Window, Wish
from scheduling.imports.importers import wishes_for
from scheduling.models import Keeper, Membership
from tests.factories import june, open_month
from tests.scheduling.imports.test_imports import Wizard
from tests.several_rosters import add_roster, month_of

FORMS = {
    "questions, answered twice": """
        Carimbo de data/hora;Qual o seu nome de guerra?;Em quais dias você PREFERE tirar serviço?;\
Em quais dias você prefere NÃO tirar serviço?;Motivo
        13/05/2027 21:10:00;Cb Prado;2 e 9;12 a 13;casamento dia 12
        13/05/2027 08:30:00;prado;20;nenhum;
    """,
    "in English, with a count and two times": """
        ID,Start time,Completion time,Name,Days I want,Days I can't do
        1,5/13/27 9:00 PM,5/13/27 9:01 PM,Ivo Prado,Jun 2;Jun 9;,"6/12, 6/13"
        2,5/13/27 9:00 AM,5/13/27 10:01 AM,Ivo Prado,Jun 20;,none
    """,
    "a grid of choices": """
        Nome;Junho [02/06];Junho [09/06];Junho [10/06];Junho [12/06];Junho [13/06]
        Prado;Quero;Quero;Tanto faz;Não quero;Não posso
    """,
    "a column for each choice": """
        SARAM;Preferência 1;Preferência 2;Evitar
        8100022;02/06/2027 (qua);09/06/2027 (qua);sáb 12/06, dom 13/06
    """,
}


def wishes_of(person):
    return dict(Wish.objects.filter(person=person).values_list("date__day", "kind"))


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_same_wishes(collecting, send, four, form):
    send(wishes_for(None), FORMS[form], store=True)
    assert wishes_of(four["Prado"]) == {2: "wanted", 9: "wanted", 12: "unwanted", 13: "unwanted"}


def test_the_months_limits_apply_and_the_preview_names_what_went_over(collecting, send, four):
    Window.objects.update(max_wanted=2, max_unwanted=1, wanted_gap=5)
    Wish.objects.create(window=collecting.window, person=four["Leme"], date=june(30), kind="wanted")
    text = "Nome;Quero;Não quero\nLeme;20, 22, 5, 1, 10;05/06, 06/06, 01/07"
    preview = send(wishes_for(None), text, store=True)
    assert wishes_of(four["Leme"]) == {20: "wanted", 1: "wanted", 5: "unwanted"}
    assert [note.partition("not kept ")[2] for note in preview.plan.notes] == [
        "(over the limit of 1). Avoided days: Sun 6 Jun",
        "(not in this month). Avoided days: Thu 1 Jul",
        "(under 5 days from another wanted day). Wanted days: Tue 22 Jun",
        "(both wanted and avoided). Wanted days: Sat 5 Jun",
        "(over the limit of 2). Wanted days: Thu 10 Jun",
    ]


def test_with_no_open_month_a_form_is_read_but_not_stored(send):
    preview = send(wishes_for(None), FORMS["a column for each choice"])
    assert preview.plan.rows[0]["wanted"] == [june(2), june(9)]
    assert not preview.is_ready


def test_a_keeper_enters_only_the_wishes_of_their_members(unit, four, client_of):
    post = add_roster("Museu")
    Membership.objects.create(roster=post.roster, person=four["Leme"], part="none")
    Keeper.objects.create(person=unit.sergeant).rosters.add(post.roster)
    open_month(unit)
    wizard = Wizard(client_of(unit.sergeant))
    wizard.send([["Nome", "Quero"], ["Prado", "2"], ["Leme", "3"]], "import_wishes", month_of(post))
    assert "Row 3 is left out" in wizard.text
    wizard.confirm()
    assert (wishes_of(four["Prado"]), wishes_of(four["Leme"])) == ({2: "wanted"}, {})
