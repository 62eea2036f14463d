import re
from datetime import date

from people.models import Person, Rank, RankHeld
from scheduling.models import Post, Rules
from scheduling.viewing.codes import codes_of
from tests import factories
from tests.factories import june
from tests.reading import words_of
from tests.several_rosters import add_roster, month_of, publish_by_hand

CALENDAR, GRID = "/months/2027-06/roster/", "/months/2027-06/grid/"


def test_the_calendar_names_a_small_post_and_counts_a_large_one(db, travel, client_of):
    unit = factories.small_unit(size=30, guards=4)
    factories.publish_rotation(unit, factories.open_month(unit))
    page = words_of(client_of(unit.sergeant).get(CALENDAR))
    assert "1 Tuesday GU 4 people RE S2 Soldier04 2 Wednesday" in page


def test_only_staff_see_in_the_calendar_that_someone_cannot_serve(unit, published, client_of):
    factories.record_absence(unit, unit.soldiers[0], june(13), june(13))
    assert "13 Sunday 1 missing" in words_of(client_of(unit.sergeant).get(CALENDAR))
    assert "missing" not in words_of(client_of(unit.soldiers[5]).get(CALENDAR))


def test_a_crowded_calendar_folds_each_roster_into_a_line(unit, client_of):
    posts = [add_roster(f"Watch {number}") for number in range(15)]
    factories.publish_rotation(unit, factories.open_month(unit))
    for post in posts:
        publish_by_hand(unit, month_of(post), [])
    page = words_of(client_of(unit.sergeant).get(CALENDAR))
    assert "1 Tuesday 15 missing 3 · Main guard" in page
    assert "and 2 more" in page


def test_posts_that_would_share_a_code_are_told_apart():
    names = ["North gate", "Night guard", "Armoury"]
    posts = [Post(pk=pk, name=name) for pk, name in enumerate(names)]
    posts.append(Post(pk=3, name="Other", code="NG1"))
    assert list(codes_of(posts).values()) == ["NG2", "NG3", "AR", "NG1"]


def test_the_grid_shows_codes_and_narrows_to_one_post(unit, published, client_of):
    Post.objects.filter(pk=unit.guard.pk).update(code="<G>")
    client = client_of(unit.sergeant)
    page = client.get(GRID).text
    assert (page.count(">&lt;G&gt;</a>"), page.count(">RE</a>")) == (60, 30)
    rows = client.get(f"{GRID}?post={unit.reserve.pk}").context["rows"]
    assert [row.person for row in rows] == unit.soldiers[2::3]
    assert len(client.get(f"{GRID}?post=nonsense").context["rows"]) == 18


def test_the_grid_marks_brown_days_and_weekly_unavailability(unit, published, client_of):
    Rules.objects.update(colours="brown")
    unit.soldiers[1].weekly_unavailabilities.create(weekdays=[1], first_day=published.first_day)
    page = client_of(unit.sergeant).get(GRID).text
    assert re.findall(r"(\d+)<sup>B</sup>", page) == ["4", "11", "18", "25"]
    assert page.count(">/</td>") == 4  # Of five Tuesdays, one has a duty already.


def test_a_unit_with_no_on_call_post_is_shown_no_on_call(unit, client_of):
    unit.reserve.delete()
    publish_by_hand(unit, factories.open_month(unit), [(1, unit.guard, unit.soldiers[0])])
    for address in (GRID, "/months/2027-06/statistics/", "/tally/"):
        assert "On call" not in client_of(unit.sergeant).get(address).text


def test_the_view_by_post_names_each_day_and_leads_to_each_place(unit, collecting, client_of):
    soldier = unit.soldiers[0]
    publish_by_hand(unit, collecting, [(1, unit.guard, soldier)])
    response = client_of(unit.sergeant).get(f"{GRID}?by=post")
    assert "Day Guard Reserve Tue 1 Jun S2 Soldier00 1 empty place 1 empty" in words_of(response)
    for person_id in (soldier.pk, 0):
        assert f'href="/days/2027-06-01/{unit.guard.pk}/{person_id}/"' in response.text


def test_the_papers_names_for_the_measures_are_only_in_the_details(unit, published, client_of):
    page = client_of(unit.sergeant).get("/months/2027-06/statistics/").text
    assert "Erro 1" in page
    assert not re.search(r"Erro \d|Atend", re.sub(r"(?s)<details.*?</details>", "", page))


def test_each_day_shows_the_rank_that_was_held_on_it(unit, published, travel, client_of):
    soldier, corporal = unit.soldiers[1], Rank.objects.get(code="CB")
    RankHeld.objects.create(person=soldier, since=date.min, rank=soldier.rank, seniority=2)
    RankHeld.objects.create(person=soldier, since=june(10), rank=corporal)
    Person.objects.filter(pk=soldier.pk).update(rank=corporal, seniority=None)
    travel("2027-06-20 12:00")
    client = client_of(unit.sergeant)
    assert "S2 Soldier01" in client.get("/days/2027-06-07/").text
    assert "CB Soldier01" in client.get("/days/2027-06-13/").text
    for address in (CALENDAR, f"{GRID}?by=post"):
        page = words_of(client.get(address))
        assert page.count("S2 Soldier00 S2 Soldier01") == 2
        assert page.count("CB Soldier01 S2 Soldier00") >= 3
