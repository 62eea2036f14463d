from datetime import UTC, date, datetime, timedelta

import pytest
from django.test import Client
from django.urls import reverse
from icalendar import Calendar

from people.models import Unit
from scheduling.absences import services as availability
from scheduling.models import Post
from tests import factories
from tests.factories import june


@pytest.fixture
def subscribe(client_of):
    def address_of(person):
        return client_of(person).post(reverse("renew_feed"), follow=True).context["address"]

    return address_of


def read(address):
    response = Client().get(address)
    assert response["Content-Type"] == "text/calendar; charset=utf-8"
    return Calendar.from_ical(response.content)


def by_day(address):
    return {event.start.date(): event for event in read(address).events}


def test_duties_start_in_the_units_zone(unit, published, subscribe):
    calendar = read(subscribe(unit.soldiers[0]))
    first = calendar.events[0]
    assert [event.start.day for event in calendar.events] == [1, 7, 13, 19, 25]
    assert first["dtstart"].params["tzid"] == calendar.timezones[0].tz_name == "America/Sao_Paulo"
    assert first.start == datetime(2027, 6, 1, 12, tzinfo=UTC)
    assert first["summary"] == "Duty: Guard"


def test_the_feeds_own_zone_rules_cover_a_change_of_clocks(unit, subscribe):
    """New York's clocks go back on 7 November 2027, during soldier 6's guard."""
    Unit.objects.update(time_zone="America/New_York")
    factories.publish_rotation(unit, factories.open_month(unit, date(2027, 11, 1)))
    calendar = read(subscribe(unit.soldiers[6]))
    zone = calendar.timezones[0].to_tz(lookup_tzid=False)
    (event,) = (event for event in calendar.events if event.start.day == 6)
    start, end = (
        moment.replace(tzinfo=zone).astimezone(UTC) for moment in (event.start, event.end)
    )
    assert start == datetime(2027, 11, 6, 13, tzinfo=UTC)
    assert end - start == timedelta(hours=25)


def test_a_swap_moves_the_event_and_the_others_keep_their_ids(unit, subscribe, give_away):
    before = by_day(subscribe(unit.soldiers[0]))
    give_away()
    giver, taker = (by_day(subscribe(unit.soldiers[n])) for n in (0, 11))
    assert before.keys() - giver.keys() == {june(7)}
    assert taker[june(7)]["description"] == "in place of S2 Soldier00"
    for day, event in giver.items():
        assert event["uid"] == before[day]["uid"]
        assert event["sequence"] > before[day]["sequence"]
    assert len({event["uid"] for event in (*before.values(), *taker.values())}) == 11


def test_a_draft_is_not_in_the_feed(unit, draft_for, subscribe):
    draft_for(june(1))
    assert read(subscribe(unit.soldiers[0])).events == []


def test_a_posts_name_cannot_add_lines(unit, published, subscribe):
    Post.objects.filter(pk=unit.guard.pk).update(name="A;b,c\r\nEND:VEVENT")
    assert by_day(subscribe(unit.soldiers[0]))[june(1)]["summary"] == "Duty: A;b,c END:VEVENT"


def test_an_address_ends_when_replaced_revoked_or_its_owner_leaves(unit, subscribe, client_of):
    replaced, revoked = subscribe(unit.soldiers[0]), subscribe(unit.soldiers[0])
    leavers = subscribe(unit.soldiers[1])

    def answers():
        return [Client().get(address).status_code for address in (replaced, revoked, leavers)]

    assert answers() == [404, 200, 200]
    client_of(unit.soldiers[0]).post(reverse("revoke_feed"))
    availability.set_active(person=unit.soldiers[1], active=False, actor=unit.admin)
    assert answers() == [404, 404, 404]
