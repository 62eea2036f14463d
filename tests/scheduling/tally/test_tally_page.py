import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from people.models import Person
from scheduling.absences import services as availability
from scheduling.tally.tags import signed
from tests.factories import june, record_absence


def test_a_soldier_sees_everyones_totals_for_a_chosen_range(unit, published, client_of):
    page = client_of(unit.soldiers[2]).get(
        reverse("tally"), {"first_day": june(7), "last_day": june(13)}
    )
    rows = dict(page.context["rows"])
    assert list(rows) == unit.soldiers
    assert rows[unit.soldiers[0]].served == (1, 1, 0)
    assert page.context["own"].served == (0, 0, 2)


def test_a_search_keeps_ones_own_tally_in_view(unit, published, client_of):
    page = client_of(unit.soldiers[2]).get(reverse("tally"), {"q": "soldier05"})
    assert [person for person, _ in page.context["rows"]] == [unit.soldiers[5]]
    assert page.context["own"].served == (0, 0, 5)


def test_someone_who_left_is_listed_only_for_dates_when_they_served(
    unit, published, client_of, travel
):
    travel("2027-07-02 12:00")
    availability.set_active(person=unit.soldiers[0], active=False, actor=unit.admin)
    client = client_of(unit.sergeant)
    assert "Soldier00" not in client.get(reverse("tally")).text
    assert "Soldier00" in client.get(reverse("tally"), {"first_day": june(1)}).text
    assert "Soldier00" not in client.get(reverse("tally"), {"first_day": "2027-07-01"}).text


def test_the_reason_for_an_absence_is_not_shown(unit, published, client_of):
    record_absence(unit, unit.soldiers[0], june(2), june(5), note="Broken ankle")
    text = client_of(unit.soldiers[1]).get(reverse("tally")).text
    assert "Soldier00" in text
    assert "Medical" not in text
    assert "ankle" not in text


@pytest.mark.parametrize("page", ["tally", "tally_xlsx"])
@pytest.mark.parametrize(
    ("dates", "error"),
    [
        ({"first_day": "2027-06-09", "last_day": "2027-06-02"}, "cannot come before"),
        ({"first_day": "2027-02-30"}, "valid date"),
    ],
)
def test_bad_dates_are_explained(unit, client_of, page, dates, error):
    response = client_of(unit.sergeant).get(reverse(page), dates)
    assert response.status_code == 400
    assert error in response.text


def test_more_people_take_no_more_queries(unit, published, client_of):
    client = client_of(unit.soldiers[0])

    def queries():
        with CaptureQueriesContext(connection) as asked:
            client.get(reverse("tally"), {"last_day": june(20)})
            client.get(reverse("paperwork"), {"day": june(4)})
        return len(asked)

    queries()
    few = queries()
    rank = unit.soldiers[0].rank
    Person.objects.bulk_create(Person(service_number=f"x{n}", rank=rank) for n in range(60))
    assert queries() == few


def test_a_lead_too_small_to_show_has_no_sign():
    assert [signed(lead) for lead in (0.44, -1, -0.04)] == ["+0.4", "−1.0", "0.0"]
