from datetime import date

import pytest

from scheduling.home import needs
from scheduling.home.needs import Need, Urgency
from scheduling.models import Keeper, Post, Roster, Swap
from scheduling.months.services import send_back
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from tests import factories
from tests.factories import june, record_absence
from tests.reading import words_of
from tests.several_rosters import add_roster

JULY = date(2027, 7, 1)


@pytest.fixture
def listed(client_of):
    """Each need's title with the address of its button, which must open for that reader."""

    def at_home(person):
        client = client_of(person)
        found = client.get("/").context["needs"]
        for need in found:
            assert client.get(need.url).status_code == 200
        return [(need.title, need.url) for need in found]

    return at_home


def test_with_nothing_to_do_home_says_so_and_shows_the_guard(unit, published, travel, client_of):
    travel("2027-06-07 12:00")
    page = words_of(client_of(unit.sergeant).get("/"))
    assert "Nothing needs you now." in page
    assert "Guard 09:00 S2 Soldier00, S2 Soldier01 Reserve 09:00 S2 Soldier02" in page


@pytest.mark.parametrize(
    ("moment", "urgencies"),
    [
        ("2027-05-25 12:00", []),  # May came before the unit's first month.
        ("2027-06-16 12:00", []),
        ("2027-06-17 12:00", [Urgency.LATER]),
        ("2027-06-30 12:00", [Urgency.NOW]),
        ("2027-07-03 12:00", [Urgency.NOW]),
    ],
)
def test_staff_are_warned_in_good_time_of_a_month_never_opened(
    unit, published, travel, client_of, moment, urgencies
):
    travel(moment)
    for person in (unit.admin, unit.sergeant):
        page = client_of(person).get("/")
        assert [need.urgency for need in page.context["needs"]] == urgencies
        assert ("July 2027 has not been opened" in page.text) == bool(urgencies)


def test_no_month_is_asked_for_once_it_is_open_or_no_roster_goes_on(
    unit, published, travel, listed
):
    travel("2027-06-20 12:00")
    assert len(listed(unit.admin)) == 1
    Roster.objects.update(retired_from=JULY)
    assert listed(unit.admin) == []
    Roster.objects.update(retired_from=None)
    factories.open_month(unit, JULY)
    assert listed(unit.admin) == []
    travel("2027-06-26 12:00")
    assert listed(unit.admin) == [("Wishes for July 2027 have not been closed", "/months/2027-07/")]
    assert listed(unit.sergeant) == []


def test_the_most_urgent_comes_first(unit, published, travel, slot_of, hand_over, listed):
    travel("2027-06-08 02:00")
    giver, taker, sick = unit.soldiers[3], unit.soldiers[12], unit.soldiers[0]
    hand_over(slot_of(published, unit.soldiers[6], 27), unit.soldiers[15])
    month = factories.fresh(published)
    [duty] = duties_of(month.current, person=giver, date=june(20))
    swaps.ask(month=month, duty=duty, taker=taker, returned=None)
    Swap.objects.update(state=Swap.State.ACCEPTED)
    factories.draft_rotation(unit, factories.open_month(unit, JULY))
    record_absence(unit, sick, june(7), june(13))
    factories.run_jobs()
    assert listed(unit.sergeant) == [
        ("Uncovered now: Guard", f"/days/2027-06-07/{unit.guard.pk}/{sick.pk}/cover/"),
        ("A repair awaits your approval", "/months/2027-06/"),
        ("A draft awaits your approval", "/months/2027-07/grid/"),
        ("1 swap awaits your approval", "/swaps/"),
        ("2 people have not acknowledged a change", "/months/2027-06/#unaware"),
    ]
    assert [title for title, _url in listed(unit.admin)] == [
        "Uncovered now: Guard",
        "1 duty is uncovered",
    ]
    travel("2027-06-08 09:00")
    assert listed(unit.sergeant)[0][0] == "A repair awaits your approval"


def test_a_month_with_no_roster_says_why(unit, collecting, listed):
    Post.objects.filter(pk=unit.guard.pk).update(on_working_days=12)
    factories.solve_month(unit, collecting)
    assert listed(unit.admin) == [("June 2027 cannot be covered as it stands", "/months/2027-06/")]


def test_a_draft_that_was_sent_back_needs_the_admin(unit, collecting, listed):
    month = factories.draft_rotation(unit, collecting)
    assert listed(unit.admin) == []
    send_back(month=month, draft_id=month.draft_id, note="Invented", actor=unit.sergeant)
    assert listed(unit.admin) == [("The roster for June 2027 was sent back", "/months/2027-06/")]


def test_a_keeper_is_needed_only_by_their_own_rosters(unit, listed, client_of):
    night = add_roster("Night")
    Keeper.objects.create(person=unit.sergeant).rosters.add(night.roster)
    factories.solve_month(unit, factories.open_month(unit))
    assert listed(unit.sergeant) == [
        ("A draft awaits your approval", "/months/2027-06-night/grid/")
    ]
    assert "Main guard" not in words_of(client_of(unit.sergeant).get("/"))


def test_another_app_can_add_a_need(unit, drafted, listed, monkeypatch):
    monkeypatch.setattr(needs, "_sources", [])
    needs.source(lambda person: [Need(Urgency.NOW, "envelope", "Mail fails", "", "See", "/help/")])
    titles = [title for title, _url in listed(unit.sergeant)]
    assert titles == ["Mail fails", "A draft awaits your approval"]
