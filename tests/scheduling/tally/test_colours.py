"""Brown and purple days, on-call on red days, turns at posts and refused wishes."""

from datetime import date

import pytest

from people.models import Unit
from scheduling.models import Post, RedDay, Roster, Rules
from scheduling.papers.printouts import printout_of
from scheduling.papers.spreadsheet import roster_table
from scheduling.publishing.planning import month_problem
from scheduling.publishing.refreshing import refresh_months
from scheduling.roster.colours import Palette
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.tally.last_served import last_served
from scheduling.tally.queries import accounts
from tests import factories
from tests.factories import fresh, june, open_month, run_jobs
from tests.several_rosters import publish_by_hand

JULY = date(2027, 7, 1)
BOTH = ("purple", "brown")


@pytest.fixture
def coloured(unit):
    """Thursday 3 June is a holiday, and Thursday 24 June a feast."""
    Rules.objects.update(colours="both", evens_out_months=True)
    RedDay.objects.create(date=june(3), name="Invented holiday")
    RedDay.objects.create(date=june(24), name="Invented feast", is_feast=True)


def account_of(person, *days):
    return accounts(Period(*days), [person.pk])[person.pk]


def as_seen(month, person):
    return next(one for one in month_problem(month).people if one.id == str(person.pk))


def test_eves_are_brown_and_feasts_purple_also_to_the_database(unit, coloured):
    month = factories.publish_rotation(unit, open_month(unit))
    assert Palette().further_days(month) == {
        "purple": [june(24)],
        "brown": [june(day) for day in (2, 4, 11, 18, 23, 25)],
    }
    expected = {}
    for duty in sorted(duties_of(month.current, post=unit.guard)):
        expected.setdefault(duty.person_id, {})[Palette().colour_of(duty.date, BOTH)] = duty.date
    assert last_served(month.roster_id, before=JULY, further=BOTH) == expected


def test_they_are_tallied_within_black_and_red_and_handed_on(unit, coloured, client_of):
    soldier = unit.soldiers[0]
    days = [(4, unit.guard), (8, unit.guard), (12, unit.reserve), (24, unit.guard)]
    publish_by_hand(unit, open_month(unit), [(day, post, soldier) for day, post in days])
    whole, part = account_of(soldier), account_of(soldier, june(2), june(20))
    assert (whole.served, whole.further_served) == ((2, 1, 1), (1, 1, 1))
    assert whole.further_share == pytest.approx((1 / 18,) * 3)
    assert (part.further_served, part.further_share.purple) == ((1, 0, 1), 0)
    balance = as_seen(open_month(unit, JULY), soldier).balance
    assert (balance.colours, balance.red_on_call) == ({"purple": 0.944, "brown": 0.944}, 0.944)
    client = client_of(unit.admin)
    assert "Purple days: 1 (+0.9)" in client.get("/tally/").text
    assert "Brown days: done" in client.get("/tally/tally.csv").text
    headings = roster_table(printout_of(june(22), june(26))).headings
    assert [heading[-3:] for heading in headings[4:9]] == ["Jun", "(B)", "(P)", "(B)", "(R)"]


@pytest.mark.parametrize(("before", "after"), [("none", "both"), ("both", "none")])
def test_turning_colours_on_or_off_changes_no_past_tally(unit, coloured, before, after):
    Rules.objects.update(colours=before)
    factories.publish_rotation(unit, open_month(unit))
    ids = [soldier.pk for soldier in unit.soldiers]
    tally = accounts(Period(), ids)
    Rules.objects.filter(month=None).update(colours=after)
    refresh_months()
    assert accounts(Period(), ids) == tally


def test_a_month_evens_out_brown_days_and_a_repair_moves_nobody_for_them(unit, coloured):
    month = factories.publish_draft(unit, factories.solve_month(unit, open_month(unit)))
    assert max(account_of(soldier).further_served.brown for soldier in unit.soldiers) == 1
    [lost, _other] = duties_of(month.current, date=june(11), post=unit.guard)
    sick = next(soldier for soldier in unit.soldiers if soldier.pk == lost.person_id)
    factories.record_absence(unit, sick, june(11), june(11))
    run_jobs()
    before, after = (
        {d.cell for d in duties_of(each)} for each in (month.current, fresh(month).draft)
    )
    assert before - after == {lost.cell}


