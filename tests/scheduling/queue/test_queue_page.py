"""A month by queue, through the pages."""

from datetime import date

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from scheduling.models import Membership, Notice, Part, RedDay, Rules, Swap
from scheduling.queue.days_since import Colours
from scheduling.roster.crew import Crew
from scheduling.roster.stored import duties_of
from scheduling.tally.last_served import last_served, queue_credits
from tests import factories
from tests.factories import days_of, fresh, june, run_jobs
from tests.several_rosters import add_roster

MONTH = "/months/2027-06"


def call_on(client, day, **query):
    return client.get("/queue/", {"day": june(day), **query}).context["call"]


def told(call):
    return [(line.person.war_name[-2:], line.serves, line.remark) for line in call.lines]


def publish(client, month):
    return client.post(f"{MONTH}/publish/", {"draft": fresh(month).draft_id}, follow=True)


def test_a_month_goes_through_review_publishing_a_swap_and_notices(unit, roster, client_of):
    month, sergeant = factories.open_month(unit), client_of(unit.sergeant)
    giver, taker = unit.soldiers[17], unit.soldiers[0]
    client_of(unit.admin).post(f"{MONTH}/close/")
    run_jobs()
    review = sergeant.get(f"{MONTH}/grid/").text
    assert "Approve and publish" in review
    assert told(call_on(sergeant, 1)) == [("17", True, ""), ("16", True, "")]
    assert "call" not in client_of(giver).get("/queue/?day=2027-06-01").context

    publish(sergeant, month)
    assert giver.notices.filter(kind=Notice.Kind.PUBLISHED).exists()
    client_of(giver).post(f"/swaps/new/2027-06-01/{giver.pk}/", {"with": taker.pk})
    swap = Swap.objects.get()
    client_of(taker).post(f"/swaps/{swap.pk}/answer/", {"accept": ""})
    sergeant.post(f"/swaps/{swap.pk}/decide/", {"approve": ""})
    assert days_of(month, taker)[0] == 1
    assert taker.notices.filter(kind=Notice.Kind.SWAP).exists()
    lines = told(call_on(client_of(taker), 1))
    assert lines[0] == ("17", False, "Swapped this day. It still counts as their turn.")
    assert lines[-1] == ("00", True, "Swap")
    days = last_served(roster.pk, before=june(2))
    assert (days[giver.pk], taker.pk in days) == ({"black": june(1)}, False)
    [credit] = queue_credits(Crew(fresh(month)))
    assert (credit.person, credit.counts_for) == (str(taker.pk), str(giver.pk))


def test_everyone_sees_why_someone_was_skipped_but_not_why_they_are_away(unit, roster, client_of):
    factories.record_absence(unit, unit.soldiers[17], june(1), june(1), note="Invented illness")
    factories.publish_draft(unit, factories.solve_month(unit, factories.open_month(unit)))
    client = client_of(unit.soldiers[3])
    assert told(call_on(client, 1)) == [("17", False, "Away."), ("16", True, ""), ("15", True, "")]
    assert told(call_on(client, 2)) == [
        ("17", True, ""),
        ("14", False, "Still resting after Tue 1 Jun."),
        ("13", True, ""),
    ]
    on_call = told(call_on(client, 1, post=unit.reserve.pk))
    assert on_call[1:] == [
        ("16", False, "Rostered that day at Guard."),
        ("15", False, "Rostered that day at Guard."),
        ("14", True, ""),
    ]
    text = client.get("/queue/?day=2027-06-01").text.lower()
    assert "illness" not in text
    assert "medical" not in text


def test_a_gap_goes_to_the_next_in_the_queue(unit, queued, client_of):
    sergeant = client_of(unit.sergeant)
    call = call_on(sergeant, 15)
    [holder, _other] = [line.person for line in call.lines if line.serves]
    before = {duty.cell for duty in duties_of(queued.current)}
    factories.record_absence(unit, holder, june(15), june(15))
    assert call_on(sergeant, 15).empty_places == 1
    run_jobs()
    publish(sergeant, queued)
    after = {duty.cell for duty in duties_of(fresh(queued).current)}
    assert after - before == {(june(15), unit.guard.pk, call.next_free.pk)}
    assert call.next_free.notices.exclude(kind=Notice.Kind.PUBLISHED).exists()


