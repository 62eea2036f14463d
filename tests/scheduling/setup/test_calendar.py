from datetime import date

import pytest

from people.models import AuditEntry
from scheduling.models import DateDemand, RedDay, Rules
from tests import factories
from tests.factories import june
from tests.reading import words_of
from tests.scheduling.setup.pages import agree, losses, send

NEW = "/calendar/demand/new/"


def demands():
    return {row.date.day: row.demand for row in DateDemand.objects.all()}


def test_demand_is_set_for_some_weekdays_of_a_range_once_and_given_back(admin, unit):
    DateDemand.objects.create(post=unit.guard, date=june(7), demand=9)
    span = {"post": unit.guard.pk, "date": june(1), "last_day": june(14)}
    for _twice in range(2):
        send(admin, NEW, **span, weekdays=[0, 4], demand=3)
    assert (demands(), AuditEntry.objects.count()) == ({4: 3, 7: 3, 11: 3, 14: 3}, 1)
    send(admin, NEW, **span, weekdays=[0])
    assert demands() == {4: 3, 11: 3}


@pytest.mark.parametrize(
    ("fields", "fault"),
    [
        ({"last_day": date(2027, 5, 1), "demand": 1}, "last_day"),
        ({"last_day": date(2072, 6, 9), "demand": 1}, "last_day"),
        ({"last_day": june(2), "weekdays": [6], "demand": 1}, "weekdays"),
        ({}, "demand"),
    ],
)
def test_a_wrong_range_names_its_fault(admin, unit, fields, fault):
    page = send(admin, NEW, post=unit.guard.pk, date=june(1), **fields)
    assert (list(page.context["form"].errors), demands()) == ([fault], {})


def test_lower_demand_on_published_days_asks_first(admin, unit, published, wait_until):
    wait_until("2027-06-10 12:00")
    question = send(admin, NEW, post=unit.guard.pk, date=june(9), last_day=june(11), demand=1)
    assert list(losses(question).values()) == [
        ["Fri 11 Jun · Guard · 1 person fewer"],
        ["Wed 9 Jun · Guard"],
    ]
    assert demands() == {}
    agree(admin, question)
    assert demands() == {9: 1, 10: 1, 11: 1}


def test_a_yes_covers_only_what_was_shown(admin, unit, published, wait_until):
    question = send(admin, NEW, post=unit.guard.pk, date=june(9), last_day=june(11), demand=1)
    wait_until("2027-06-10 12:00")
    assert "Before you go on" in agree(admin, question).text
    assert demands() == {}


@pytest.mark.parametrize("how", ["remove", "move"])
def test_a_past_red_day_goes_only_after_naming_the_credit(admin, unit, published, wait_until, how):
    wait_until("2027-07-10 12:00")
    agree(admin, send(admin, "/calendar/red/new/", date=june(7), name="Invented"))
    address = f"/calendar/red/{RedDay.objects.get().pk}/"
    line = published.tally_lines.filter(person=unit.soldiers[0]).values_list("red", flat=True)
    if how == "remove":
        question = admin.post(f"{address}remove/")
    else:
        question = send(admin, address, date=june(8))
    assert "Mon 7 Jun · Guard · S2 Soldier00 · 7000" in question.text
    assert line.get() == 3
    assert [agree(admin, question).status_code for _twice in range(2)] == [302, 302]
    assert line.get() == 2


def test_a_red_day_entered_late_asks_before_it_recolours(admin, unit, published, wait_until):
    wait_until("2027-06-10 12:00")
    assert send(admin, "/calendar/red/new/", date=june(14), name="Ahead").status_code == 302
    line = published.tally_lines.filter(person=unit.soldiers[0]).values_list("black", "red")
    question = send(admin, "/calendar/red/new/", date=june(7), name="Behind")
    assert losses(question) == {
        "These duties change colour in the tally": [
            "Mon 7 Jun · Guard · S2 Soldier00 · 7000",
            "Mon 7 Jun · Guard · S2 Soldier01 · 7001",
        ]
    }
    assert line.get() == (3, 2)
    agree(admin, question)
    assert line.get() == (2, 3)


@pytest.mark.parametrize(
    ("colours", "day", "named"),
    [("purple", 6, {"Sun 6 Jun"}), ("brown", 8, {"Mon 7 Jun", "Tue 8 Jun"})],
)
def test_a_past_feast_asks_about_the_colours_that_are_counted(
    admin, published, wait_until, colours, day, named
):
    Rules.objects.update(colours=colours)
    wait_until("2027-06-10 12:00")
    question = send(admin, "/calendar/red/new/", date=june(day), name="Invented", is_feast=True)
    [duties] = losses(question).values()
    assert {line.split(" · ")[0] for line in duties} == named


def test_a_month_warns_of_its_holidays_until_one_is_ticked(admin, unit):
    november = factories.open_month(unit, date(2027, 11, 1))
    factories.open_month(unit)
    assert "No holiday is ticked" not in words_of(admin.get("/months/2027-06/"))
    warning = "working days: Finados (Tue 2 Nov); Proclamação da República (Mon 15 Nov). Tick"
    assert warning in words_of(admin.get("/months/2027-11/"))
    factories.draft_rotation(unit, november)
    assert warning in words_of(admin.get("/months/2027-11/"))
    admin.post("/calendar/holidays/", {"day": "2027-11-15"})
    factories.draft_rotation(unit, november)
    assert "No holiday is ticked" not in words_of(admin.get("/months/2027-11/"))


def test_calendar_entries_are_added_once_and_removed(admin, unit):
    for address, fields, model in (
        ("/calendar/red/", {"date": "2027-06-08", "name": "Invented"}, RedDay),
        (
            "/calendar/demand/",
            {"date": "2027-06-08", "post": unit.guard.pk, "demand": 5},
            DateDemand,
        ),
    ):
        assert admin.post(f"{address}new/", fields).status_code == 302
        assert "already" in admin.post(f"{address}new/", fields).text
        admin.post(f"{address}{model.objects.get().pk}/remove/")
        assert not model.objects.exists()


@pytest.mark.parametrize("day", ["0027-06-12", "9999-06-12"])
def test_a_mistyped_year_is_named_as_the_fault(admin, unit, day):
    page = admin.post("/calendar/demand/new/", {"post": unit.guard.pk, "date": day, "demand": 1})
    assert "Check the year of this date." in page.text