def test_nobody_serves_christmas_and_new_year_even_by_wish(unit, travel):
    Rules.objects.update(colours="purple")
    christmas, new_year = date(2027, 12, 25), date(2028, 1, 1)
    soldier = unit.soldiers[-1]  # The most junior is first in line for any colour.
    for day in (christmas, new_year):
        RedDay.objects.create(date=day, name="Feast", is_feast=True)
    travel("2027-11-20 12:00")
    publish_by_hand(unit, open_month(unit, christmas.replace(day=1)), [(25, unit.guard, soldier)])
    Post.objects.filter(pk=unit.reserve.pk).update(on_working_days=0, on_red_days=0)
    january = open_month(unit, new_year)
    january.window.wishes.create(person=soldier, date=new_year, kind="wanted")
    assert as_seen(january, soldier).last_served.colours == {"purple": christmas}
    assert not duties_of(factories.solve_month(unit, january).draft, person=soldier, date=new_year)


def test_each_colour_has_its_queue(unit, coloured, client_of):
    Rules.objects.update(method="queue")
    roster, client, first = Roster.main(), client_of(unit.sergeant), unit.soldiers[0]
    typed = {f"purple-{each.pk}": "2026-12-25" for each in unit.soldiers[1:]}
    client.post(f"/queue/{roster.pk}/last-duties/", typed | {f"black-{first.pk}": "2027-05-20"})
    month = factories.publish_draft(unit, factories.solve_month(unit, open_month(unit)))
    page = client.get("/queue/?day=2027-06-24").context
    assert [str(queue["title"])[:3] for queue in page["queues"]] == ["Bla", "Red", "Pur", "Bro"]
    assert page["queues"][2]["rows"][0].person == page["call"].lines[0].person == first
    served = {duty.person_id for duty in duties_of(month.current, date=june(24), post=unit.guard)}
    assert {line.person.pk for line in page["call"].lines if line.serves} == served


@pytest.mark.parametrize(("region", "colours"), [("BR-SP", "purple"), ("US", "none")])
def test_purple_is_on_for_a_new_brazilian_roster(unit, region, colours):
    Unit.objects.update(region=region)
    assert Roster.objects.create(name="New", slug="new").standing_rules().colours == colours


def test_suggested_feasts_are_marked(unit, client_of):
    days = ["2027-09-07", "2027-12-25", "2028-01-01", "2028-02-29"]
    client_of(unit.admin).post("/calendar/holidays/", {"day": days})
    assert list(RedDay.objects.values_list("is_feast", flat=True)) == [False, True, True, True]


@pytest.mark.parametrize(("is_on", "weight"), [(False, 1), (True, 8)])
def test_refused_wishes_can_count_for_more(unit, is_on, weight):
    Rules.objects.update(favours_refused_wishes=is_on)
    month, junior = open_month(unit), unit.soldiers[-1]
    for day, kind in ((1, "wanted"), (10, "wanted"), (20, "unwanted"), (21, "unwanted")):
        month.window.wishes.create(person=junior, date=june(day), kind=kind)
    publish_by_hand(unit, month, [(1, unit.guard, junior), (20, unit.guard, junior)])
    july = open_month(unit, JULY)
    assert (as_seen(july, junior).weight, as_seen(july, unit.soldiers[0]).weight) == (weight, 10)


def test_the_posts_lately_stood_reach_the_solver(unit):
    Rules.objects.update(evens_out_months=True)
    gate = Post.objects.create(name="Gate", on_working_days=1, on_red_days=1)
    soldier = unit.soldiers[0]
    days = [(1, unit.guard), (8, unit.guard), (15, gate), (22, unit.reserve)]
    publish_by_hand(unit, open_month(unit), [(day, post, soldier) for day, post in days])
    posts = as_seen(open_month(unit, JULY), soldier).posts_served
    assert posts == {str(unit.guard.pk): 2, str(gate.pk): 1}
