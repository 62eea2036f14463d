from functools import partial

import pytest

from scheduling.models import Notice, Swap
from scheduling.swaps import services as swaps
from tests.factories import add_person, days_of, june, record_absence
from tests.racing import race


@pytest.fixture
def offer(unit, published, client_of):
    """Soldier00 offers the 19th, with a double tap."""
    giver = unit.soldiers[0]
    for _ in range(2):
        client_of(giver).post(f"/swaps/new/2027-06-19/{giver.pk}/", {"offer": ""})
    return Swap.objects.get()


def test_it_reaches_everyone_who_could_take_or_swap_it_and_nobody_else(unit, offer, client_of):
    giver, busy = unit.soldiers[:2]
    page = client_of(giver).get(f"/swaps/new/2027-06-19/{giver.pk}/")
    able = {partner.person for partner, _returns in page.context["partners"]}
    assert {notice.person for notice in Notice.objects.filter(kind="swap")} == able
    assert {unit.soldiers[3], unit.soldiers[9]} <= able
    address = f"/swaps/{offer.pk}/offer/"
    assert address in client_of(unit.soldiers[3]).get("/swaps/").text
    assert address not in client_of(busy).get("/swaps/").text
    assert client_of(busy).post(address).status_code == 404


def test_the_first_to_accept_goes_to_the_keeper(unit, published, offer, client_of):
    first, late, address = unit.soldiers[3], unit.soldiers[9], f"/swaps/{offer.pk}/offer/"
    assert "Soldier00 offers a duty" in client_of(late).get("/").text
    assert 'value="2027-06-20"' in client_of(first).get(address).text
    assert "Less than 24/48 rest" in client_of(first).post(address, follow=True).text
    client_of(first).post(address, {"return": "2027-06-20"})
    assert "has moved on" in client_of(late).post(address, follow=True).text
    assert "offers a duty" not in client_of(late).get("/").text
    assert days_of(published, first) == [2, 8, 14, 20, 26]
    client_of(unit.sergeant).post(f"/swaps/{offer.pk}/decide/", {"approve": ""})
    assert days_of(published, first) == [2, 8, 14, 19, 26]


@pytest.mark.django_db(transaction=True)
def test_of_those_who_accept_at_once_exactly_one_has_it(unit, offer):
    takers = unit.soldiers[9:12]
    accepting = (
        partial(swaps.take_offer, swap_id=offer.pk, taker=p, returned=None) for p in takers
    )
    assert race(*accepting) == 1
    assert Swap.objects.get(state="accepted").taker in takers
    assert unit.sergeant.notices.filter(kind="swap").count() == 1


def test_it_can_be_withdrawn(unit, offer, client_of):
    client_of(unit.soldiers[0]).post(f"/swaps/{offer.pk}/withdraw/")
    page = client_of(unit.soldiers[9]).get(f"/swaps/{offer.pk}/offer/", follow=True)
    assert "no longer open" in page.text


def test_it_lapses_with_its_duty(unit, offer, place):
    other = add_person("Newcomer", 60)
    record_absence(unit, unit.soldiers[5], june(2), june(2))
    assert Swap.objects.get().state == "offered"
    place(june(19), unit.guard, unit.soldiers[0], f"confirm/?to={other.pk}", reason="")
    assert Swap.objects.get().state == "lapsed"