def test_a_place_that_nobody_can_fill_is_flagged(unit, roster, client_of):
    for soldier in unit.soldiers[1:]:
        soldier.absences.create(first_day=june(1), last_day=june(1), reason="course")
    month = factories.solve_month(unit, factories.open_month(unit))
    sergeant = client_of(unit.sergeant)
    page = sergeant.get("/queue/?day=2027-06-01")
    assert "1 empty place" in page.text
    assert [remark for _who, serves, remark in told(page.context["call"]) if not serves] == [
        "Away."
    ] * 17
    assert "2 places stay empty" in sergeant.get(f"{MONTH}/").text  # The reserve's too.
    publish(sergeant, month)
    assert fresh(month).current is None
    sergeant.post(f"{MONTH}/publish/", {"draft": month.draft_id, "asked": "", "with_gaps": "on"})
    assert "1 empty place" in client_of(unit.soldiers[5]).get("/queue/?day=2027-06-01").text


@pytest.mark.parametrize(("red_first", "serve_red_days"), [(False, 4), (True, 5)])
def test_red_days_first_gives_each_of_five_a_weekend(db, travel, red_first, serve_red_days):
    travel("2026-12-20 12:00")
    unit = factories.small_unit(size=5, guards=1, on_call=0)
    Rules.objects.update(method="queue", red_first=red_first)
    RedDay.objects.create(date=date(2027, 1, 1), name="New Year")
    month = factories.solve_month(unit, factories.open_month(unit, date(2027, 1, 1)))
    weekends = [duty for duty in duties_of(month.draft) if duty.date.weekday() >= 5]
    assert len({duty.person_id for duty in weekends}) == serve_red_days


def test_each_colour_has_its_order_and_its_count(unit, roster, client_of):
    first, second, weekends = unit.soldiers[:3]
    for soldier in unit.soldiers[3:]:
        Membership.objects.create(roster=roster, person=soldier, part=Part.NONE)
    Membership.objects.create(roster=roster, person=weekends, part=Part.RED_ONLY)
    roster.last_duties.create(person=first, colour="black", date=date(2027, 5, 13))
    roster.last_duties.create(person=second, colour="black", date=date(2027, 5, 17))
    roster.last_duties.create(person=weekends, colour="red", date=date(2027, 5, 8))
    black, red = client_of(second).get("/queue/").context["queues"]  # For Friday 21 May.
    assert [(row.person, row.days_since) for row in black["rows"]] == [(first, 6), (second, 4)]
    assert [(row.person, row.days_since) for row in red["rows"]] == [
        (second, None),
        (first, None),
        (weekends, 3),
    ]
    assert (black["own"].place, red["own"].place) == (2, 1)


def test_the_page_opens_after_the_old_rosters_last_duty(unit, roster, client_of):
    roster.last_duties.create(person=unit.soldiers[17], colour="black", date=date(2027, 5, 31))
    page = client_of(unit.soldiers[17]).get("/queue/").context
    assert (page["day"], page["queues"][0]["own"].place) == (june(1), 18)


def test_a_holiday_counts_as_a_red_day(unit):
    RedDay.objects.create(date=june(3), name="Invented holiday")
    colours = Colours({}, june(1), june(8))
    assert [colours.days_since(june(1), june(8), c) for c in ("black", "red")] == [4, 3]


@pytest.mark.parametrize(("day", "status"), [("2199-12-31", 200), ("9999-12-31", 400), ("x", 400)])
def test_any_day_can_be_asked_for(unit, roster, client_of, day, status):
    assert client_of(unit.soldiers[0]).get("/queue/", {"day": day}).status_code == status


def test_a_unit_with_no_queue_is_told_so(unit, client_of):
    assert "No roster goes by queue" in client_of(unit.soldiers[0]).get("/queue/").text


def test_queries_do_not_grow_with_the_rosters(unit, queued, client_of):
    soldier = unit.soldiers[0]
    queued.window.wishes.create(person=soldier, date=june(1), kind="wanted")
    addresses = [
        "/queue/?day=2027-06-02",
        "/tally/?first_day=2027-06-03&last_day=2027-06-20",
        "/print/?day=2027-06-02",
        "/why-not/2027-06-01/",
    ]

    def queries():
        client, counts = client_of(soldier), []
        for address in addresses:
            with CaptureQueriesContext(connection) as made:
                assert client.get(address).status_code == 200
            counts.append(len(made))
        return counts

    alone = queries()
    for number in range(19):
        roster = add_roster(f"Roster {number}", rules={"method": "queue"}).roster
        month = roster.months.create(
            first_day=june(1),
            last_day=june(30),
            starts_on=june(1),
            window=queued.window,
            rules=Rules.objects.create(method="queue"),
        )
        month.current = month.versions.create(kind="solved", number=1)
        month.save()
    assert queries() == alone
