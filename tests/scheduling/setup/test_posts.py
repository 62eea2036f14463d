from datetime import time

import pytest

from people.models import Qualification
from scheduling.models import Assignment, Notice, Post, Stage, Swap, Version
from scheduling.roster.gaps import gaps_in
from scheduling.roster.periods import Period
from scheduling.tally.queries import accounts
from scheduling.worker import housekeeping
from tests import factories
from tests.factories import JUNE, days_of, fresh, june
from tests.scheduling.setup.pages import add_roster, agree, ids, losses, ranks, send


def starts(post):
    duties = Assignment.objects.published().filter(post=post)
    return {day.day: start.hour for day, start in duties.values_list("date", "starts_at")}


def test_a_post_sent_without_the_newer_fields_keeps_them(admin, unit):
    Post.objects.filter(pk=unit.guard.pk).update(hours=12, rest_hours=36, code="G")
    fields = {"name": "Gate", "kind": "duty", "on_working_days": 1, "on_red_days": 1}
    admin.post(f"/posts/{unit.guard.pk}/", fields | {"starts_at": "09:00"})
    post = Post.objects.get(name="Gate")
    assert (post.hours, post.rest_hours, post.code) == (12, 36, "G")


def test_a_post_is_added_once_to_the_roster_in_the_address(admin):
    gate = add_roster(admin, "officer", "Gate")
    address, fields = f"/posts/new/?roster={gate.pk}", {"on_working_days": 1, "on_red_days": 0}
    for _twice in range(2):
        send(admin, address, name="Guard", code="G1", **fields)
    posts = gate.posts.values_list("name", "starts_at")
    assert list(posts) == [("Gate", time(8)), ("Guard", time(8))]
    assert "Guard has that code" in send(admin, address, name="Other", code="g1", **fields).text


def test_posts_are_ordered_within_their_kind(admin, unit):
    gate = Post.objects.create(name="Gate", on_working_days=1, on_red_days=1)
    assert "Move Gate up" not in admin.get("/posts/").text
    assert "Move Gate up" in admin.get("/posts/?order").text
    for moved in (gate, gate, unit.reserve):
        page = admin.post("/posts/order/", {"move": moved.pk, "before": unit.guard.pk}, follow=True)
    assert "Move Guard up" in page.text
    assert list(Post.objects.all()) == [gate, unit.guard, unit.reserve]


@pytest.mark.parametrize(
    ("name", "changes", "warning"),
    [
        ("guard", {"on_red_days": 9}, "it takes at least 20 people. Able to serve it: 18."),
        ("guard", {"rest_hours": 0}, "for days on end"),
        ("guard", {"rest_hours": 4}, "only 4 h of rest"),
        ("guard", {"kind": "on_call"}, "no duty for it to cover"),
        ("reserve", {"starts_at": "01:00", "hours": 4}, "Its hours meet those of no duty"),
    ],
)
def test_settings_that_cannot_work_are_pointed_out(admin, unit, name, changes, warning):
    assert "exclamation" not in admin.get("/posts/").text
    send(admin, f"/posts/{getattr(unit, name).pk}/", **changes)
    assert warning in admin.get("/posts/").text


def test_a_post_that_only_a_draft_has_is_removed_and_the_month_solved_again(admin, unit):
    month = factories.solve_month(unit, factories.open_month(unit))
    question = admin.post(f"/posts/{unit.reserve.pk}/remove/")
    assert (list(losses(question).values()), Post.objects.count()) == ([["Reserve"]], 2)
    assert [agree(admin, question).status_code for _twice in range(2)] == [302, 302]
    assert (Post.objects.get(), fresh(month).stage) == (unit.guard, Stage.SOLVING)


def test_a_published_post_is_not_removed(admin, unit, published):
    assert "can only be closed" in admin.post(f"/posts/{unit.guard.pk}/remove/", follow=True).text


def test_new_hours_hold_from_a_day_ahead_and_are_told_once(admin, unit, published, wait_until):
    wait_until("2027-06-10 12:00")
    address = f"/posts/{unit.guard.pk}/"
    assert "has begun" in send(admin, address, starts_at="07:00", hours_from=june(10)).text
    assert Post.objects.get(pk=unit.guard.pk).starts_at == time(9)
    for _twice in range(2):
        assert send(admin, address, starts_at="07:00", hours_from=june(20)).status_code == 302
    assert starts(unit.guard) == {day: 9 if day < 20 else 7 for day in range(1, 31)}
    assert fresh(published).current.number == 2
    assert Notice.objects.filter(kind=Notice.Kind.CHANGED).count() == 12
    assert "it starts at 09:00" in admin.get(address).text
    assert "07:00" not in admin.get("/days/2027-06-19/").text
    assert "07:00" in admin.get("/days/2027-06-20/").text


