"""Soldier03 serves on the 20th, so he has no rest after Soldier00's duty of the 19th."""

import pytest

from scheduling.models import Swap
from scheduling.roster.stored import duties_of
from tests.factories import fresh, june, record_absence

WAIVER = {"reason": "Invented order", "waive": "on"}


@pytest.fixture
def address(unit, published):
    return f"/swaps/new/2027-06-19/{unit.soldiers[0].pk}/"


def test_the_sergeant_enters_it_with_a_reason_and_it_stays_a_favour(
    unit, published, address, client_of
):
    sergeant, tired = client_of(unit.sergeant), unit.soldiers[3]
    button, chosen = f'value="{tired.pk}"', {"with": tired.pk}
    assert button not in sergeant.get(address).text
    assert button in sergeant.get(address, {"waivers": 1}).text
    assert "Soldier03: Less than 24/48 rest" in sergeant.post(address, chosen).text
    assert "required" in sergeant.post(address, chosen | {"reason": "Not ticked"}).text
    assert not Swap.objects.exists()

    sergeant.post(address, chosen | WAIVER)
    [duty] = duties_of(fresh(published).current, person=tired, date=june(19))
    assert (duty.waiver, duty.credited_id) == ("Invented order", unit.soldiers[0].pk)
    assert Swap.objects.get().state == "approved"
    assert not published.runs.rostering().exists()


def test_no_soldier_waives_a_rule_and_nobody_an_absence(unit, address, client_of):
    soldier, tired, absent = client_of(unit.soldiers[0]), unit.soldiers[3], unit.soldiers[9]
    assert f'value="{tired.pk}"' not in soldier.get(address, {"waivers": 1}).text
    soldier.post(address, {"with": tired.pk} | WAIVER)
    record_absence(unit, absent, june(19), june(19))
    page = client_of(unit.sergeant).post(address, {"with": absent.pk} | WAIVER, follow=True)
    assert "Away on Sat 19 Jun" in page.text
    assert not Swap.objects.exists()
