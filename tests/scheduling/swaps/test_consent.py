"""A sergeant who stands duty is a soldier like any other in his own swaps."""

import pytest

from people.models import Person
from scheduling.models import Keeper, Swap
from scheduling.roster.consent import swaps_to_approve
from tests.factories import days_of, fresh
from tests.several_rosters import add_roster


@pytest.fixture
def keeper(unit, published):
    """He holds Saturday the 19th."""
    Person.objects.filter(pk=unit.soldiers[0].pk).update(is_sergeant=True)
    return Person.objects.get(pk=unit.soldiers[0].pk)


@pytest.fixture
def accepted(unit, published, keeper, client_of):
    """He entered it from the colleague's side, and the colleague said yes."""
    colleague = unit.soldiers[3]
    client = client_of(keeper)
    client.post(f"/swaps/new/2027-06-20/{colleague.pk}/", {"with": f"{keeper.pk}/2027-06-19"})
    swap = Swap.objects.get()
    assert (swap.state, fresh(published).current.number) == ("asked", 1)
    assert client.post(f"/swaps/{swap.pk}/answer/", {"accept": ""}).status_code == 404
    assert "Soldier00 asks you for a swap" in client_of(colleague).get("/").text
    client_of(colleague).post(f"/swaps/{swap.pk}/answer/", {"accept": ""})
    return swap


def approve(client, swap):
    return client.post(f"/swaps/{swap.pk}/decide/", {"approve": ""}, follow=True).text


def test_another_keeper_approves_his_swap(unit, published, keeper, accepted, client_of):
    assert (list(swaps_to_approve(keeper)), swaps_to_approve(unit.sergeant).get()) == ([], accepted)
    assert "another sergeant must approve" in approve(client_of(keeper), accepted)
    assert 19 in days_of(published, keeper)
    approve(client_of(unit.sergeant), accepted)
    assert 19 not in days_of(published, keeper)
    for way_back in ("2/undo/", "1/restore/"):
        page = client_of(keeper).get(f"/months/2027-06/history/{way_back}")
        assert "This duty is your own" in page.text


def test_the_only_keeper_of_the_roster_approves_it_himself(
    unit, published, keeper, accepted, client_of
):
    Keeper.objects.create(person=unit.sergeant).rosters.add(add_roster("Night").roster)
    assert swaps_to_approve(keeper).get() == accepted
    assert "/decide/" not in client_of(unit.sergeant).get("/swaps/").text
    approve(client_of(keeper), accepted)
    assert 19 not in days_of(published, keeper)


def test_a_hand_edit_is_no_way_round_it(unit, published, keeper, client_of):
    address = f"/days/2027-06-19/{unit.guard.pk}/{keeper.pk}/confirm/?to={unit.soldiers[9].pk}"
    page = client_of(keeper).post(address, {"base": published.current_id})
    assert "This duty is your own" in page.text
    assert 19 in days_of(published, keeper)