def test_a_longer_rest_names_the_duties_that_it_takes(admin, unit, published):
    question = send(admin, f"/posts/{unit.guard.pk}/", rest_hours=144)
    assert "Mon 7 Jun · Guard · S2 Soldier00 · 7000" in question.text
    assert fresh(published).current.number == 1


def test_closing_a_post_spares_what_has_begun_and_the_rest_follows(
    admin, unit, published, wait_until
):
    wait_until("2027-06-12 12:00")
    giver, taker = unit.soldiers[0], unit.soldiers[9]
    swap = Swap.objects.create(
        month=published, giver=giver, taker=taker, date=june(13), post=unit.guard
    )
    address = f"/posts/{unit.guard.pk}/close/"
    assert "has passed" in send(admin, address, retired_from=june(11)).text

    question = send(admin, address, retired_from=june(12))
    assert [len(items) for items in losses(question).values()] == [36, 1]
    assert "Saved." not in question.text
    assert max(starts(unit.guard)) == 30

    for _twice in range(2):
        agree(admin, question)
    month = fresh(published)
    assert (max(starts(unit.guard)), days_of(month, giver)) == (12, [1, 7])
    assert (month.current.number, month.current.kind) == (2, Version.Kind.CLOSING)
    assert Swap.objects.get(pk=swap.pk).state == Swap.State.LAPSED
    assert giver.notices.filter(kind=Notice.Kind.CHANGED).count() == 1
    assert gaps_in([month], since=JUNE) == []
    housekeeping.keep_house()
    assert Notice.objects.get(kind=Notice.Kind.DUTY_TOMORROW).person == unit.soldiers[2]


def test_opening_a_post_again_leaves_its_closed_days_closed(admin, unit, published, wait_until):
    address = f"/posts/{unit.reserve.pk}/close/"
    agree(admin, send(admin, address, retired_from=june(10)))
    wait_until("2027-06-20 12:00")
    assert send(admin, address, retired_from="").status_code == 302
    assert [gap.date.day for gap in gaps_in([fresh(published)], since=JUNE)] == [*range(21, 31)]


@pytest.mark.parametrize("change", ["ranks", "qualification", "members", "left out", "one colour"])
def test_who_may_serve_changes_no_past_day(admin, unit, published, wait_until, change):
    wait_until("2027-06-27 12:00")
    post, roster, soldier = unit.guard, published.roster_id, unit.soldiers[6]
    address, fields = {
        "ranks": (f"/posts/{post.pk}/", {"ranks": ranks("CB")}),
        "qualification": (
            f"/posts/{post.pk}/",
            {"qualification": Qualification.objects.create(name="Driver").pk},
        ),
        "members": (f"/rosters/{roster}/", {"ranks": ranks("CB")}),
        "left out": ("/people/several/", {"everyone": "on", "roster": roster, "part": "none"}),
        "one colour": ("/people/several/", {"everyone": "on", "roster": roster, "part": "red"}),
    }[change]

    def past():
        period = Period(JUNE, june(27), roster)
        served = {pk: own.served for pk, own in accounts(period, ids(unit.soldiers)).items()}
        gaps = [gap for gap in gaps_in([fresh(published)], since=JUNE) if gap.has_begun]
        return served, gaps, "Cannot serve" in admin.get("/days/2027-06-21/").text

    before = past()
    question = send(admin, address, **fields)
    [taken] = losses(question).values()
    assert {line.split(" · ")[0] for line in taken} == {"Mon 28 Jun", "Tue 29 Jun", "Wed 30 Jun"}
    assert agree(admin, question).status_code == 302
    assert past() == before
    assert before[0][soldier.pk].duties == 5


@pytest.mark.parametrize("page", ["/posts/", "/rosters/"])
def test_the_lists_date_hours_that_do_not_hold_yet(admin, unit, wait_until, page):
    unit.guard.earlier_hours.create(until=june(12), starts_at=time(7))
    assert "09:00 from 06/12/2027" in admin.get(page).text
    wait_until("2027-06-12 12:00")
    assert "09:00 from" not in admin.get(page).text


def test_a_post_past_the_limit_is_refused_by_name(admin, unit):
    Post.objects.bulk_create(
        Post(roster=unit.guard.roster, name=n, on_working_days=0, on_red_days=0) for n in range(198)
    )
    assert "at most 200 posts" in admin.post("/posts/new/", {"name": "One more"}).text
