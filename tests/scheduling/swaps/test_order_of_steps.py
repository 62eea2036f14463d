import pytest

from scheduling.models import Swap
from scheduling.roster.comparisons import change_made_by
from tests.factories import fresh, june, record_absence, run_jobs


@pytest.fixture
def give_away(unit, published, client_of):
    """Someone proposes that Soldier09 take Soldier00's duty on the 13th."""

    def propose(actor):
        address = f"/swaps/new/2027-06-13/{unit.soldiers[0].pk}/"
        return client_of(actor).post(address, {"with": unit.soldiers[9].pk}, follow=True)

    return propose


def test_a_swap_proposes_the_waiting_repair_again(unit, published, give_away):
    absent = unit.soldiers[3]
    record_absence(unit, absent, june(26), june(26))
    run_jobs()
    give_away(unit.sergeant)
    run_jobs()
    month = fresh(published)
    assert month.current.number == 2
    assert month.draft.parent == month.current
    assert [duty.person_id for duty in change_made_by(month.draft).removed] == [absent.pk]


def test_asking_a_colleague_twice_is_refused_in_words(unit, give_away):
    give_away(unit.soldiers[0])
    assert "already asked this colleague" in give_away(unit.soldiers[0]).text
    assert Swap.objects.count() == 1


def test_an_approved_swap_cannot_be_withdrawn(unit, give_away, client_of):
    give_away(unit.sergeant)
    address = f"/swaps/{Swap.objects.get().pk}/withdraw/"
    assert "has moved on" in client_of(unit.soldiers[0]).post(address, follow=True).text
    assert Swap.objects.get().state == Swap.State.APPROVED


def test_accepting_does_not_revive_a_withdrawn_request(unit, give_away, client_of):
    give_away(unit.soldiers[0])
    swap = f"/swaps/{Swap.objects.get().pk}/"
    client_of(unit.soldiers[0]).post(f"{swap}withdraw/")
    page = client_of(unit.soldiers[9]).post(f"{swap}answer/", {"accept": ""}, follow=True)
    assert "has moved on" in page.text
    assert Swap.objects.get().state == Swap.State.WITHDRAWN
