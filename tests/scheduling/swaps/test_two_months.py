from datetime import date

import pytest
from django.core.exceptions import ValidationError

from scheduling.models import Swap, Version
from scheduling.publishing import publish
from scheduling.roster.periods import Period
from scheduling.tally.queries import accounts
from tests.factories import days_of, fresh, june, record_absence
from tests.several_rosters import short_rests

JULY = date(2027, 7, 1)


@pytest.fixture
def neighbours(unit):
    """They serve on 30 June and 1 July, so that either half alone breaks the rest."""
    return unit.soldiers[15], unit.soldiers[0]


def test_it_is_judged_after_both_halves_and_undone_as_one(
    unit, published, july, neighbours, client_of, go_back
):
    giver, taker = neighbours
    address = f"/swaps/new/2027-06-30/{giver.pk}/"
    offered = {p.person: p for p, _returns in client_of(giver).get(address).context["partners"]}
    assert [duty.date for duty in offered[taker].in_return] == [JULY]
    client_of(giver).post(address, {"with": f"{taker.pk}/{JULY}"})
    swap = Swap.objects.get()
    client_of(taker).post(f"/swaps/{swap.pk}/answer/", {"accept": ""})
    client_of(unit.sergeant).post(f"/swaps/{swap.pk}/decide/", {"approve": ""})
    assert (days_of(published, taker)[-1], days_of(july, giver)[0]) == (30, 1)
    assert (short_rests(), Swap.objects.get().state) == ([], "approved")
    assert not published.runs.rostering().exists()

    go_back("undo", july, 2, confirm=True)
    assert (days_of(published, giver)[-1], days_of(july, taker)[0]) == (30, 1)
    assert Swap.objects.get().state == "void"


def test_a_refusal_in_the_second_month_leaves_the_first_as_it_was(
    july, neighbours, enter_swap, monkeypatch
):
    def refuse_july(month, duties, change, given_up):
        if month == july:
            raise ValidationError("Invented refusal")

    monkeypatch.setattr(publish, "require_legal", refuse_july)
    assert "Invented refusal" in enter_swap(neighbours[0], june(30), neighbours[1], JULY).text
    assert (Version.objects.count(), Swap.objects.count()) == (2, 0)


def test_a_half_lost_in_july_moves_the_credit_in_june(
    unit, published, july, neighbours, enter_swap, travel
):
    giver, taker = unit.soldiers[9], unit.soldiers[0]
    enter_swap(giver, june(4), taker, JULY.replace(day=25))
    travel("2027-07-20 12:00")
    record_absence(unit, giver, JULY.replace(day=25), JULY.replace(day=25))
    in_june = accounts(Period(june(1), june(30)), [giver.pk, taker.pk])
    assert [in_june[person.pk].served.duties for person in (giver, taker)] == [4, 6]
    assert fresh(published).current.number == 2
