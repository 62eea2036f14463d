import re

import pytest

from scheduling.models import Swap, Version
from scheduling.roster.no_shows import no_shows_of
from scheduling.roster.stored import duties_of
from tests import factories
from tests.factories import days_of, fresh, june, record_absence, run_jobs


@pytest.fixture
def is_as_published(published):
    first = set(duties_of(published.current))
    return lambda: set(duties_of(fresh(published).current)) == first


def test_a_wrong_no_show_is_undone_in_one_step_and_once(
    unit, published, place, go_back, travel, client_of, is_as_published
):
    blamed, on_call = unit.soldiers[9], unit.soldiers[11]
    travel("2027-06-10 08:50")
    place(june(10), unit.guard, blamed, "cover/", call=on_call.pk)
    assert no_shows_of(blamed).count() == 1
    travel("2027-06-10 09:30")
    assert "/history/2/undo/" in place(june(10), unit.guard, on_call, "cover/").text

    go_back("undo", published, 2, confirm=True)
    assert is_as_published()
    assert fresh(published).current.kind == Version.Kind.UNDO
    assert no_shows_of(blamed).count() == 0
    assert "in place of" not in client_of(blamed).get("/days/2027-06-10/").text
    assert "undone already" in go_back("undo", published, 2, confirm=True).text
    assert fresh(published).current.number == 3


def test_undoing_an_edit_leaves_the_later_versions(unit, published, place, go_back, client_of):
    first, second, taker = unit.soldiers[0], unit.soldiers[1], unit.soldiers[9]
    place(june(13), unit.guard, first, f"confirm/?to={taker.pk}", reason="")
    place(june(19), unit.guard, second, f"confirm/?to={taker.pk}", reason="")
    history = "/months/2027-06/history/"
    assert f"{history}2/undo/" in client_of(unit.sergeant).get(history).text
    assert "/undo/" not in client_of(unit.admin).get(history).text
    go_back("undo", published, 2, confirm=True)
    assert days_of(published, first) == [1, 7, 13, 19, 25]
    assert days_of(published, taker) == [4, 10, 16, 19, 22, 28]
    pages = (client_of(unit.sergeant).get(history + each).text for each in ("", "2/", "3/"))
    assert [re.findall(r"(\d+)/undo/", page) for page in pages] == [["3"], [], ["3"]]


def test_a_swap_that_both_regret_is_undone(
    unit, published, enter_swap, go_back, client_of, is_as_published
):
    page = enter_swap(unit.soldiers[0], june(19), unit.soldiers[3], june(20))
    assert "/history/2/undo/" in page.text
    go_back("undo", published, 2, confirm=True)
    assert is_as_published()
    assert Swap.objects.get().state == Swap.State.VOID
    assert "no longer in the roster" in client_of(unit.soldiers[3]).get("/").text


def test_a_swap_that_is_half_served_cannot_be_undone(unit, published, enter_swap, go_back, travel):
    enter_swap(unit.soldiers[0], june(19), unit.soldiers[3], june(20))
    travel("2027-06-19 10:00")
    assert "Sat 19 Jun, Guard has begun since" in go_back("undo", published, 2, confirm=True).text
    assert fresh(published).current.number == 2


def test_undo_names_the_version_that_moved_the_duty_again(unit, published, place, go_back):
    first, second, third = (unit.soldiers[n] for n in (0, 9, 10))
    place(june(13), unit.guard, first, f"confirm/?to={second.pk}", reason="")
    place(june(13), unit.guard, second, f"confirm/?to={third.pk}", reason="")
    page = go_back("undo", published, 2, confirm=True).text
    assert "Version 3 (Hand edit) has since changed Sun 13 Jun, Guard." in page
    assert fresh(published).current.number == 3


def test_a_repair_that_refilled_the_reserve_is_named_and_can_be_undone_first(
    unit, published, place, go_back, is_as_published
):
    place(june(13), unit.guard, unit.soldiers[0], "cover/", call=unit.soldiers[2].pk)
    run_jobs()
    factories.publish_draft(unit, published)
    page = go_back("undo", published, 2).text
    assert "Version 3 (Repair) has since changed Sun 13 Jun, Reserve." in page
    assert "/history/3/undo/" in page
    go_back("undo", published, 3, confirm=True)
    go_back("undo", published, 2, confirm=True)
    assert is_as_published()


def test_undo_gives_no_duty_back_to_someone_who_is_away(unit, published, place, go_back):
    place(june(13), unit.guard, unit.soldiers[0], f"confirm/?to={unit.soldiers[9].pk}", reason="")
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    assert "Away on Sun 13 Jun." in go_back("undo", published, 2, confirm=True).text
    assert fresh(published).current.number == 2


def test_neither_no_show_is_offered_again_and_each_is_counted(unit, published, place, travel):
    first, second = unit.soldiers[9], unit.soldiers[11]
    travel("2027-06-10 09:30")
    place(june(10), unit.guard, first, "cover/", call=second.pk)
    offered = place(june(10), unit.guard, second, "cover/").context["substitutes"]
    third = offered[0].person
    assert first not in [option.person for option in offered]
    place(june(10), unit.guard, second, "cover/", call=third.pk)

    offered = place(june(10), unit.guard, third, "cover/").context["substitutes"]
    assert [option.person for option in offered] == unit.soldiers[1::-1]
    by_hand = place(june(10), unit.guard, third).context["options"]
    assert [option.did_not_show for option in by_hand[:4]] == [False, False, True, True]
    assert [no_shows_of(person).count() for person in (first, second, third)] == [1, 1, 0]
    record_absence(unit, first, june(10), june(10))
    assert no_shows_of(first).count() == 0


@pytest.mark.parametrize(
    ("page", "field"),
    [("cover/", "call"), ("confirm/?to={}", "reason"), ("pin/", "pin")],
)
def test_a_form_sent_twice_does_its_work_once(unit, published, place, page, field):
    taker = unit.soldiers[9]
    fields = {"base": published.current_id, field: taker.pk}
    for _ in range(2):
        place(june(13), unit.guard, unit.soldiers[0], page.format(taker.pk), **fields)
    assert fresh(published).current.number == 2
