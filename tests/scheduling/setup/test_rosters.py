from datetime import date, time

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext

from people.models import Person, Rank
from scheduling.models import Keeper, Month, Notice, Part, Post, Roster, Rules, Stage
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.members import members_of
from scheduling.roster.periods import Period
from scheduling.tally.last_served import last_served
from scheduling.tally.queries import accounts
from tests import factories, several_rosters
from tests.factories import JUNE, fresh, june
from tests.scheduling.setup.pages import add_roster, agree, ids, losses, ranks, send

JULY = date(2027, 7, 1)


def names():
    return list(Roster.objects.values_list("name", flat=True))


def promote(people, code):
    Person.objects.filter(pk__in=ids(people)).update(rank=Rank.objects.get(code=code))


def test_a_first_roster_from_a_starting_point_stays_without_a_name(admin):
    Post.objects.all().delete()
    for _twice in range(2):
        admin.post(
            "/rosters/new/turns/",
            {"method": "queue", "starts_at": "06:00", "hours": 12, "rest_days": 1}
            | {f"{day}_{n}": 1 for day in ("on_working_days", "on_red_days") for n in (0, 1)},
        )
    assert (names(), Roster.main().rules.is_queue) == ([""], True)
    assert list(Post.objects.values_list("starts_at", "hours")) == [(time(6), 12), (time(18), 12)]


def test_a_second_roster_names_the_first_and_is_added_once(admin):
    night = add_roster(admin, "night", "2nd Night_watch", first_name="Main guard")
    again = send(admin, "/rosters/new/night/", name="2ND NIGHT_WATCH")
    assert "a roster of that name already" in again.text
    assert (names(), night.slug) == (["Main guard", "2nd Night_watch"], "r-2nd-night-watch")
    assert str(night.posts.get().under_scale(night.rules.rest_days)) == "18:00–08:00"


def test_a_new_roster_joins_the_months_ahead_and_not_the_one_under_way(
    admin, unit, published, wait_until
):
    wait_until("2027-06-10 12:00")
    factories.draft_rotation(unit, factories.open_month(unit, JULY))
    factories.open_month(unit, date(2027, 8, 1))
    roster = add_roster(admin, "officer", "Gate")
    stages = {month.first_day.month: month.stage for month in roster.months.all()}
    assert stages == {7: Stage.SOLVING, 8: Stage.COLLECTING}


def test_only_those_not_yet_asked_are_asked_for_their_wishes(admin, unit):
    promote(unit.soldiers[:2], "CB")
    Roster.main().ranks.set(ranks("S2"))
    factories.open_month(unit)
    add_roster(admin, "other", "Gate")
    asked = Notice.objects.filter(kind=Notice.Kind.WISHES_OPEN).values_list("person", flat=True)
    assert sorted(asked) == ids(unit.soldiers)


def test_members_follow_criteria_and_names_and_the_preview_saves_nothing(admin, unit):
    corporals, roster = unit.soldiers[:4], Roster.main()
    promote(corporals, "CB")
    for person, part in ((corporals[0], Part.NONE), (unit.soldiers[9], Part.RED_ONLY)):
        send(admin, "/people/several/", person=person.pk, roster=roster.pk, part=part)
    preview = admin.post(f"/rosters/members/?roster={roster.pk}", {"ranks": ranks("CB")}).text
    assert "4 members" in preview
    assert "S2 Soldier09 · Red days only" in preview
    assert len(members_of(roster)) == 17
    send(admin, f"/rosters/{roster.pk}/", ranks=ranks("CB"))
    assert members_of(roster) == [*corporals[1:], unit.soldiers[9]]


def test_the_scarcest_roster_is_suggested_first_and_a_move_sent_twice_moves_once(admin, unit):
    promote(unit.soldiers[:3], "CB")
    plenty = add_roster(admin, "officer", "Plenty")
    scarce = add_roster(admin, "officer", "Scarce", ranks=ranks("CB"))
    for _twice in range(2):
        admin.post("/rosters/order/", {"move": scarce.pk, "before": plenty.pk})
    assert names() == ["Guard", "Scarce", "Plenty"]
    admin.post("/rosters/order/", {"suggested": ""})
    assert names() == ["Scarce", "Guard", "Plenty"]
    assert "Suggested order" not in admin.get("/rosters/").text


def test_a_sergeant_keeps_the_ticked_rosters_or_else_all(admin, unit):
    gate, field = add_roster(admin, "officer", "Gate"), f"rosters_{unit.sergeant.pk}"
    admin.post("/rosters/keepers/", {field: gate.pk})
    assert list(rosters_kept_by(unit.sergeant)) == [gate]
    assert "No sergeant keeps it" in admin.get("/rosters/").text
    admin.post("/rosters/keepers/", {})
    assert rosters_kept_by(unit.sergeant).count() == 2


