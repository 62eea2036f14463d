from datetime import date, time

import pytest
from django.db import connection, transaction
from django.test.utils import CaptureQueriesContext

from scheduling.models import ImposedDuty, Post
from scheduling.models.feed import Wall
from scheduling.viewing.days import office_day_off
from tests import factories
from tests.factories import june
from tests.reading import words_of
from tests.several_rosters import add_roster, draft_by_hand, month_of, publish_by_hand

CALENDAR, STATISTICS = "/months/2027-06/roster/", "/months/2027-06/statistics/"


def test_a_unit_with_one_roster_sees_no_picker(unit, published, travel, client_of):
    travel("2027-06-10 12:00")
    for address in ("/", "/today/", "/days/2027-06-10/", CALENDAR, STATISTICS):
        assert "picker" not in client_of(unit.sergeant).get(address).text


def test_a_day_covers_the_unit_or_one_roster(unit, night, both, client_of):
    client = client_of(unit.soldiers[0])
    whole = words_of(client.get("/days/2027-06-08/"))
    assert "Soldier03" in whole
    assert "Night · 18:00–08:00 · 1 person S2 Soldier12" in whole
    one = words_of(client.get(f"/days/2027-06-08/?roster={night.roster_id}"))
    assert "Soldier12" in one
    assert "Soldier03" not in one


def test_a_watch_of_the_small_hours_opens_its_day(unit, client_of):
    demand = {"on_working_days": 1, "on_red_days": 1}
    watch = Post.objects.create(name="Middle watch", starts_at=time(0), hours=4, **demand)
    publish_by_hand(unit, factories.open_month(unit), [(8, watch, unit.soldiers[0])])
    day = client_of(unit.sergeant).get("/days/2027-06-08/").context["day"]
    assert [guard.post for guard in day.guards] == [watch, unit.guard, unit.reserve]


def test_the_calendar_marks_my_duties_in_every_roster_and_from_above(unit, both, client_of):
    soldier = unit.soldiers[12]
    ImposedDuty.objects.create(person=soldier, name="Parade", date=june(14), hours=4, rest_hours=0)
    for address in (CALENDAR, "/months/2027-06-night/roster/"):
        page = words_of(client_of(soldier).get(address))
        assert "Guard · Main guard 09:00" in page
        assert "Night 18:00–08:00" in page
        assert "Parade 09:00–13:00" in page


def test_wishes_are_judged_over_all_rosters_once_all_are_out(unit, night, client_of):
    month, soldier = factories.open_month(unit), unit.soldiers[12]
    for day, kind in ((5, "wanted"), (8, "wanted"), (14, "unwanted"), (20, "unwanted")):
        month.window.wishes.create(person=soldier, date=june(day), kind=kind)
    factories.publish_rotation(unit, month)
    client = client_of(soldier)
    assert [v.is_pending for v in client.get(CALENDAR).context["verdicts"]] == [False, *[True] * 3]
    assert "Not yet published: Night." in client.get(CALENDAR).text

    publish_by_hand(unit, month_of(night), [(8, night, soldier), (14, night, soldier)])
    verdicts = client.get(CALENDAR).context["verdicts"]
    assert [(v.granted, v.is_pending) for v in verdicts] == [
        (granted, False) for granted in (True, True, False, True)
    ]
    whole = client.get(STATISTICS).context["own"]
    assert (whole.outcome[:4], whole.duties) == ((2, 2, 2, 1), 7)
    guard = client.get(f"{STATISTICS}?roster={month.roster_id}").context["own"]
    assert (guard.outcome[:4], guard.duties) == ((2, 2, 2, 0), 5)


def test_a_keeper_gets_the_buttons_of_their_own_roster_alone(
    unit, night, night_keeper, both, travel, client_of
):
    travel("2027-06-08 12:00")
    factories.record_absence(unit, unit.soldiers[0], june(13), june(13))
    for address in ("/today/", "/days/2027-06-08/"):
        page = client_of(night_keeper).get(address).text
        assert f"/days/2027-06-08/{night.pk}/" in page
        assert f"/days/2027-06-08/{unit.guard.pk}/" not in page
        assert "Soldier00 cannot serve" not in page


