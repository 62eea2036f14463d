from functools import partial

import pytest
from django.core.exceptions import ValidationError

from scheduling.absences import services as availability
from scheduling.models import Swap
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from scheduling.worker import housekeeping
from tests import factories
from tests.factories import days_of, fresh, june
from tests.racing import race


@pytest.fixture
def ask(unit, published, slot_of):
    def request(giver, day, taker, return_day=None):
        giver, taker = unit.soldiers[giver], unit.soldiers[taker]
        returned = slot_of(published, taker, return_day).duty if return_day else None
        return swaps.ask(
            month=published,
            duty=slot_of(published, giver, day).duty,
            taker=taker,
            returned=returned,
        )

    return request


def state_of(swap):
    return Swap.objects.get(pk=swap.pk).state


def test_neighbouring_days_can_be_swapped_as_judged_after_the_swap(unit, published, client_of):
    giver, taker = unit.soldiers[0], unit.soldiers[3]
    address = f"/swaps/new/2027-06-19/{giver.pk}/"
    offered = {
        partner.person: partner for partner, _ in client_of(giver).get(address).context["partners"]
    }
    assert [duty.date.day for duty in offered[taker].in_return] == [20]
    assert not offered[taker].can_take_it
    assert offered[unit.soldiers[9]].can_take_it
    assert unit.soldiers[1] not in offered

    client_of(giver).post(address, {"with": f"{taker.pk}/2027-06-20"})
    swap = Swap.objects.get()
    assert "asks you for a swap" in client_of(taker).get("/").text
    client_of(taker).post(f"/swaps/{swap.pk}/answer/", {"accept": ""})
    assert days_of(published, giver) == [1, 7, 13, 19, 25]
    client_of(unit.sergeant).post(f"/swaps/{swap.pk}/decide/", {"approve": ""})
    assert days_of(published, giver) == [1, 7, 13, 20, 25]


def test_the_first_page_of_partners_holds_those_most_likely_to_be_able(
    unit, published, client_of, monkeypatch
):
    monkeypatch.setattr("scheduling.swaps.views.CANDIDATES_A_PAGE", 3)
    factories.add_person("Corporal", 50, "CB")  # The most senior, and never busy.
    unit.guard.ranks.set([unit.soldiers[0].rank])
    page = client_of(unit.soldiers[0]).get(f"/swaps/new/2027-06-19/{unit.soldiers[0].pk}/")
    assert [partner.person for partner, _ in page.context["partners"]] == unit.soldiers[9:12]


def test_the_credit_stays_with_who_was_rostered_through_two_swaps(unit, published, slot_of):
    first, second, third = unit.soldiers[0], unit.soldiers[9], unit.soldiers[10]
    for giver, taker in ((first, second), (second, third)):
        swaps.enter(
            month=published,
            duty=slot_of(published, giver, 13).duty,
            taker=taker,
            returned=None,
            actor=unit.sergeant,
        )
    [duty] = duties_of(fresh(published).current, person=third, date=june(13))
    assert duty.credited_id == first.pk


def test_an_illegal_or_past_swap_is_refused(ask, travel):
    with pytest.raises(ValidationError, match="not possible"):
        ask(0, 19, 3)
    travel("2027-06-13 10:00")
    with pytest.raises(ValidationError, match="not possible"):
        ask(0, 13, 9)


def test_the_sergeant_cannot_approve_what_the_colleague_has_not_accepted(unit, ask):
    with pytest.raises(ValidationError, match="waiting for the colleague"):
        swaps.approve(swap_id=ask(0, 13, 9).pk, actor=unit.sergeant)


def test_a_newer_version_ends_the_requests_it_overtakes_and_no_others(unit, ask):
    winner, rival, unrelated = ask(0, 13, 9), ask(0, 13, 10), ask(3, 14, 12)
    for swap in (winner, unrelated):
        swaps.answer(swap_id=swap.pk, accepted=True)
        swaps.approve(swap_id=swap.pk, actor=unit.sergeant)
    assert [state_of(swap) for swap in (winner, rival, unrelated)] == [
        "approved",
        "lapsed",
        "approved",
    ]


@pytest.mark.django_db(transaction=True)
def test_two_requests_cannot_both_win_one_duty(unit, published, ask):
    requests = [ask(0, 13, 9), ask(0, 13, 10)]
    for swap in requests:
        swaps.answer(swap_id=swap.pk, accepted=True)
    assert (
        race(*(partial(swaps.approve, swap_id=swap.pk, actor=unit.sergeant) for swap in requests))
        == 1
    )
    assert fresh(published).current.number == 2


def test_a_deactivated_person_leaves_no_swap_behind(unit, ask):
    swap = ask(0, 13, 9)
    availability.set_active(person=unit.soldiers[9], active=False, actor=unit.admin)
    assert state_of(swap) == "lapsed"


def test_a_request_lapses_once_its_day_has_begun(ask, travel):
    swap = ask(0, 13, 9)
    travel("2027-06-13 10:00")
    housekeeping.keep_house()
    assert state_of(swap) == "lapsed"


def test_the_sergeant_enters_a_swap_for_two_soldiers(unit, published, client_of):
    address = f"/swaps/new/2027-06-13/{unit.soldiers[0].pk}/"
    client_of(unit.sergeant).post(address, {"with": unit.soldiers[9].pk})
    assert 13 in days_of(published, unit.soldiers[9])


@pytest.mark.parametrize(
    ("who", "action", "state"), [(9, "answer", "declined"), (0, "withdraw", "withdrawn")]
)
def test_either_side_can_back_out(unit, ask, client_of, who, action, state):
    swap = ask(0, 13, 9)
    client_of(unit.soldiers[who]).post(f"/swaps/{swap.pk}/{action}/")
    assert state_of(swap) == state


def test_a_search_for_a_swap_tells_a_stranger_from_a_colleague_who_cannot(
    unit, published, client_of
):
    client, address = client_of(unit.soldiers[0]), f"/swaps/new/2027-06-13/{unit.soldiers[0].pk}/"
    assert "Nothing matches" in client.get(address, {"q": "nobody"}).text
    assert "The rules allow no swap" in client.get(address, {"q": "Soldier01"}).text


def test_no_request_lapses_while_the_clock_has_leapt(unit, ask, travel):
    swap = ask(0, 13, 9)
    housekeeping.keep_house()
    travel("2027-06-20 10:00")
    factories.record_absence(unit, unit.soldiers[5], june(26), june(26))
    assert state_of(swap) == "asked"
