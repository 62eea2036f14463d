import pytest

from people.models import Person
from scheduling.models import RedDay
from scheduling.papers.printouts import bulletin_of
from tests.factories import june, record_absence


@pytest.mark.parametrize(
    ("issued", "covered"), [(1, [2]), (4, [5, 6, 7]), (9, [10, 11]), (18, [19, 20, 21, 22])]
)
def test_a_bulletin_runs_to_the_next_working_day(unit, issued, covered):
    for holiday in (10, 21):
        RedDay.objects.create(date=june(holiday), name="Holiday")
    assert [day.date.day for day in bulletin_of(june(issued)).days] == covered


def test_the_text_names_who_serves_with_one_line_each(unit, fetch, give_away):
    Person.objects.filter(pk=unit.soldiers[1].pk).update(war_name="A\n</textarea>")
    give_away()
    page = fetch("paperwork", day=june(6))
    assert page.context["bulletin"].splitlines()[:-1] == [
        "Invented unit",
        "Daily bulletin of June 6, 2027",
        "",
        "MONDAY, JUNE 7, 2027",
        "Guard · 09:00",
        "• S2 A </textarea> · 7001",
        "• S2 Soldier11 · 7011 (in place of S2 Soldier00)",
        "Reserve · 09:00",
        "• S2 Soldier02 · 7002",
        "",
    ]
    assert page.text.count("</textarea>") == 1


def test_the_pdf_covers_the_weekend(fetch, pages_of, give_away):
    give_away()
    (page,) = pages_of(fetch("bulletin_pdf", june(4)))
    assert "Saturday, June 5, 2027 (R) Guard · 09:00 S2 Soldier12 7012 Invented Soldier12" in page
    assert "S2 Soldier11 (in place of S2 Soldier00)" in page
    assert "June 8" not in page


def test_the_sergeant_is_warned_of_an_absent_name_and_the_paper_gives_no_reason(
    unit, published, fetch, pages_of
):
    assert "Before you issue it" not in fetch("paperwork", day=june(6)).text
    record_absence(unit, unit.soldiers[0], june(7), june(7), note="Broken ankle")
    assert "Before you issue it" in fetch("paperwork", day=june(6)).text
    (page,) = pages_of(fetch("bulletin_pdf", june(6)))
    assert "ankle" not in page
    assert "Medical" not in page


def test_a_bad_day_is_explained(published, fetch):
    assert "Enter a valid date" in fetch("paperwork", day="soon", month="x").text
