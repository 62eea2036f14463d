import re
from datetime import date

import pytest

from preferences.models import Wish
from tests import factories
from tests.factories import june, record_absence

WISHES = "/months/2027-06/wishes/"


def test_a_tap_is_saved_and_confirmed_without_javascript(unit, collecting, client_of):
    client = client_of(unit.soldiers[0])
    page = client.post(WISHES, {"mode": "unwanted", "day": "2027-06-12/"}, follow=True).text
    assert "Saved: Sat 12 Jun, avoided." in page
    assert "1 of 6 avoided" in page
    assert 'value="unwanted" checked' in page
    client.post(WISHES, {"mode": "unwanted", "day": "2027-06-12/unwanted"})
    assert not Wish.objects.exists()


@pytest.mark.parametrize(
    "fields", [{}, {"mode": "maybe", "day": "2027-06-01"}, {"mode": "wanted", "day": "x"}]
)
def test_a_malformed_tap_is_refused(unit, collecting, client_of, fields):
    assert client_of(unit.soldiers[0]).post(WISHES, fields).status_code == 400


def test_days_that_cannot_be_granted_say_why(unit, published, client_of):
    soldier = unit.soldiers[15]  # Serves on 30 June.
    factories.open_month(unit, date(2027, 7, 1))
    record_absence(unit, soldier, date(2027, 7, 20), date(2027, 7, 21))
    assert dict(client_of(soldier).get("/months/2027-07/wishes/").context["reasons"]) == {
        "Less than 24/48 rest: Wed 30 Jun, Thu 1 Jul.": [1],
        "Less than 24/48 rest: Wed 30 Jun, Fri 2 Jul.": [2],
        "You are away.": [20, 21],
    }


def test_a_contested_day_is_shaded_but_names_nobody(unit, collecting, client_of):
    for soldier in unit.soldiers[1:5]:
        collecting.window.wishes.create(person=soldier, date=june(9), kind="wanted")
    page = client_of(unit.soldiers[0]).get(WISHES).text
    assert re.findall(r'class="day contested-2[^"]*" id="day-(\S+)"', page) == ["2027-06-09"]
    assert "Soldier01" not in page
