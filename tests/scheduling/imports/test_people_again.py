"""A personnel list sent to a unit that has people, rosters and qualifications."""

import pytest

from people.models import Person, Qualification
from scheduling.imports.importers import ABSENCES, PEOPLE
from scheduling.models import Membership
from tests.several_rosters import add_roster


def of_rank(code):
    people = Person.objects.filter(rank__code=code).by_seniority()
    return [person.war_name for person in people]


def test_people_with_no_number_are_matched_again_and_can_be_given_one(send):
    for _time in range(2):
        send(PEOPLE, "Grad;Guerra\n1S;Reis\n3S;Reis", store=True)
    assert send(ABSENCES, "Nome;Período\n3º Sgt Reis;1 a 3/6/27").is_ready
    send(PEOPLE, "Matrícula;Grad;Guerra\n8100077;3S;Reis\n;1S;Reis", store=True)
    stored = Person.objects.filter(war_name="Reis").by_seniority()
    assert [(p.stated_number, p.username) for p in stored] == [("", "reis"), ("8100077", "reis.b")]


def test_a_full_name_outlasts_a_promotion_and_a_war_name_alone_is_pointed_out(send):
    [change] = send(PEOPLE, "Grad;Nome\n3S;Ivo Leme Prado").plan.changed
    assert change.lines[0] == "Rank: CB → 3S"
    plan = send(PEOPLE, "Grad;Guerra\n3S;Prado").plan
    assert "though CB Prado · 8100022 has the same name" in plan.notes[-1]


def test_a_row_count_chosen_as_the_number_turns_nobody_into_someone_else(send):
    chosen = {"columns": {(0, 0): "service_number"}}
    send(PEOPLE, "Item;Grad;Nome\n11;3S;Gil Reis\n12;3S;Max Luz", store=True, **chosen)
    [fault] = send(PEOPLE, "Item;Grad;Nome\n11;3S;Gil Reis\n12;3S;Leo Luz", **chosen).faults
    assert fault.startswith("Row 3, column Item (“12”): this is the number of 3S Luz (Max Luz)")


@pytest.mark.parametrize(
    "names", ["Ivo Leme Prado;Ivo", "Yvo Lemme Prado;Prado", "Ivo Leme Prado Reis;Reis", "Prado;"]
)
def test_a_corrected_name_is_the_same_person(send, names):
    preview = send(PEOPLE, f"SARAM;Grad;Nome completo;Guerra\n8100022;CB;{names}")
    assert preview.is_ready
    assert not preview.plan.added


def test_someone_listed_who_stands_no_duty_is_pointed_out(send):
    plan = send(PEOPLE, "ID;Rank;Last name;Dept\n8100022;CB;Prado;N1\n1;1T;Admin;N2").plan
    assert [change.record.section for change in plan.changed] == ["N1", "N2"]
    assert [note for note in plan.notes if "standing no duty: 1T Admin." in note]


def test_a_whole_list_orders_a_rank_and_a_short_one_adds_to_its_end(send):
    def store(*people):
        rows = [f"81009{ord(name[0])};3S;{name}" for name in people]
        return send(PEOPLE, "\n".join(["SARAM;Grad;Guerra", *rows]), store=True).plan

    store("Reis", "Luz", "Melo")
    store("Abreu")
    assert of_rank("3S") == ["Reis", "Luz", "Melo", "Abreu"]
    store("Reis", "Brum", "Luz", "Melo", "Abreu")
    assert of_rank("3S") == ["Reis", "Brum", "Luz", "Melo", "Abreu"]
    assert not store("Reis", "Luz", "Abreu").changes


def test_newcomers_come_after_people_who_were_typed_in(send):
    send(PEOPLE, "SARAM;Grad;Guerra\n8000009;CB;Reis\n8000001;CB;Luz", store=True)
    assert of_rank("CB") == ["Prado", "Reis", "Luz"]


def test_qualifications_come_as_a_list_or_as_ticks(send, four):
    four["Leme"].qualifications.add(Qualification.objects.create(name="Motorista"))
    text = """
        Grad;Guerra;MOTORISTA;Cursos;Fumante
        CB;Prado;x;Armeiro, Socorrista;
        S1;Leme;não;armeiro;x
    """
    [doubt] = send(PEOPLE, text, store=True).reading.column_doubts
    assert "Fumante" in doubt.question
    held = {name: [str(q) for q in four[name].qualifications.all()] for name in ("Prado", "Leme")}
    assert held == {"Prado": ["Armeiro", "Motorista", "Socorrista"], "Leme": ["Armeiro"]}
    assert not send(PEOPLE, text).plan.changes


def test_rosters_come_as_a_list_or_as_ticks(send):
    add_roster("Museu")
    add_roster("Ronda")
    text = """
        Grad;Guerra;Museu;Escalas
        CB;Prado;só vermelha;Ronda
        S1;Leme;não;Canil
        S1;Novo;x;
    """
    preview = send(PEOPLE, text, store=True)
    assert "There is no roster “Canil”, so nobody was put in it." in preview.notes
    assert set(Membership.objects.values_list("person__war_name", "roster__name", "part")) == {
        ("Prado", "Museu", "red"),
        ("Prado", "Ronda", "all"),
        ("Leme", "Museu", "none"),
        ("Novo", "Museu", "all"),
    }