def test_a_rosters_rules_reach_its_own_open_months_on_request(admin, collecting):
    gate = add_roster(admin, "officer", "Gate")
    send(admin, f"/rosters/{gate.pk}/rules/", rest_days=5, in_open_months=False)
    send(admin, f"/rosters/{gate.pk}/rules/", method="wishes")
    rules = gate.months.get().rules
    assert (rules.method, rules.rest_days) == ("wishes", 2)
    assert Roster.objects.get(pk=gate.pk).rules.rest_days == 5


def test_removing_an_unused_roster_asks_and_leaves_the_unit_as_it_was(admin, unit, collecting):
    gate = add_roster(admin, "officer", "Gate")
    Keeper.objects.create(person=unit.sergeant).rosters.add(gate)
    factories.solve_month(unit, collecting)
    question = admin.post(f"/rosters/{gate.pk}/remove/")
    assert (list(losses(question).values()), len(names())) == ([["Gate"]], 2)
    assert [agree(admin, question).status_code for _twice in range(2)] == [302, 302]
    assert (names(), Month.objects.get(), Post.objects.count()) == ([""], collecting, 2)
    assert rosters_kept_by(unit.sergeant).count() == 1


def test_a_published_roster_is_not_removed_and_the_last_is_not_closed(admin, published):
    address = f"/rosters/{published.roster_id}/"
    assert "needs one roster" in send(admin, f"{address}close/").text
    add_roster(admin, "officer", "Gate")
    assert "can only be closed" in admin.post(f"{address}remove/", follow=True).text


def test_a_closed_roster_leaves_later_months_and_can_come_back(admin, unit, published):
    factories.open_month(unit, JULY)
    add_roster(admin, "officer", "Gate", first_month=JULY)
    address = f"/rosters/{published.roster_id}/close/"
    agree(admin, send(admin, address, retired_from=june(20)))
    assert factories.days_of(published, unit.soldiers[0]) == [1, 7, 13, 19]
    assert published.roster.months.count() == 1
    assert Notice.objects.filter(kind=Notice.Kind.WISHES_OPEN, month__first_day=JULY).count() == 18
    send(admin, address, retired_from="")
    assert published.roster.months.count() == 2


def test_splitting_moves_a_post_from_a_coming_month_with_what_belongs_to_it(admin, unit):
    corporals = unit.soldiers[:4]
    promote(corporals, "CB")
    unit.guard.ranks.set(ranks("S2"))
    Post.objects.filter(pk=unit.guard.pk).update(on_working_days=0, on_red_days=0)
    unit.reserve.delete()
    Rules.objects.update(weekend_caps="off")
    old = Post.objects.create(name="Corporal", on_working_days=1, on_red_days=1, hours=12)
    old.ranks.set(ranks("CB"))
    old.dates.create(date=date(2027, 7, 9), demand=0)
    Keeper.objects.create(person=unit.sergeant).rosters.add(old.roster)
    duties = [(day, old, corporals[day % 3]) for day in range(1, 31)]
    published = several_rosters.publish_by_hand(unit, factories.open_month(unit), duties)
    july = factories.open_month(unit, JULY)
    july.pins.create(person=corporals[0], post=old, date=date(2027, 7, 20))

    address = f"/rosters/{old.roster_id}/split/"
    assert "first_month" in send(admin, address, first_month=JUNE).context["form"].errors
    for _twice in range(2):
        send(admin, address, posts=[old.pk], name="Corporals", first_month=JULY)

    new = Post.objects.get(roster__name="Corporals")
    roster = new.roster
    assert (Post.objects.get(pk=old.pk).retired_from, new.hours) == (JULY, 12)
    assert fresh(published).current == published.current
    assert (members_of(roster), roster.rules.rest_days) == (corporals, 2)
    assert roster in rosters_kept_by(unit.sergeant)
    assert (roster.months.get().pins.get().post, new.dates.get().demand) == (new, 0)
    assert last_served(roster.pk, before=JULY)[corporals[0].pk]["black"] == june(30)
    tally = accounts(Period(None, None, roster.pk), ids(corporals))
    assert min(tally, key=lambda pk: tally[pk].ahead.duties) == corporals[3].pk


@pytest.mark.parametrize("address", ["/rosters/", "/posts/", "/rosters/keepers/", "/posts/new/"])
def test_twenty_rosters_take_no_more_queries_than_two(admin, address):
    counts = []
    for numbers in (range(1), range(1, 19)):
        for number in numbers:
            several_rosters.add_roster(f"Roster {number}")
        with CaptureQueriesContext(connection) as queries:
            assert admin.get(address).status_code == 200
        counts.append(len(queries))
    assert counts[0] == counts[1]


def test_the_menu_mentions_rosters_and_the_queue_only_once_there_are_such(admin):
    def pages():
        menu = admin.get("/posts/").context["menu"]
        return {entry.page for _title, entries in menu for entry in entries}

    before = pages()
    add_roster(admin, "officer", "Gate")
    assert (pages() - before, before - pages()) == ({"rosters", "queue"}, {"rules"})


def test_the_guards_commander_and_corporal_get_codes_of_their_own(admin):
    guard = add_roster(admin, "guard", "Gate")
    assert [post.short_code for post in guard.posts.all()] == ["CMD", "CPL", "SE", "DD"]
