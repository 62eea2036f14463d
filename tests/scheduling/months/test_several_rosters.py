from datetime import time

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from preferences.models import Window
from scheduling.models import Keeper, Membership, Month, Notice, Post, Roster, Rules, Stage
from scheduling.roster.enrolling import enrol_rosters
from scheduling.roster.stored import duties_of
from tests import factories
from tests.factories import add_person, june, record_absence, run_jobs
from tests.reading import words_of
from tests.several_rosters import add_roster, draft_by_hand, month_of, short_rests

GUARD, NIGHT = "/months/2027-06/", "/months/2027-06-night/"
HTMX = {"HX-Request": "true"}


@pytest.fixture
def night(unit):
    return add_roster("Night", starts_at=time(18), hours=14, rest_hours=24)


@pytest.fixture
def night_keeper(night):
    keeper = add_person("Keeper", 3, "3S", is_sergeant=True, is_soldier=False)
    Keeper.objects.create(person=keeper).rosters.add(night.roster)
    return keeper


def only(post, people):
    Roster.objects.filter(posts=post).update(only_named=True)
    for person in people:
        Membership.objects.create(roster=post.roster, person=person)


def test_one_close_solves_each_roster_in_its_turn(unit, night, client_of):
    factories.open_month(unit)
    admin = client_of(unit.admin)
    admin.post(f"{NIGHT}close/")
    for page in (admin.get(NIGHT), admin.get(f"{NIGHT}progress/", headers=HTMX)):
        assert "Waiting for Main guard" in page.text
    run_jobs()
    assert admin.get(f"{NIGHT}progress/", headers=HTMX).headers["HX-Refresh"] == "true"
    listed = admin.get("/months/").text
    assert (listed.count(">June 2027<"), listed.count(">Review<")) == (1, 2)
    assert f'href="{NIGHT}settings/"' in admin.get(f"{GUARD}settings/").text


def test_a_keeper_sees_and_approves_only_their_own(unit, night, night_keeper, client_of):
    guard = factories.solve_month(unit, factories.open_month(unit))
    keeper = client_of(night_keeper)
    for address in ("/months/", NIGHT, f"{NIGHT}settings/"):
        assert "Main guard" not in keeper.get(address).text
    for page in ("", "settings/", "problem.json", "progress/", "check/", "send-back/"):
        assert keeper.get(GUARD + page).status_code == 403
    for action in ("publish/", "solve/", "stop/", "remedy/", "send-back/"):
        assert keeper.post(GUARD + action, {"draft": guard.draft_id}).status_code == 403
    keeper.post(f"{NIGHT}publish/", {"draft": guard.draft_id})
    assert not Month.objects.exclude(current=None).exists()
    assert keeper.post(f"{NIGHT}publish/", {"draft": month_of(night).draft_id}).url == NIGHT
    assert month_of(night).current


def test_approving_leads_to_the_next_draft_and_wishes_then_stay_closed(unit, night, client_of):
    guard = factories.solve_month(unit, factories.open_month(unit))
    admin, waiting = client_of(unit.admin), month_of(night).draft_id
    assert "Reopen wishes" in admin.get(NIGHT).text
    assert client_of(unit.sergeant).post(f"{GUARD}publish/", {"draft": guard.draft_id}).url == NIGHT
    assert month_of(night).draft_id == waiting
    assert "Reopen wishes" not in admin.get(NIGHT).text
    for page in (admin.get(NIGHT), admin.post(f"{NIGHT}reopen/", follow=True)):
        assert "and Main guard is published" in page.text
    assert not Window.objects.get().is_open


def test_only_members_of_a_roster_by_wishes_are_waited_for(unit, client_of):
    officer = add_roster("Officer", rules={"method": "queue"})
    only(officer, unit.soldiers[:4])
    only(unit.guard, unit.soldiers[4:])
    factories.open_month(unit)
    admin = client_of(unit.admin)
    page = admin.get(GUARD).text
    assert "0 of 14 have marked their days" in page
    assert "Soldier03" not in page
    assert "have marked" not in admin.get("/months/2027-06-officer/").text
    refused = admin.post(f"{GUARD}settings/loads/new/", {"person": unit.soldiers[0].pk})
    assert "person" in refused.context["form"].errors


