"""Soldier09 stands a feast on 22 June. Soldier00 stands one on the 13th, and one on 1 July."""

from datetime import date

import pytest

from scheduling.models import RedDay, Rules
from tests.factories import days_of, june

JULY = date(2027, 7, 1)
WARNING = "S2 Soldier09: Two feasts in a row: Sun 13 Jun, Tue 22 Jun."


@pytest.fixture(autouse=True)
def _feasts(published):
    Rules.objects.update(colours="purple")
    for day in (june(13), june(22), JULY):
        RedDay.objects.create(date=day, name="Invented feast", is_feast=True)


def test_whoever_approves_a_swap_is_told(unit, client_of):
    giver, taker = unit.soldiers[0], unit.soldiers[9]
    client_of(giver).post(f"/swaps/new/2027-06-13/{giver.pk}/", {"with": taker.pk})
    assert WARNING in client_of(unit.sergeant).get("/swaps/").text
    Rules.objects.update(colours="none")
    assert "feasts" not in client_of(unit.sergeant).get("/swaps/").text


def test_a_swap_that_the_sergeant_enters_goes_through_with_the_warning(unit, published, enter_swap):
    assert WARNING in enter_swap(unit.soldiers[0], june(13), unit.soldiers[9]).text
    assert 13 in days_of(published, unit.soldiers[9])


def test_a_hand_edit_looks_into_the_next_month_and_spares_an_exchange_of_feasts(unit, july, place):
    first, second = unit.soldiers[0], unit.soldiers[9]
    exchange = f"confirm/?day=2027-06-22&post={unit.guard.pk}&to={second.pk}"
    page = place(june(13), unit.guard, first, exchange).text
    assert "S2 Soldier00: Two feasts in a row: Tue 22 Jun, Thu 1 Jul." in page
    assert "Soldier09: Two feasts" not in page