def test_an_admin_who_keeps_another_roster_reads_the_grid_without_buttons(
    unit, night_keeper, client_of
):
    factories.draft_rotation(unit, factories.open_month(unit))
    assert client_of(night_keeper).get("/months/2027-06/grid/").status_code == 403
    night_keeper.is_admin = True
    night_keeper.save()
    page = client_of(night_keeper).get("/months/2027-06/grid/").text
    assert "Approve and publish" not in page
    assert 'href="/days/' not in page


def test_a_keeper_reads_the_figures_of_their_members_alone(unit, night_keeper, both, client_of):
    client = client_of(night_keeper)
    listed = [row.person for row in client.get(STATISTICS).context["page"]]
    assert listed == unit.soldiers[12:]
    others = words_of(client.get(f"{STATISTICS}?roster={both[0].roster_id}"))
    assert "Soldier12" not in others
    assert "By rank" not in others


def test_another_rosters_draft_stays_unseen(unit, night_keeper, client_of):
    month = factories.draft_rotation(unit, factories.open_month(unit))
    for address in (STATISTICS, f"{STATISTICS}?roster={month.roster_id}"):
        assert "figures" not in client_of(night_keeper).get(address).context
        assert "figures" in client_of(unit.sergeant).get(address).context


def test_the_grid_shows_who_serves_in_another_roster(unit, both, client_of):
    assert 'title="Night">•</span>' in client_of(unit.admin).get("/months/2027-06/grid/").text


@pytest.mark.parametrize(
    ("day", "starts_at", "hours", "earns"),
    [
        (9, 7, 12, False),  # A day turn on the eve.
        (9, 19, 12, True),
        (9, 20, 4, False),  # Ends at midnight.
        (10, 0, 4, True),
        (10, 7, 12, False),
        (9, 7, 24, True),
        (10, 0, 24, False),
    ],
)
def test_a_short_duty_earns_the_day_off_only_if_it_takes_the_night_before(
    unit, day, starts_at, hours, earns
):
    Post.objects.filter(pk=unit.guard.pk).update(starts_at=time(starts_at), hours=hours)
    publish_by_hand(unit, factories.open_month(unit), [(day, unit.guard, unit.soldiers[0])])
    assert office_day_off(june(10)) == (june(10), [unit.soldiers[0]] if earns else [])


def test_pages_make_no_more_queries_for_twenty_rosters_than_for_one(db, travel, client_of):
    def count_queries(rosters):
        travel("2027-05-20 12:00")
        unit = factories.small_unit(size=22)
        soldier, posts = unit.soldiers[0], [add_roster(f"R{n}") for n in range(1, rosters)]
        for first_day in (june(1), date(2027, 7, 1), date(2027, 8, 1)):
            factories.open_month(unit, first_day)
        for post, holder in zip([unit.guard, *posts], unit.soldiers, strict=False):
            publish_by_hand(unit, month_of(post), [(day, post, holder) for day in (4, 10, 30)])
            draft_by_hand(month_of(post, date(2027, 7, 1)), [(31, post, holder)])
        factories.record_absence(unit, soldier, date(2027, 8, 9), date(2027, 8, 9))
        Wall.objects.create(pk=1, secret="invented")
        travel("2027-06-10 12:00")
        shared = ["/", "/notices/", "/days/2027-06-10/", CALENDAR, STATISTICS]
        visits = [(reader, page) for reader in (soldier, unit.sergeant) for page in shared]
        visits += [(unit.sergeant, "/today/"), (unit.admin, "/feeds/wall/invented/")]
        visits += [(unit.sergeant, "/months/2027-06/grid/"), (soldier, "/months/2027-08/wishes/")]
        counts = {}
        for reader, address in visits:
            client = client_of(reader)
            with CaptureQueriesContext(connection) as queries:
                assert client.get(address).status_code == 200
            counts[reader.war_name, address] = len(queries)
        transaction.set_rollback(True)
        return counts

    counted = transaction.atomic(count_queries)
    assert counted(20) == counted(1)
