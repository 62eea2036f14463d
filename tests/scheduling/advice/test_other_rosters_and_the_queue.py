"""What-if and "why not my day?", with hours, several rosters and the queue."""

from datetime import time

import pytest

from scheduling.models import Post, Rules, Strictness
from scheduling.roster.stored import duties_of
from tests import factories
from tests.factories import fresh, june, run_jobs
from tests.scheduling.advice.what_if_page import adopt, compared
from tests.several_rosters import add_roster, month_of, publish_by_hand

NINTH = "/why-not/2027-06-09/"


def outcomes(page):
    return {row.label: row.outcome for row in page.context["table"].rows}


def wish(month, person, day, kind="wanted"):
    month.window.wishes.create(person=person, date=june(day), kind=kind)


def test_the_queue_is_compared_with_wishes_and_adopted(unit, collecting, client_of):
    client = client_of(unit.sergeant)
    # The queue gives soldier 17 the first black day and the first red one, and not soldier 0.
    wish(collecting, unit.soldiers[0], 1)
    wish(collecting, unit.soldiers[17], 5, "unwanted")
    factories.solve_month(unit, collecting)
    page = compared(client, other_method="on")
    wishes, queue = (outcomes(page)[row].stats for row in ("24/48, weekends free", "By queue"))
    assert (wishes.wanted_missed, wishes.unwanted_given) == (0, 0)
    assert (queue.wanted_missed, queue.unwanted_given) == (1, 1)
    assert "Not proven best" not in page.text
    adopt(client, page, "By queue")
    run_jobs()
    assert fresh(collecting).rules.is_queue
    assert duties_of(fresh(collecting).draft, person=unit.soldiers[17], date=june(5))


def test_a_queue_shows_its_empty_places_and_can_go_by_wishes(unit, client_of):
    Rules.objects.update(method="queue", weekends_apart=Strictness.IF_POSSIBLE)
    month, client = factories.open_month(unit), client_of(unit.sergeant)
    wish(month, unit.soldiers[0], 1)
    page = compared(client, other_method="on", scales=[3], demands="9")
    rows = outcomes(page)
    assert list(rows)[:4] == ["24/48, by queue", "By wishes", "24/72, by queue", "9 on duty a day"]
    assert [rows[row].stats.wanted_missed for row in ("24/48, by queue", "By wishes")] == [1, 0]
    assert f"{rows['9 on duty a day'].unfilled} empty places" in page.text
    assert page.context["table"].reaches[0].frontier.demand == 5  # With one on call, 18 / 3 - 1.
    adopt(client, page, "By wishes")
    rules = fresh(month).rules
    assert (rules.method, rules.weekends_apart) == ("wishes", Strictness.IF_POSSIBLE)


def test_a_posts_own_rest_does_not_follow_the_scale(unit, collecting, client_of):
    Post.objects.update(rest_hours=48)
    for day in (1, 4):
        wish(collecting, unit.soldiers[0], day)
    page = compared(client_of(unit.sergeant), scales=[3])
    assert outcomes(page)["24/72, weekends free"].stats.wanted_missed == 0
    assert "keep their own rest under every scale: Guard, Reserve" in page.text


@pytest.fixture
def night(unit):
    post = add_roster("Night", starts_at=time(18), hours=14, rules={"method": "queue"})
    factories.open_month(unit)
    return post


def test_a_duty_elsewhere_blocks_a_wish_in_every_answer(unit, night, client_of):
    soldier, month = unit.soldiers[0], month_of(unit.guard)
    wish(month, soldier, 9)
    publish_by_hand(unit, month_of(night), [(8, night, soldier)])
    page = compared(client_of(unit.sergeant))
    assert {outcome.stats.wanted_missed for outcome in outcomes(page).values()} == {1}
    client_of(unit.sergeant).post("/months/2027-06/solve/")
    run_jobs()
    factories.publish_draft(unit, month)
    client = client_of(soldier)
    client.post(NINTH)
    run_jobs()
    text = client.get(NINTH).text
    assert "Only 1 h of rest, where 24 h are owed" in text
    assert "You have another duty on Tue 8 Jun: Night." in text
    assert "This roster goes by queue" in text
    assert f"/queue/?roster={night.roster_id}&amp;day=2027-06-09" in text


def test_any_roster_grants_a_wanted_day_or_spoils_an_avoided_one(unit, night, client_of):
    keen, unwilling = unit.soldiers[:2]
    wish(month_of(night), keen, 9)
    wish(month_of(night), unwilling, 20, "unwanted")
    publish_by_hand(unit, month_of(unit.guard), [])
    publish_by_hand(unit, month_of(night), [(9, night, keen), (20, night, unwilling)])
    assert client_of(keen).get(NINTH).url == "/months/2027-06/roster/"
    replies = client_of(unwilling).get("/why-not/2027-06-20/").context["replies"]
    assert [reply.case.month for reply in replies] == [month_of(night)]
