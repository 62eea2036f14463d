"""A roster that may leave places empty."""

from benchmarks.units import paper_unit
from scheduling.solver.edits import with_rules
from scheduling.solver.result import Vacancy
from scheduling.solver.solve import roster_exists, solve
from tests.solver.builders import days, free, june, post, problem, repair, roster, served, shifts


def partly(month):
    return month.model_copy(update={"allow_unfilled": True})


def test_an_impossible_day_blocks_no_other():
    month = partly(problem([free(name, absent=days(2), wanted=days(3)) for name in "ab"]))

    result = solve(month)

    assert (result.status, result.objective, len(result.assignments)) == ("optimal", 1, 3)
    assert result.unfilled == (Vacancy(date=june(2), post="guard", places=1),)
    assert roster_exists(month) is False


def test_on_call_places_are_left_empty_first():
    posts = [post("reserve", kind="on_call"), post()]
    keen = free("a", wanted=[{"date": june(1), "post": "reserve"}])

    result = solve(partly(problem([keen], last=1, posts=posts)))

    assert [vacancy.post for vacancy in result.unfilled] == ["reserve"]


def test_a_breakable_rule_is_broken_before_a_place_is_left_empty():
    posts = [post(only_on=(5, 12))]
    rules = {"consecutive_weekends": False, "breakable": ["weekends_apart"]}

    result = solve(partly(problem(["a"], last=12, posts=posts, **rules)))

    assert (len(result.breaches), result.unfilled) == (1, ())


def test_a_month_that_can_be_filled_gets_the_same_roster():
    month = paper_unit(30, 5)

    assert solve(partly(month)).assignments == solve(month).assignments


def test_a_month_of_the_papers_size_is_filled_as_far_as_rest_allows():
    month = partly(with_rules(paper_unit(40, 11), max_weekend_days=None))

    result = solve(month)

    # Any four days running hold 40 duties at most, and the last two days 22.
    assert (result.status, len(result.assignments)) == ("optimal", 7 * 40 + 22)


def test_a_repair_covers_what_it_can():
    people = [free("ill", absent=days(1, 2)), free("other", absent=days(1))]

    result = solve(partly(problem(people, last=2, repair=repair(1, roster(ill=[1, 2])))))

    assert served(result) == {"other": [2]}
    assert [vacancy.date for vacancy in result.unfilled] == [june(1)]


def test_pins_that_clash_still_leave_no_roster():
    month = partly(problem([free("a", pinned=shifts(1, 2))], rest_days=1))

    assert solve(month).status == "infeasible"
