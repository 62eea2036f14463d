import pytest
from hypothesis import given

from scheduling.solver.advice.counts import counted_reasons
from scheduling.solver.advice.reasons import find_reasons
from scheduling.solver.params import Clock, Params
from scheduling.solver.solve import roster_exists, solve
from tests.solver.advice.months import days, month, pins, post, tight_month
from tests.solver.random_problems import examples, seeds


def counted(problem):
    return counted_reasons(problem, Clock(Params()))


def the_reason(problem, code):
    [found] = [reason for reason in counted(problem) if reason.code == code]
    return found


def test_the_answer_says_that_two_weekends_need_more_soldiers():
    reason = solve(month(75, 19, rest_days=2, consecutive_weekends=False)).reasons[0]
    assert reason.code == "weekends_apart"
    assert reason.facts["dates"] == days(5, 6, 12, 13)
    assert "need 76 different soldiers and you have 75." in reason.message


def test_a_rest_window_needs_different_soldiers():
    facts = the_reason(month(9, 2, rest_days=4), "rest").facts
    assert (facts["dates"], facts["needed"], facts["available"]) == (days(1, 2, 3, 4, 5), 10, 9)


def test_rest_and_weekends_apart_can_be_too_much_only_together():
    # Three duties from the 5th to the 13th would be the 5th, 9th and 13th: two weekends.
    facts = the_reason(month(13, 3, rest_days=3, consecutive_weekends=False), "stretch").facts
    assert facts["dates"] == days(*range(5, 14))
    assert (facts["needed"], facts["capacity"], facts["each"]) == (27, 26, 2)
    assert facts["rules"] == ["rest", "weekends_apart"]


def test_weekend_caps_leave_places_unfilled():
    facts = the_reason(month(7, 2, max_saturdays=1), "weekend_caps").facts
    assert (facts["needed"], facts["capacity"], facts["rules"]) == (8, 7, ["max_saturdays"])


def test_a_rule_that_may_be_broken_is_no_reason():
    assert not counted(month(7, 2, max_saturdays=1, breakable=["weekend_caps"]))


@pytest.mark.parametrize(
    ("own", "day", "rule"),
    [({"absent": days(9)}, 9, "absence"), ({"adjacent_duties": days(0)}, 1, "month_links")],
)
def test_a_day_has_too_few_people(own, day, rule):
    facts = the_reason(month(6, 2, own=[own] * 5), "day").facts
    assert (facts["dates"], facts["available"], facts["rules"]) == (days(day), 1, [rule])


def test_two_posts_are_short_together_though_neither_is_alone():
    own = [{"posts": ["gate"]}, {"posts": ["armoury"]}, {"posts": ["gate", "armoury"]}]
    posts = [post("gate"), post("armoury"), post("guard")]
    facts = the_reason(month(12, posts=posts, own=own + [{"posts": ["guard"]}] * 9), "rest").facts
    assert (facts["posts"], facts["needed"], facts["available"]) == (["armoury", "gate"], 4, 3)


@pytest.mark.parametrize(
    ("own", "code", "facts"),
    [
        ([{"load": {"duty": [7, 7]}}] * 4, "loads_too_low", {"load": 28, "needed": 30}),
        ([{"load": {"duty": [11, 11]}}] * 3, "loads_too_high", {"load": 33, "needed": 30}),
        ([{"load": {"duty": [16, 16]}}], "load_does_not_fit", {"people": ["s0"], "capacity": 15}),
        ([{"pinned": pins(3, 4)}], "pin_clash", {"dates": days(3, 4), "rules": ["rest"]}),
        ([{"pinned": pins(3), "absent": days(3)}], "pin_clash", {"rules": ["absence"]}),
        ([{"pinned": pins(3)}] * 2, "too_many_pins", {"pinned": 2, "needed": 1}),
    ],
)
def test_loads_and_pins_that_cannot_hold(own, code, facts):
    assert facts.items() <= the_reason(month(4, own=own), code).facts.items()


def test_when_no_count_proves_it_the_rules_that_clash_are_named():
    # Three duties in five days are the 1st, 3rd and 5th, and the 3rd is taken.
    own = [{"load": {"duty": [3, 3]}}, {"pinned": pins(3)}, {"absent": days(2)}]
    problem = month(4, last=5, own=own)
    assert not counted(problem)
    [reason] = solve(problem).reasons
    assert reason.code == "rules_together"
    assert reason.facts == {"rules": ["rest", "load", "pin"], "each_needed": True}
    [hurried] = find_reasons(problem, Params(time_limit=0))
    assert hurried.facts == {"rules": ["rest", "absence", "load", "pin"], "each_needed": False}


def test_a_request_to_stop_ends_the_counting():
    [reason] = find_reasons(month(9, 2, rest_days=4), Params(should_stop=lambda: True))
    assert reason.code == "rules_together"
    assert reason.facts == {"rules": ["rest"], "each_needed": False}


@examples(120)
@given(seeds.map(tight_month))
def test_a_problem_with_a_roster_never_gets_a_reason(problem):
    assert not counted(problem) or roster_exists(problem, Params(method="cp_sat")) is False
