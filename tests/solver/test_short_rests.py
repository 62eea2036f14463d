"""Rest that gives way, only where it must."""

from benchmarks.units import paper_unit
from scheduling.solver.check import violations
from scheduling.solver.edits import with_rules
from scheduling.solver.solve import solve
from tests.solver.builders import days, free, post, problem, roster, served


def test_no_rest_is_shortened_for_a_wish_or_an_even_load():
    month = problem([free("a", wanted=days(1, 2)), "b"], last=2, rest_days=1, least_rest_hours=0)

    assert solve(month).breaches == ()


def test_a_month_that_keeps_every_rest_has_the_same_optimum():
    month = paper_unit(30, 6)

    assert solve(with_rules(month, least_rest_hours=24)).objective == solve(month).objective


def test_only_the_drivers_rest_less_when_a_driver_is_away():
    drivers = [free(f"driver{n}", posts=["driver"]) for n in range(3)]
    sentries = [free(f"sentry{n}", posts=["guard"], wanted=days(1, 4)) for n in range(4)]
    posts = [post(), post("driver")]

    result = solve(
        problem(drivers + sentries, last=7, posts=posts, rest_days=3, least_rest_hours=48)
    )

    assert {each.person[:-1] for each in result.breaches} == {"driver"}
    short = [(each.rule, each.rest_hours, each.rested_hours) for each in result.breaches]
    assert short == [("short_rest", 72, 48)] * 4


def test_rest_never_falls_below_the_least():
    assert solve(problem("ab", rest_days=3, least_rest_hours=48)).status == "infeasible"


def test_a_weekend_rule_is_broken_before_a_rest_is_shortened():
    people = [free("a", adjacent_duties=days(-1)), free("b", adjacent_duties=days(7))]
    rules = {"consecutive_weekends": False, "breakable": ["weekends_apart"]}
    posts = [post(only_on=[5])]

    result = solve(problem(people, last=5, posts=posts, rest_days=2, least_rest_hours=0, **rules))

    assert (served(result), [each.rule for each in result.breaches]) == (
        {"a": [5]},
        ["weekends_apart"],
    )


def test_a_rest_counts_once_however_many_duties_fall_in_it():
    month = problem(["a"], last=3, rest_days=3, least_rest_hours=0)

    assert [each.dates for each in solve(month).breaches] == [days(1, 2), days(2, 3)]


def test_a_rest_below_the_least_is_not_also_called_shortened():
    month = problem(["a"], last=2, rest_days=3, least_rest_hours=24)

    assert [each.rule for each in violations(month, roster(a=[1, 2]))] == ["rest"]
