"""Between repairs that are otherwise equal, the work goes to whoever is behind."""

import pytest

from scheduling.solver.params import Params
from scheduling.solver.problem import Person
from scheduling.solver.solve import solve
from tests.solver.builders import days, problem, repair, roster, served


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
