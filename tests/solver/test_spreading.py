"""Among rosters that are equal on every goal, the kinder one."""

from collections import Counter
from itertools import pairwise

import pytest

from benchmarks.units import paper_unit
from scheduling.solver.params import Params
from scheduling.solver.solve import solve
from tests.solver.builders import days, free, post, problem, repair, served

seeds = pytest.mark.parametrize("seed", range(4))


def gaps(result):
    return [later - day for own in served(result).values() for day, later in pairwise(own)]


def test_spreading_costs_no_wish_and_no_load_and_leaves_few_gaps_at_the_least_rest():
    month = paper_unit(90, 10, on_call=1, rest_days=2, weekends_apart=True, marks=(1, 3))

    bunched, spread = solve(month, Params(spread=False)), solve(month)

    assert (spread.status, spread.objective, spread.widened) == ("optimal", bunched.objective, ())
    assert gaps(spread).count(3) <= 0.02 * len(gaps(spread)) < gaps(bunched).count(3) / 4


@seeds
def test_gaps_count_from_last_months_duties(seed):
    people = [
        free("recent", adjacent_duties=days(-1), load={"duty": (1, 1)}),
        free("rested", adjacent_duties=days(-9), load={"duty": (1, 1)}),
    ]
    month = problem(people, last=4, posts=[post(only_on=(1, 4))], rest_days=1)

    assert served(solve(month, Params(seed=seed))) == {"rested": [1], "recent": [4]}


@seeds
def test_everyone_takes_a_turn_at_each_post(seed):
    month = problem([f"s{n}" for n in range(10)], last=20, posts=[post(), post("gate")])

    result = solve(month, Params(seed=seed))

    at_gate = Counter(each.person for each in result.assignments if each.post == "gate")
    assert len(at_gate) == 10
    assert list(at_gate.values()).count(2) >= 8


@seeds
def test_turns_at_posts_even_out_over_the_months(seed):
    people = [free("a", posts_served={"guard": 5}), free("b", posts_served={"gate": 5})]

    result = solve(problem(people, last=1, posts=[post(), post("gate")]), Params(seed=seed))

    assert {each.person: each.post for each in result.assignments} == {"a": "gate", "b": "guard"}


@seeds
def test_nobody_is_left_with_no_wish_granted_when_it_costs_nothing(seed):
    load = {"duty": (2, 2)}
    people = [free(name, wanted=days(1, 2), load=load) for name in "ab"]

    result = solve(problem(people), Params(seed=seed))

    assert sorted(own[0] for own in served(result).values()) == [1, 2]


def test_a_repair_moves_nobody_for_the_sake_of_spreading():
    month = paper_unit(30, 3)
    bunched = solve(month, Params(spread=False)).assignments

    result = solve(month.model_copy(update={"repair": repair(1, bunched)}))

    assert result.assignments == bunched
