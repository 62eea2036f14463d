"""Once a swap loses a half, the other half counts for whoever serves it."""

import pytest

from people.models import Absence
from scheduling.models import Swap
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.tally.last_served import last_served
from scheduling.tally.queries import accounts
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs


@pytest.fixture
def pair(unit, published, enter_swap, travel):
    """The first has served the second's 4th. The second owes him the 25th."""
    first, second = unit.soldiers[0], unit.soldiers[9]
    enter_swap(first, june(25), second, june(4))
    travel("2027-06-10 12:00")
    return first, second


def credit(*people):
    """Read as whole months and as days, which the tally sums in two ways."""
    ids = [person.pk for person in people]
    whole, by_day = accounts(Period(), ids), accounts(Period(june(1), june(29)), ids)
    assert [whole[pk].served for pk in ids] == [by_day[pk].served for pk in ids]
    return [whole[pk].served.duties for pk in ids]


def states():
    return list(Swap.objects.order_by("id").values_list("state", flat=True))


def test_an_illness_moves_the_credit_and_alters_no_version(unit, published, pair, client_of):
    swapped = fresh(published).current
    duties = duties_of(swapped)
    assert credit(*pair) == [5, 5]
    absence = {"person": pair[1].pk, "first_day": june(25), "last_day": june(25)}
    client_of(unit.admin).post("/absences/new/", absence | {"reason": "medical"})
    assert credit(*pair) == [5, 4]
    run_jobs()
    factories.publish_draft(unit, published)
    assert (credit(*pair), states()) == ([5, 4], ["broken"])
    assert duties_of(swapped) == duties
    assert last_served(published.roster_id, before=june(5))[pair[0].pk]["black"] == june(4)
    assert "Half of a swap was lost" in client_of(pair[0]).get("/").text


def test_the_swap_is_whole_again_if_the_absence_was_a_mistake(unit, pair):
    record_absence(unit, pair[1], june(25), june(25))
    Absence.objects.all().delete()
    refresh_months()
    assert (credit(*pair), states()) == ([5, 5], ["approved"])


@pytest.mark.parametrize(("page", "field"), [("cover/", "call"), ("confirm/?to={}", "reason")])
def test_a_call_up_or_an_edit_warns_and_moves_the_credit(unit, pair, place, page, field):
    other = unit.soldiers[10]
    page = page.format(other.pk)
    assert "This breaks a swap: Fri 25 Jun" in place(june(25), unit.guard, pair[1], page).text
    place(june(25), unit.guard, pair[1], page, **{field: other.pk})
    assert (credit(*pair, other), states()) == ([5, 4, 6], ["broken"])


def test_a_restore_names_the_swap_and_its_state_and_credit_follow(published, pair, go_back):
    page = go_back("restore", published, 1).text
    assert "This breaks a swap: Fri 25 Jun, Guard: S2 Soldier09 in place of S2 Soldier00" in page
    go_back("restore", published, 1, confirm=True)
    assert (credit(*pair), states()) == ([6, 4], ["broken"])
    go_back("restore", published, 2, confirm=True)
    assert (credit(*pair), states()) == ([5, 5], ["approved"])


def test_a_half_that_is_passed_on_is_not_lost_until_its_last_holder_is(unit, pair, enter_swap):
    third = unit.soldiers[10]
    enter_swap(pair[1], june(25), third)
    assert (credit(*pair, third), states()) == ([5, 5, 5], ["approved", "approved"])
    record_absence(unit, third, june(25), june(25))
    assert (credit(*pair, third), states()) == ([5, 4, 5], ["broken", "void"])


def test_a_broken_swap_breaks_the_one_that_it_passed_a_duty_on_from(unit, pair, enter_swap):
    third = unit.soldiers[3]
    enter_swap(pair[1], june(25), third, june(26))
    assert states() == ["approved"]  # The 26th is too near the 28th.
    enter_swap(pair[1], june(28), unit.soldiers[1])
    enter_swap(pair[1], june(25), third, june(26))
    record_absence(unit, pair[1], june(26), june(26))
    assert states() == ["broken", "approved", "broken"]
    assert credit(pair[0], third) == [5, 5]


def test_an_edit_names_the_request_that_it_ends(unit, published, place, client_of):
    giver, taker = unit.soldiers[0], unit.soldiers[9]
    client_of(giver).post(f"/swaps/new/2027-06-13/{giver.pk}/", {"with": taker.pk})
    page = place(june(13), unit.guard, giver, f"confirm/?to={unit.soldiers[10].pk}")
    assert "This ends a swap that is waiting: Sun 13 Jun" in page.text
