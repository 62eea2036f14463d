"""The pages of changes and swaps in a unit of several rosters."""

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Keeper, Swap
from scheduling.roster.enrolling import enrol_rosters
from tests import factories
from tests.factories import JUNE, fresh, june
from tests.several_rosters import add_roster, month_of, publish_by_hand


def addresses(unit):
    place = f"/days/2027-06-13/{unit.guard.pk}/{unit.soldiers[0].pk}"
    return [
        f"{place}/",
        f"{place}/move/?day=2027-06-14",
        f"{place}/confirm/?to={unit.soldiers[9].pk}",
        f"{place}/cover/",
        "/months/2027-06/history/",
        "/months/2027-06/history/2/",
        "/months/2027-06/history/2/undo/",
        "/months/2027-06/history/1/restore/",
        f"/swaps/new/2027-06-13/{unit.soldiers[0].pk}/",
    ]


@pytest.fixture
def swapped(unit, published, enter_swap):
    enter_swap(unit.soldiers[0], june(19), unit.soldiers[3], june(20))
    return fresh(published)


def test_no_page_makes_more_queries_with_twenty_rosters(unit, swapped, client_of):
    client = client_of(unit.sergeant)

    def queries(address):
        with CaptureQueriesContext(connection) as made:
            assert client.get(address).status_code == 200
        return len(made)

    extra = factories.add_person("Extra", 60)
    pages = [*addresses(unit), "/swaps/"]
    alone = {address: queries(address) for address in pages}
    posts = [add_roster(f"Watch {n}", rest_hours=0, on_working_days=0) for n in range(19)]
    for day, post in enumerate(posts, start=5):
        post.dates.create(date=june(day), demand=1)
    enrol_rosters(window=swapped.window)
    for day, post in enumerate(posts[:4], start=5):
        publish_by_hand(unit, month_of(post, JUNE), [(day, post, extra)])
    assert {address: queries(address) for address in pages} == alone


def test_the_keeper_of_another_roster_changes_nothing_here(unit, swapped, client_of):
    stranger = factories.add_person("Other", 3, "3S", is_sergeant=True, is_soldier=False)
    Keeper.objects.create(person=stranger).rosters.add(add_roster("Night").roster)
    client, fields = client_of(stranger), {"base": swapped.current_id, "approve": ""}
    for address in [*addresses(unit), f"/swaps/{Swap.objects.get().pk}/decide/"]:
        assert client.post(address, fields).status_code == 403, address
    assert "Soldier00" not in client.get("/swaps/").text