def test_a_unit_of_queues_waits_for_no_wishes_and_sees_its_empty_places(unit, client_of):
    Rules.objects.update(method="queue")
    for soldier in unit.soldiers[1:]:
        record_absence(unit, soldier, june(1), june(1))
    admin = client_of(unit.admin)
    assert "deadline" not in admin.get("/months/new/").text.lower()
    admin.post("/months/new/", {"first_day": june(1)})
    run_jobs()
    page = admin.get(GUARD).text
    assert Month.objects.get().stage == Stage.REVIEW
    assert "2 places stay empty" in page
    for untrue in ("Solving stopped early", "Reopen wishes", "Wanted days", "Collecting wishes"):
        assert untrue not in page
    assert not Notice.objects.filter(kind=Notice.Kind.WISHES_OPEN).exists()


def test_a_queues_draft_follows_the_month_before(unit):
    Rules.objects.update(method="queue")
    first, second = (factories.open_month(unit, june(1).replace(month=n)) for n in (6, 8))
    early = duties_of(factories.solve_month(unit, second).draft)
    factories.publish_draft(unit, factories.solve_month(unit, first))
    run_jobs()
    assert set(duties_of(factories.publish_draft(unit, second).current)) != set(early)


def test_pages_make_as_many_queries_for_twenty_rosters_as_for_one(unit, collecting, client_of):
    def count():
        counts = []
        for address in ("/months/", GUARD, f"{GUARD}settings/"):
            with CaptureQueriesContext(connection) as queries:
                assert sergeant.get(address).status_code == 200
            counts.append(len(queries))
        return counts

    sergeant = client_of(unit.sergeant)
    factories.draft_rotation(unit, collecting)
    for_one = count()
    for number in range(19):
        add_roster(f"Roster {number}")
    enrol_rosters(window=collecting.window)
    assert count() == for_one


def test_a_draft_in_the_way_is_named_and_can_go_second(unit, night, client_of, apply_remedy):
    only(night, unit.soldiers[:2])
    guard = factories.solve_month(unit, factories.open_month(unit))
    sergeant = client_of(unit.sergeant)
    page = sergeant.get(NIGHT).text
    assert "but for the draft of June 2027 · Main guard" in page
    assert "Then June 2027 · Main guard is solved again around it. That has not been tried" in page
    nights = apply_remedy(month_of(night), "solve_first")
    assert "This roster is solved first" in sergeant.get(NIGHT).text
    for month in (guard, nights):
        assert factories.publish_draft(unit, month).current
    assert short_rests() == []


def test_a_posts_own_rest_is_shortened_for_one_month_only(unit, night, client_of, apply_remedy):
    Post.objects.filter(pk=night.pk).update(rest_hours=72)
    Rules.objects.update(method="queue")
    Roster.objects.filter(posts=unit.guard).update(retired_from=june(1))
    only(night, unit.soldiers[:3])
    month = factories.solve_month(unit, factories.open_month(unit))
    sergeant = client_of(unit.sergeant)
    assert "Shorten every longer rest to 58 hours." in sergeant.get(NIGHT).text
    month = factories.publish_draft(unit, apply_remedy(month, "rest_hours"))
    assert set(month.current.assignments.values_list("rest_hours", flat=True)) == {58}
    assert Post.objects.get(pk=night.pk).rest_hours == 72
    assert "at most 58 h" in sergeant.get(f"{NIGHT}settings/").text


def test_one_person_can_be_pinned_on_one_day_in_two_drafts(unit, night):
    factories.open_month(unit)
    for post in (unit.guard, night):
        month = draft_by_hand(month_of(post), [])
        month.pins.create(person=unit.soldiers[0], post=post, date=june(3))
    assert [month.pins.count() for month in Month.objects.all()] == [1, 1]


def test_a_month_with_no_posts_leads_to_those_of_its_own_roster(unit, night, admin):
    factories.open_month(unit)
    night.delete()
    assert "Add at least one post first. Set up rosters" in words_of(admin.get(NIGHT))
    assert f'"/posts/new/?roster={night.roster_id}"' in admin.get(f"{NIGHT}settings/").text
