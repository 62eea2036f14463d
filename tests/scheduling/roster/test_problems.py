from datetime import date, timedelta

import pytest

from people.models import Qualification, Rank
from preferences.models import Wish
from scheduling.models import DateDemand, PriorDuty, RedDay, Rules, SpecialLoad
from scheduling.publishing.planning import month_problem
from scheduling.roster.stored import duties_of
from scheduling.solver.problem import Mark
from scheduling.solver.reading import read_problem
from tests import factories
from tests.factories import fresh, june


def test_a_month_keeps_its_own_copy_of_the_rules(unit, collecting):
    Rules.objects.exclude(roster=None).update(rest_days=5)
    assert month_problem(fresh(collecting)).rules.rest_days == 2


@pytest.mark.parametrize(
    ("first_day", "cap"), [(date(2027, 6, 1), 2), (date(2027, 7, 1), 3), (date(2027, 8, 1), 3)]
)
def test_the_weekend_cap_is_three_in_a_month_of_five_weekends(unit, first_day, cap):
    assert month_problem(factories.open_month(unit, first_day)).rules.max_weekend_days == cap


def test_single_dates_closed_days_and_holidays_are_staffed_as_told(unit, collecting):
    unit.guard.on_red_days = 1
    unit.guard.save()
    RedDay.objects.create(date=june(8), name="Invented holiday")
    DateDemand.objects.create(post=unit.guard, date=june(9), demand=4)
    DateDemand.objects.create(post=unit.guard, date=june(10), demand=0)
    draft = factories.solve_month(unit, collecting).draft
    guards = [len(duties_of(draft, post=unit.guard, date=june(day))) for day in range(6, 12)]
    assert guards == [1, 2, 1, 4, 0, 2]


def test_eligibility_needs_both_the_rank_and_the_qualification(unit, collecting):
    driver = Qualification.objects.create(name="Driver")
    both, rank_only = factories.add_person("Both", 50, "CB"), factories.add_person("Rank", 51, "CB")
    driver.people.set([both, unit.soldiers[0]])
    unit.guard.qualification = driver
    unit.guard.save()
    unit.guard.ranks.set(Rank.objects.filter(code="CB"))
    posts = {person.id: person.posts for person in month_problem(collecting).people}
    assert posts[str(both.pk)] is None
    assert posts[str(rank_only.pk)] == posts[str(unit.soldiers[0].pk)] == (str(unit.reserve.pk),)


def test_a_special_load_is_met_exactly(unit, collecting):
    SpecialLoad.objects.create(month=collecting, person=unit.soldiers[3], duties=1)
    draft = factories.solve_month(unit, collecting).draft
    assert [duty.post_id for duty in duties_of(draft, person=unit.soldiers[3])] == [unit.guard.pk]


def test_rest_and_weekends_remember_the_published_month_before(unit, published):
    Rules.objects.exclude(roster=None).update(weekends_apart="always")
    july = factories.open_month(unit, date(2027, 7, 1))
    last_guard, weekend_guard = unit.soldiers[15], unit.soldiers[3]  # 30 June, and Saturday 26 June
    for person, day in ((last_guard, 2), (weekend_guard, 3)):
        Wish.objects.create(
            window=july.window, person=person, date=date(2027, 7, day), kind="wanted"
        )
    draft = factories.solve_month(unit, july).draft
    assert not duties_of(draft, person=last_guard, date__lte=date(2027, 7, 2))
    assert not duties_of(draft, person=weekend_guard, date__in=[date(2027, 7, 3), date(2027, 7, 4)])


def test_a_first_month_uses_the_last_duties_that_the_admin_typed(unit, collecting, client_of):
    soldier, client = unit.soldiers[0], client_of(unit.admin)
    address = "/months/2027-06/settings/last-duties/"
    assert "Give a recent day" in client.post(address, {f"last_{soldier.pk}": "2027-06-02"}).text
    assert not PriorDuty.objects.exists()
    client.post(
        address, {f"last_{soldier.pk}": "2027-05-31", f"weekend_{soldier.pk}": "2027-05-29"}
    )
    assert month_problem(collecting).people[0].adjacent_duties == (
        june(1) - timedelta(3),
        june(1) - timedelta(1),
    )


def test_separate_on_call_wishes_name_their_posts(unit):
    month = factories.open_month(unit, separate_on_call=True)
    for day, for_on_call in ((3, False), (4, True)):
        Wish.objects.create(
            window=month.window,
            person=unit.soldiers[0],
            date=june(day),
            kind="wanted",
            for_on_call=for_on_call,
        )
    assert month_problem(month).people[0].wanted == (
        Mark(date=june(3), post=str(unit.guard.pk)),
        Mark(date=june(4), post=str(unit.reserve.pk)),
    )


def test_the_downloaded_file_is_the_very_problem(unit, collecting, client_of):
    download = client_of(unit.admin).get("/months/2027-06/problem.json")
    assert read_problem(download.content) == month_problem(collecting)
