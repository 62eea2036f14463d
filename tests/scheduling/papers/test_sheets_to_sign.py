"""The month on one sheet, and the swap form."""

from datetime import time

import pytest
from django.urls import reverse

from scheduling.models import Post, Roster, Swap
from scheduling.roster.drafts import store_version
from tests import factories
from tests.factories import june
from tests.several_rosters import add_roster, month_of, publish_by_hand


def test_each_roster_has_one_signed_sheet(unit, fetch, pages_of):
    night = add_roster("Night", starts_at=time(18), hours=14)
    factories.open_month(unit)
    factories.publish_rotation(unit, month_of(unit.guard))
    publish_by_hand(unit, month_of(night), [(2, night, unit.soldiers[12])])
    first, second = pages_of(fetch("roster_by_post"))
    assert "June 2027 · Main guard Day Guard Reserve 09:00 09:00" in first
    assert "05 Sat (R) S2 Soldier12, S2 Soldier13 S2 Soldier14" in first
    assert "Night 18:00–08:00 01 Tue [1 empty place] 02 Wed S2 Soldier12" in second
    assert "Approved the roster" in first
    assert "Approved the roster" in second


@pytest.mark.parametrize(("guards", "is_one_page"), [(13, True), (40, False)])
def test_a_large_guard_shrinks_or_runs_on_and_loses_nobody(
    db, travel, client_of, pages_of, guards, is_one_page
):
    unit = factories.small_unit(size=guards + 1, guards=guards)
    month = factories.open_month(unit)
    duties = factories.rotation(unit, month)
    month.current = store_version(month=month, duties=duties, kind="solved")
    month.save()
    for post in (unit.guard, unit.reserve):
        month.demands.create(post=post, on_working_days=1, on_red_days=1)
    days = {"first_day": june(1), "last_day": june(30)}
    pages = pages_of(client_of(unit.sergeant).get(reverse("roster_by_post"), days))
    assert (len(pages) == 1) == is_one_page
    assert " ".join(pages).count("S2 Soldier") == 30 * (guards + 1)


def test_many_posts_take_a_further_sheet(unit, fetch, pages_of):
    for number in range(14):
        Post.objects.create(
            roster=unit.guard.roster, name=f"Gate{number}", on_working_days=1, on_red_days=1
        )
    publish_by_hand(unit, factories.open_month(unit), [(2, unit.guard, unit.soldiers[0])])
    text = " ".join(pages_of(fetch("roster_by_post")))
    assert all(f"Gate{number} " in text for number in range(14))
    assert text.count("Approved the roster") == 2


def test_the_swap_form_names_both_and_is_for_them(unit, give_away, fetch, pages_of, client_of):
    give_away()
    swap = Swap.objects.get()
    [page] = pages_of(fetch("swap_form", swap.pk))
    assert (
        "Day Monday, June 7, 2027 Post and hours Guard · 09:00 "
        "Was rostered S2 Soldier00 · 7000 · Invented Soldier00 Will serve S2 Soldier11"
    ) in page
    assert "No duty is taken in return" in page
    assert "S2 Soldier00 S2 Soldier11 Hands over the duty Takes the duty Approved the swap" in page
    address = reverse("swap_form", args=[swap.pk])
    assert client_of(unit.soldiers[11]).get(address).status_code == 200
    assert client_of(unit.soldiers[5]).get(address).status_code == 404


def test_the_return_goes_the_other_way(unit, give_away, fetch, pages_of):
    give_away()
    Swap.objects.update(return_date=june(10), return_post=unit.guard)
    [page] = pages_of(fetch("swap_form", Swap.objects.get().pk))
    assert "June 10, 2027 Post and hours Guard · 09:00 Was rostered S2 Soldier11" in page


def test_each_download_has_a_name_of_its_own(unit, fetch):
    rosters = [add_roster(name).roster_id for name in ("Night", "Museum")]
    for roster_id, name in zip(rosters, ("Караул", "Музей"), strict=True):
        Roster.objects.filter(pk=roster_id).update(name=name)
    factories.open_month(unit)
    for post in Post.objects.exclude(kind=Post.Kind.ON_CALL):
        publish_by_hand(unit, month_of(post), [])
    papers = ["roster_by_day", "roster_by_person", "roster_by_post", "grid_csv", "tally_csv"]
    files = [fetch(paper, roster=roster) for paper in papers for roster in ("", *rosters)]
    files += [fetch("tally_csv", first_day=june(30), last_day=""), fetch("tally_csv", first_day="")]
    assert len({file["Content-Disposition"] for file in files}) == len(files)
