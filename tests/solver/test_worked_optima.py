"""Problems small enough to solve on paper, each by both methods."""

import pytest

from scheduling.solver.params import Params
from scheduling.solver.problem import Person
from scheduling.solver.solve import solve
from tests.solver.builders import days, free, june, post, problem, repair, roster, served, shifts


@pytest.fixture(params=["auto", "cp_sat"])
def best(request):
    return lambda *args, **fields: solve(problem(*args, **fields), Params(method=request.param))


def test_the_heavier_wish_wins(best):
    result = best([free("a", weight=2, wanted=days(1)), free("b", weight=3, wanted=days(1))], 1)

    assert (result.status, result.objective, served(result)) == ("optimal", 3, {"b": [1]})


def test_rest_can_force_an_unwanted_day(best):
    result = best([free("a", weight=5, wanted=days(1, 3), unwanted=days(5)), "b"], 5, rest_days=1)

    assert (result.objective, served(result)) == (5, {"a": [1, 3, 5], "b": [2, 4]})


def test_too_few_people_for_the_rest_scale_is_impossible(best):
    result = best("ab", rest_days=2)

    assert (result.status, result.assignments) == ("infeasible", ())
    assert result.reasons


def test_on_call_meets_a_bare_wish_and_needs_rest(best):
    posts = [post(only_on=[1]), post("reserve", kind="on_call", only_on=[2])]
    people = [free("a", weight=2, wanted=days(1, 2)), free("b", wanted=days(1))]

    result = best(people, posts=posts, rest_days=1)

    assert (result.objective, served(result)) == (3, {"a": [2], "b": [1]})


def test_a_pin_is_kept_against_a_wish(best):
    result = best([free("a", pinned=shifts(1), unwanted=days(1)), free("b", wanted=days(1))], 1)

    assert (result.objective, served(result)) == (-1, {"a": [1]})


def test_a_pin_on_an_absent_day_is_impossible_unless_waived(best):
    assert best([free("a", absent=days(1), pinned=shifts(1))], 1).status == "infeasible"
    assert served(best([free("a", absent=days(1), waived=shifts(1))], 1)) == {"a": [1]}


def test_people_who_can_serve_no_day_are_left_out(best):
    people = [Person(id="a", absent=days(1, 2)), Person(id="b", posts=[]), "c"]

    result = best(people, 2)

    assert (served(result), result.widened) == ({"c": [1, 2]}, ())


@pytest.mark.parametrize(("people", "posts"), [([], []), (["a"], []), ([], [post(demand=0)])])
def test_nothing_to_do_is_an_empty_roster(best, people, posts):
    result = best(people, posts=posts)

    assert (result.status, result.assignments) == ("optimal", ())


def test_a_derived_load_is_widened_but_a_stated_one_never(best):
    # Rest leaves the two of them alternate days, and last month gives the odd ones to the senior.
    junior = {"id": "b", "adjacent_duties": days(0)}

    result = best(["a", Person(**junior)], 3, rest_days=1)
    stated = best(["a", Person(**junior, load={"duty": (2, 2)})], 3, rest_days=1)

    assert (served(result), result.widened) == ({"a": [1, 3], "b": [2]}, ("a", "b"))
    assert result.loads["a"].duty == (1, 2)
    assert stated.status == "infeasible"


def test_red_days_are_balanced_at_the_cost_of_a_wish(best):
    people = [Person(id="a", wanted=days(5, 6)), "b"]

    assert best(people, 6, first=3).objective == 2
    assert best(people, 6, first=3, red_days=days(5, 6)).objective == 1


def test_both_loads_hold_when_every_day_is_red(best):
    people = [Person(id="a", load={"duty": (1, 1), "red": (0, 2)}, wanted=days(5, 6)), free("b")]

    assert best(people, 6, first=5, red_days=days(5, 6)).objective == 1


def test_a_breakable_rule_is_kept_when_it_can_be(best):
    people = [free("a", wanted=days(5, 6)), free("b")]

    result = best(people, 6, first=5, max_weekend_days=1, breakable=["weekend_caps"])

    assert (result.objective, result.breaches) == (1, ())


