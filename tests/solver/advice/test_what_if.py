from scheduling.solver.advice.scenarios import Plan, Scenario, varied
from scheduling.solver.advice.what_if import compare
from scheduling.solver.params import Params
from tests.solver.advice.months import days, june, month, post

NOW = Scenario(rest_days=1, weekends_apart=False, demand=3, on_call=True, top_weight=1)


def scenario(**changes):
    return NOW.model_copy(update=changes)


def test_scales_are_compared_with_the_largest_demand_of_each():
    problem = month(9, 3, last=14, own=[{"wanted": days(1, 3)}])
    plan = Plan(scenarios=(NOW, scenario(rest_days=2), scenario(weekends_apart=True)))
    heard = []
    comparison = compare(problem, plan, Params(on_progress=heard.append))
    missed = [outcome.stats and outcome.stats.wanted_missed for outcome in comparison.outcomes]
    assert missed == [0, 1, None]
    assert comparison.outcomes[2].reasons[0].code == "weekends_apart"
    assert [(each.demand, each.proven) for each in comparison.frontiers] == [
        (2, True),
        (4, True),
        (3, True),
    ]
    assert [(step.done, step.total) for step in heard] == [(n, 6) for n in range(6)]


def test_another_top_weight_brings_its_own_weights():
    plan = Plan(scenarios=(scenario(demand=1, top_weight=9),), weights={9: {"s0": 9, "s1": 4}})
    problem = month(2, last=2, own=[{"wanted": days(1)}] * 2)
    assert compare(problem, plan, Params()).outcomes[0].stats.weighted_wanted_missed == 4


def test_what_time_cut_short_is_not_proven():
    comparison = compare(month(9, 3), Plan(scenarios=(NOW,)), Params(should_stop=lambda: True))
    assert comparison.outcomes[0].status == "timeout"
    assert not comparison.frontiers[0].proven


def test_demand_is_scaled_over_days_and_duty_posts():
    posts = [post(demand=4, on={2: 1, 3: 0}), post("gate", 2), post("reserve", 1, "on_call")]
    scaled = varied(month(1, posts=posts), scenario(demand=12), None)
    demand = [[each.demand_for(june(day)) for each in scaled.posts] for day in (1, 2, 3)]
    assert demand == [[8, 4, 1], [2, 4, 1], [0, 4, 1]]
