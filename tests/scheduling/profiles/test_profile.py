from people.models import Absence
from scheduling.models import Keeper, OpeningBalance
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from tests.factories import fresh, june, logged_in
from tests.several_rosters import add_roster


def test_the_page_of_a_person_tells_their_whole_story(unit, published, travel, slot_of, call_up):
    soldier = unit.soldiers[0]
    OpeningBalance.objects.create(roster=published.roster, person=soldier, black=40)
    travel("2027-06-07 09:30")
    call_up(slot_of(published, soldier, 7), unit.soldiers[2])
    [duty] = duties_of(fresh(published).current, person=soldier, date=june(13))
    swaps.ask(month=fresh(published), duty=duty, taker=unit.soldiers[9], returned=None)
    Absence.objects.create(person=soldier, first_day=june(25), last_day=june(26), note="Dentist")
    address = f"/people/{soldier.pk}/profile/"
    assert address in logged_in(unit.sergeant).get("/people/").text

    page = logged_in(unit.sergeant).get(address)
    profile = page.context["profile"]
    to_come = [(duty.date.day, counts) for duty, counts in profile.duties_to_come]
    assert to_come == [(13, True), (19, True), (25, False)]
    assert [line.assignment.date for line in profile.recent_duties] == [june(1)]
    assert "<td>42</td><td>2</td><td>0</td>" in page.text
    private = ("Dentist", "S2 Soldier09 in place of S2 Soldier00", "06/07/2027")
    assert all(text in page.text for text in private)

    edit = f'href="/people/{soldier.pk}/"'
    assert edit not in page.text
    assert edit in logged_in(unit.admin).get(address).text

    museum = add_roster("Museum").roster
    museum.memberships.create(person=soldier, part="none")
    Keeper.objects.create(person=unit.sergeant).rosters.add(museum)
    page = logged_in(unit.sergeant).get(address).text
    assert "Main guard" in page
    assert not any(text in page for text in (*private, "Museum"))