def test_a_breach_that_cannot_be_avoided_falls_on_the_junior(best):
    people = [free("senior", wanted=days(5, 12, 19)), free("junior")]
    saturdays = [post(only_on=[5, 12, 19])]

    result = best(people, 19, posts=saturdays, max_saturdays=1, breakable=["weekend_caps"])

    assert [(breach.person, breach.count) for breach in result.breaches] == [("junior", 2)]


@pytest.mark.parametrize(
    ("red_before_juniors", "saturdays_each"),
    [(False, [("junior", 3)]), (True, [("senior", 2), ("junior", 2)])],
)
def test_red_days_stay_even_in_a_breach_only_if_asked(red_before_juniors, saturdays_each):
    saturdays = [5, 12, 19, 26]
    rules = {"max_saturdays": 1, "breakable": ["weekend_caps"], "red_days": days(*saturdays)}
    month = problem([free("senior"), free("junior")], 26, posts=[post(only_on=saturdays)], **rules)

    result = solve(month.model_copy(update={"red_before_juniors": red_before_juniors}))

    assert [(each.person, each.count) for each in result.breaches] == saturdays_each


def test_one_part_of_a_unit_cannot_spend_the_breaches_of_another(best):
    # At each post, the duties off would take a second breach.
    people = [
        Person(id=f"{name}{off}", posts=[name], duties_off=off)
        for name in ("guard", "gate")
        for off in (0, 9)
    ]
    saturdays = [post(name, only_on=[5, 12, 19]) for name in ("guard", "gate")]

    result = best(people, 19, posts=saturdays, max_saturdays=1, breakable=["weekend_caps"])

    assert [(each.person, each.count) for each in result.breaches] == [("guard0", 2), ("gate0", 2)]


def test_a_repair_disturbs_one_person_rather_than_please_two(best):
    people = [
        free("away", absent=days(1, 2)),
        free("b", weight=2, wanted=days(1)),
        free("c", wanted=days(2)),
    ]

    result = best(people, repair=repair(1, roster(away=[1, 2], b=[3], c=[4])))

    assert served(result) == {"b": [1, 2, 3], "c": [4]}
    assert (result.stats.people_disturbed, result.stats.new_assignments) == (1, 2)


@pytest.mark.parametrize(
    ("pinned", "at_the_gate"),
    [((), roster("gate", b=[1])), (shifts(3, post="gate"), roster("gate", away=[1]))],
    ids=["booked twice", "newly pinned"],
)
def test_a_repair_gives_the_gap_to_someone_who_must_change_anyway(best, pinned, at_the_gate):
    people = [free("away", absent=days(2)), free("b", pinned=pinned), free("c", wanted=days(2))]
    posts = [post(only_on=[1, 2]), post("gate", only_on=[1, 3])]

    result = best(people, posts=posts, repair=repair(1, roster(b=[1], away=[2]) + at_the_gate))

    assert (result.stats.people_disturbed, result.objective) == (1, 0)


def test_a_repair_lives_with_a_past_that_broke_rest(best):
    people = ["kept_on", Person(id="away", absent=days(3)), "c"]
    published = roster(kept_on=[1, 2], away=[3])

    result = best(people, 3, rest_days=1, repair=repair(3, published))

    assert served(result) == {"kept_on": [1, 2], "c": [3]}


def test_a_repair_gives_nobody_more_than_the_extra_load(best):
    people = [Person(id="away", absent=days(1, 2, 3)), free("b", load={"duty": (1, 1)})]
    published = roster(away=[1, 2], b=[3])

    assert best(people, 3, repair=repair(1, published, extra_load=1)).status == "infeasible"
    assert best(people, 3, repair=repair(1, published, extra_load=2)).status == "optimal"


def test_a_mark_for_one_post_steers_to_that_post(best):
    people = [free("a", wanted=[{"date": june(1), "post": "gate"}]), "b"]

    result = best(people, 1, posts=[post(), post("gate")])

    assert [(one.person, one.post) for one in result.assignments] == [("b", "guard"), ("a", "gate")]
