"""A roster that leaves the days after it coverable."""

import random

import pytest

from benchmarks.units import month_of
from benchmarks.wishes import wishful_person
from scheduling.solver.params import OutOfTimeError
from scheduling.solver.problem import Person, Post, Problem, Rules
from scheduling.solver.rules import cells_by_person
from scheduling.solver.search.planning import Planner
from scheduling.solver.solve import solve
from tests.solver.builders import days, free, june, post, problem, repair, roster, served


def ahead(month, look_ahead):
    return Problem(**dict(month, look_ahead=look_ahead))


def two_people():
    """Only "a" can serve on the 2nd, the day after the period, and wants the 1st."""
    people = [free("a", wanted=days(1)), free("b", absent=days(2))]
    return problem(people, last=1, rest_days=1)


def test_a_wish_gives_way_to_the_day_after():
    result = solve(ahead(two_people(), 1))

    assert (result.status, served(result), result.looked_ahead) == ("optimal", {"b": [1]}, 1)
    assert (solve(two_people()).objective, solve(two_people()).looked_ahead) == (1, None)


def test_it_looks_as_far_as_it_can():
    people = [free("a", wanted=days(1), absent=days(4)), free("b", absent=days(2, 4))]

    result = solve(ahead(problem(people, last=1, rest_days=1), 9))

    assert (result.status, served(result), result.looked_ahead) == ("optimal", {"b": [1]}, 2)


def test_a_derived_load_widens_for_it():
    people = [Person(id="a"), Person(id="b", absent=days(2))]
    month = problem(people[::-1], last=1, rest_days=1)

    assert (solve(month).widened, solve(ahead(month, 1)).widened) == ((), ("b", "a"))


def test_no_rest_is_shortened_and_no_place_left_empty_for_it():
    month = problem(["a"], last=1, rest_days=1, least_rest_hours=0)

    result = solve(ahead(month.model_copy(update={"allow_unfilled": True}), 1))

    assert (served(result), result.looked_ahead) == ({"a": [1]}, 0)


@pytest.mark.parametrize(("breakable", "reached"), [([], 6), (["weekends_apart"], 14)])
def test_weekends_that_cannot_stay_apart_cut_it_short_only_if_they_must(breakable, reached):
    rules = {"consecutive_weekends": False, "breakable": breakable}
    month = problem("abc", first=4, last=6, rest_days=1, **rules)

    assert solve(ahead(month, 14)).looked_ahead == reached


def test_a_breakable_rule_is_still_kept_ahead_where_it_can_be():
    people = [free("a", wanted=days(6)), free("b", absent=days(12))]
    posts = [dict(post(demand=0), demand_on={june(6): 1, june(12): 1})]
    rules = {"consecutive_weekends": False, "breakable": ["weekends_apart"]}
    month = Problem(**dict(problem(people, last=6, **rules), posts=posts, look_ahead=6))

    assert served(solve(month)) == {"b": [6]}


def test_serving_ahead_disturbs_nobody_in_a_repair():
    people = [free("ill", absent=days(1, 2)), free("a"), free("b", absent=days(2))]
    month = problem(people, last=1, rest_days=1, repair=repair(1, roster(ill=[1])))

    result = solve(ahead(month, 1))

    assert (served(result), result.stats.people_disturbed) == ({"b": [1]}, 1)


def test_a_search_stopped_before_it_looked_ahead_keeps_its_roster_and_says_so(monkeypatch):
    def out_of_time(*arguments):
        raise OutOfTimeError

    monkeypatch.setattr(Planner, "_any_roster", out_of_time)

    result = solve(ahead(two_people(), 1))

    assert (result.status, served(result), result.looked_ahead) == ("feasible", {"a": [1]}, 0)


def test_demand_may_be_stated_for_the_days_ahead_and_no_further():
    fields = dict(two_people(), posts=[dict(post(), demand_on={june(2): 0})])

    assert solve(Problem(**dict(fields, look_ahead=1))).objective == 1
    with pytest.raises(ValueError, match="outside the period"):
        Problem(**fields)


def chained_months(look_ahead):
    """The paper's own unit through a year, each month following on from the one before."""
    rng, served = random.Random(0), {}
    for month in range(1, 13):
        days, people = month_of(2027, month), []
        for place in range(90):
            person = wishful_person(rng, days, place, 90)
            adjacent = tuple(day for day, _ in served.get(person.id, ()))
            people.append(person.model_copy(update={"adjacent_duties": adjacent}))
        weekend_days = sum(day.weekday() >= 5 for day in days)
        rules = Rules(
            rest_days=3, consecutive_weekends=False, max_weekend_days=3 if weekend_days > 8 else 2
        )
        posts = (Post(id="guard", kind="duty", demand=19),)
        problem = Problem(
            start=days[0],
            end=days[-1],
            rules=rules,
            posts=posts,
            people=people,
            look_ahead=look_ahead,
        )
        result = solve(problem)
        served = cells_by_person(result.assignments)
        yield result


def test_twelve_chained_months_of_the_papers_unit_all_have_a_roster():
    results = list(chained_months(look_ahead=14))

    assert [(each.status, each.looked_ahead) for each in results] == [("optimal", 14)] * 12
