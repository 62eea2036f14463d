"""A roster that may leave places empty, and repairs that favour whoever is behind."""

import pytest

from benchmarks.units import paper_unit
from scheduling.solver.params import Params
from scheduling.solver.problem import Person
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
    month = paper_unit(40, 11).model_copy(update={"allow_unfilled": True})
    month = month.model_copy(
        update={"rules": month.rules.model_copy(update={"max_weekend_days": None})}
    )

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


def one_gap(*stand_ins, published=None):
    ill = Person(id="ill", absent=days(4))
    published = roster(ill=[4], **(published or {"a": [1], "b": [2], "c": [3]}))
    return problem([ill, *stand_ins], repair=repair(4, published))


@pytest.mark.parametrize("seed", range(5))
def test_of_equal_repairs_the_one_who_is_behind_gets_the_duty(seed):
    balances = {"a": 0.4, "b": -0.6, "c": 0.0}
    month = one_gap(*(Person(id=name, balance={"duty": ahead}) for name, ahead in balances.items()))

    assert served(solve(month, Params(seed=seed)))["b"] == [2, 4]


def test_what_the_month_has_already_given_counts_towards_being_behind():
    people = Person(id="a", balance={"duty": -0.6}), Person(id="b", balance={"duty": 0.1})

    result = solve(one_gap(*people, published={"a": [1, 2], "b": [3]}))

    assert served(result)["b"] == [3, 4]


@pytest.mark.parametrize("seed", range(3))
def test_in_a_first_month_the_one_with_fewer_duties_is_behind(seed):
    month = one_gap("a", "b", published={"a": [1, 2], "b": [3]})

    assert served(solve(month, Params(seed=seed)))["b"] == [3, 4]


def test_a_repair_takes_nobody_too_far_ahead_unless_nobody_else_can_serve():
    keen = Person(id="a", wanted=days(4), balance={"duty": 0.6})

    def repaired(*others):
        month = one_gap(keen, *others)
        limited = month.repair.model_copy(update={"most_ahead": 1})
        return solve(month.model_copy(update={"repair": limited}))

    assert served(repaired("b", "c"))["a"] == [1]
    assert repaired(*(Person(id=name, barred=days(4)) for name in "bc")).widened == ("a",)


def test_a_wish_counts_for_more_than_the_tally():
    people = Person(id="a", wanted=days(4)), Person(id="b", balance={"duty": -3}), Person(id="c")

    assert served(solve(one_gap(*people)))["a"] == [1, 4]
