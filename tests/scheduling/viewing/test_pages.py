import re
from datetime import date

import pytest

from people.models import Person
from scheduling.models import Month
from scheduling.publishing.planning import month_problem
from scheduling.roster.stored import duties_of
from scheduling.solver.problem import Assignment
from scheduling.solver.stats import measure
from tests import factories
from tests.factories import june
from tests.several_rosters import publish_by_hand


def test_statistics_agree_with_the_solvers_own_measure(unit, collecting, client_of):
    for place, soldier in enumerate(unit.soldiers):
        collecting.window.wishes.create(person=soldier, date=june(1 + place % 2), kind="wanted")
        collecting.window.wishes.create(person=soldier, date=june(5), kind="unwanted")
    problem = month_problem(collecting)
    month = factories.publish_rotation(unit, collecting)
    roster = [
        Assignment(person=str(d.person_id), date=d.date, post=str(d.post_id))
        for d in duties_of(month.current)
    ]
    figures = client_of(unit.sergeant).get("/months/2027-06/statistics/").context["figures"]
    assert figures.unit == measure(problem, roster)
    assert (figures.unit.wanted_missed, figures.unit.unwanted_given) == (14, 3)
    assert [group.size for group in figures.by_seniority()] == [5, 4, 5, 4]
    loads = [(row.duties, row.on_call, row.weekend_days) for row in figures.rows]
    assert (loads[0], loads[2], loads[9]) == ((5, 0, 2), (0, 5, 2), (5, 0, 0))


def test_nobody_is_granted_all_of_no_wishes(unit, published, client_of):
    client, address = client_of(unit.sergeant), "/months/2027-06/statistics/"
    assert not re.search(r">100(\.0)?%", client.get(address).text)
    published.window.wishes.create(person=unit.soldiers[0], date=june(1), kind="wanted")
    # The unit, the rank and the most senior quarter.
    assert len(re.findall(r">100(\.0)?%", client.get(address).text)) == 3


def test_a_soldier_sees_their_own_wishes_judged_and_nobody_elses(unit, published, client_of):
    soldier = unit.soldiers[0]
    for day, kind in ((1, "wanted"), (7, "unwanted")):
        published.window.wishes.create(person=soldier, date=june(day), kind=kind)
    verdicts = client_of(soldier).get("/months/2027-06/roster/").context["verdicts"]
    assert [verdict.granted for verdict in verdicts] == [True, False]
    page = client_of(unit.soldiers[1]).get("/months/2027-06/statistics/").text
    assert "Soldier00" not in page
    assert "By rank" not in page


def test_names_stay_text_in_the_grid_and_in_pickers(unit, published, client_of):
    Person.objects.filter(pk=unit.soldiers[0].pk).update(war_name="<b>=1+1")
    unit.guard.name = '"><i>Guard'
    unit.guard.save()
    factories.open_month(unit, date(2027, 7, 1))
    for person, address, escaped in (
        (unit.sergeant, "/months/2027-06/grid/", "&lt;i&gt;Guard"),
        (unit.admin, "/absences/new/", "&lt;b&gt;=1+1"),
        (unit.admin, "/months/2027-07/settings/demand/", "&lt;i&gt;Guard"),
    ):
        page = client_of(person).get(address).text
        assert escaped in page
        assert "<b>" not in page
        assert "<i>" not in page


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/days/1950-01-01/", 200),
        ("/days/2199-12-31/", 200),
        ("/days/9999-12-31/", 404),
        ("/days/2027-02-30/", 404),
        (f"/swaps/new/2027-06-13/{10**20}/", 404),
    ],
)
def test_odd_addresses_are_no_fault(unit, published, client_of, address, status):
    assert client_of(unit.sergeant).get(address).status_code == status


def test_a_month_with_no_roster_leads_staff_on(unit, collecting, client_of):
    address = "/months/2027-06/roster/"
    assert "You get a notice" in client_of(unit.soldiers[0]).get(address).text
    assert "See where the month stands" in client_of(unit.sergeant).get(address).text
    factories.draft_rotation(unit, collecting)
    assert "Review the draft" in client_of(unit.sergeant).get(address).text
    assert "draft" not in client_of(unit.soldiers[0]).get(address).text


def test_separate_wishes_are_met_only_by_their_own_kind_of_post(unit, client_of):
    month, soldier = factories.open_month(unit, separate_on_call=True), unit.soldiers[2]
    for for_on_call in (False, True):
        month.window.wishes.create(
            person=soldier, date=june(1), kind="wanted", for_on_call=for_on_call
        )
    factories.publish_rotation(unit, month)  # Puts this soldier on call on the 1st.
    verdicts = client_of(soldier).get("/months/2027-06/roster/").context["verdicts"]
    assert [verdict.granted for verdict in verdicts] == [False, True]


def test_a_day_before_the_roster_starts_is_not_said_to_have_no_duty(unit, collecting, client_of):
    Month.objects.update(starts_on=june(20))
    publish_by_hand(unit, factories.fresh(collecting), [(20, unit.guard, unit.soldiers[0])])
    sergeant = client_of(unit.sergeant)
    assert "No roster is published for this day." in sergeant.get("/days/2027-06-19/").text
    assert "Soldier00" in sergeant.get("/days/2027-06-20/").text
    assert "No roster is published" in sergeant.get("/print/?day=2027-06-18").context["bulletin"]


def test_the_empty_places_of_one_post_and_day_take_one_row(unit, published, client_of):
    unit.guard.dates.create(date=june(8), demand=9)
    page = client_of(unit.sergeant).get("/months/2027-06/").text
    assert "7 empty places" in page
    assert page.count(f"/days/2027-06-08/{unit.guard.pk}/0/cover/") == 1
