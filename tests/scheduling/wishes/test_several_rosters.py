import re

import pytest

from people.models import Person
from preferences.models import Wish
from scheduling.models import Keeper, Membership, Part, Roster, Rules, WeeklyUnavailability
from tests import factories
from tests.factories import JUNE, june
from tests.several_rosters import add_roster

WISHES = "/months/2027-06/wishes/"
WEEKENDS = [5, 6, 12, 13, 19, 20, 26, 27]


def take_part(person, post, part):
    Membership.objects.update_or_create(roster=post.roster, person=person, defaults={"part": part})


def reasons(client):
    return dict(client.get(WISHES).context["reasons"])


def test_a_day_is_closed_only_if_no_roster_by_wishes_could_give_it(unit, client_of):
    soldier, museum = unit.soldiers[0], add_roster("Museum", on_working_days=0)
    add_roster("Officer", rules={"method": "queue"})
    take_part(soldier, unit.guard, Part.BLACK_ONLY)
    factories.open_month(unit)
    assert reasons(client_of(soldier)) == {}
    take_part(soldier, museum, Part.NONE)
    assert reasons(client_of(soldier)) == {"You serve on black days only.": WEEKENDS}


@pytest.mark.parametrize("lowers_share", [True, False])
def test_a_weekly_unavailability_says_why(unit, collecting, client_of, lowers_share):
    soldier = unit.soldiers[0]
    WeeklyUnavailability.objects.create(
        person=soldier, weekdays=[1], first_day=JUNE, last_day=june(20), lowers_share=lowers_share
    )
    assert reasons(client_of(soldier)) == {
        "You are not available on this day of the week.": [1, 8, 15]
    }


def test_someone_only_in_queues_is_told_that_wishes_do_not_apply(unit, client_of):
    Rules.objects.update(method="queue")
    night = add_roster("Night")
    take_part(unit.soldiers[0], night, Part.NONE)
    factories.open_month(unit)
    queued, asked = (client_of(soldier) for soldier in unit.soldiers[:2])
    assert "Wishes do not apply: duty goes by queue" in queued.get("/wishes/", follow=True).text
    assert "Mark my days" not in queued.get("/").text
    assert "These wishes count in: Night." in asked.get(WISHES).text


def test_home_asks_for_wishes_once(unit, client_of):
    add_roster("Night")
    factories.open_month(unit)
    assert client_of(unit.soldiers[0]).get("/").text.count("Mark my days") == 1


def test_only_the_members_of_my_rosters_contest_a_day(unit, client_of):
    night = add_roster("Night")
    Person.objects.filter(pk__in=[s.pk for s in unit.soldiers[:3]]).update(section="Band")
    Roster.objects.filter(pk=night.roster_id).update(sections=["band"])
    take_part(unit.soldiers[0], unit.guard, Part.NONE)
    window = factories.open_month(unit).window
    for place, soldier in enumerate(unit.soldiers[1:], 1):
        window.wishes.create(person=soldier, date=june(9 if place < 3 else 16), kind="wanted")
    page = client_of(unit.soldiers[0]).get(WISHES).text
    assert re.findall(r'class="day contested-[12][^"]*" id="day-(\S+)"', page) == ["2027-06-09"]


def test_a_keeper_reads_and_enters_wishes_only_for_their_members(unit, client_of):
    night, (member, stranger) = add_roster("Night"), unit.soldiers[:2]
    take_part(stranger, night, Part.NONE)
    Keeper.objects.create(person=unit.sergeant).rosters.add(night.roster)
    factories.open_month(unit)
    client, tap = client_of(unit.sergeant), {"mode": "wanted", "day": "2027-06-12/"}
    for month in ("2027-06", "2027-06-night"):
        address = f"/months/{month}/wishes/{stranger.pk}/"
        assert (client.get(address).status_code, client.post(address, tap).status_code) == (
            403,
            403,
        )
    client.post(f"{WISHES}{member.pk}/", tap)
    assert Wish.objects.get().person == member
    assert 'href="/months/2027-06-night/"' in client.get(f"{WISHES}{member.pk}/").text
