from datetime import time

import pytest

from scheduling.models import ImposedDuty
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from tests import factories
from tests.factories import june
from tests.reading import words_of
from tests.several_rosters import add_roster, month_of, publish_by_hand


@pytest.mark.parametrize(
    ("soldier", "moment", "said"),
    [
        (17, "2027-07-01 02:00", "On call now, until 09:00 Who"),
        (17, "2027-07-01 09:00", "None ahead"),
        (2, "2027-06-02 02:00", "On call now, until 09:00 Your next duty: Mon 7 Jun"),
        (0, "2027-06-01 08:59", "Tuesday, June 1 Guard · 09:00 to 09:00 the next day · Today"),
        (0, "2027-06-01 09:00", "On duty now, until 09:00 tomorrow"),
    ],
)
def test_home_tells_the_duty_under_way_or_else_the_next(
    unit, published, travel, client_of, soldier, moment, said
):
    travel(moment)
    assert said in words_of(client_of(unit.soldiers[soldier]).get("/"))


def test_the_next_duty_is_the_first_of_any_roster_or_from_above(unit, travel, client_of):
    soldier, watch = unit.soldiers[0], add_roster("Watch", starts_at=time(8), hours=4)
    publish_by_hand(unit, factories.open_month(unit), [(20, unit.guard, soldier)])
    publish_by_hand(unit, month_of(watch), [(3, watch, soldier)])
    ImposedDuty.objects.create(person=soldier, name="Parade", date=june(9), hours=3)
    assert "June 3 Watch · 08:00 to 12:00" in words_of(client_of(soldier).get("/"))
    travel("2027-06-03 12:00")
    page = client_of(soldier).get("/")
    assert "June 9 Parade · 09:00 to 12:00" in words_of(page)
    assert page.text.count("/swaps/new/") == 1


def test_old_news_leaves_home_and_stays_among_the_notices(unit, published, travel, client_of):
    assert "is out" in client_of(unit.soldiers[0]).get("/").text
    travel("2027-06-10 12:00")
    client = client_of(unit.soldiers[0])
    assert "is out" not in client.get("/").text
    assert "is out" in client.get("/notices/").text


def test_a_request_that_was_withdrawn_leaves_home(unit, published, client_of):
    giver, taker = unit.soldiers[0], unit.soldiers[9]
    [duty] = duties_of(published.current, person=giver, date=june(13))
    swap = swaps.ask(month=published, duty=duty, taker=taker, returned=None)
    assert "1 swap awaits your answer" in client_of(taker).get("/").text
    client_of(giver).post(f"/swaps/{swap.pk}/withdraw/")
    page = client_of(taker).get("/").text
    assert "asks you" not in page
    assert "your answer" not in page
