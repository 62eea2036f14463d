from hypothesis import given

from scheduling.solver.advice.cuts import least_cuts
from scheduling.solver.advice.remedies import diagnose
from scheduling.solver.advice.steps import eased
from scheduling.solver.advice.trials import Trials
from scheduling.solver.params import Params
from scheduling.solver.solve import roster_exists
from tests.solver import builders
from tests.solver.advice.months import days, june, month, pins, post, tight_month
from tests.solver.random_problems import examples, seeds


def remedies(problem):
    found = diagnose(problem, Params()).remedies
    return {"+".join(step.code for step in remedy): remedy[-1] for remedy in found}


def test_a_month_that_can_be_covered_needs_no_remedy():
    diagnosis = diagnose(month(4), Params())
    assert (diagnosis.possible, diagnosis.needs_exceptions, diagnosis.remedies) == (True, False, ())


def test_it_is_said_when_only_exceptions_cover_a_month():
    problem = month(3, last=14, consecutive_weekends=False, breakable=["weekends_apart"])
    assert diagnose(problem, Params()).needs_exceptions


def test_nothing_is_claimed_when_time_runs_out():
    assert diagnose(month(4), Params(time_limit=0)).possible is None


def test_each_remedy_is_as_small_as_it_can_be():
    found = remedies(month(6, 2, last=8, rest_days=3))
    assert list(found) == ["least_rest", "lower_demand", "add_people"]
    assert (found["least_rest"].amount, found["add_people"].amount) == (48, 2)
    # Two places must go in each half, and no day need lose both of its own.
    assert [(cut.before, cut.after) for cut in found["lower_demand"].cuts] == [(2, 1)] * 4


def test_one_bad_day_does_not_deepen_the_cuts_of_the_others():
    problem = month(6, 4, last=7, own=[{"absent": days(1)}] * 6)
    assert [cut.after for cut in remedies(problem)["lower_demand"].cuts] == [0] + [3] * 6


def test_on_call_is_cut_before_duty():
    posts = [post(), post("reserve", kind="on_call")]
    found = remedies(month(4, last=6, posts=posts, own=[{"absent": days(1, 2)}]))
    assert "drop_on_call" in found
    assert [cut.post for cut in found["lower_demand"].cuts] == ["reserve"]


def test_newcomers_are_asked_for_the_post_that_is_short():
    own = [{"posts": ["guard"]}] * 5
    step = remedies(month(6, last=6, posts=[post(), post("gate")], own=own))["add_people"]
    assert (step.amount, step.posts) == (1, ("gate",))


def test_only_the_pin_that_clashes_is_removed():
    found = remedies(month(4, last=9, own=[{"pinned": pins(1, 4, 5)}, {"pinned": pins(8)}]))
    [pin] = found.pop("unpin").pins
    assert pin.date in (june(4), june(5))
    assert not found


def test_only_the_load_that_cannot_fit_is_freed():
    own = [{"load": {"duty": [2, 2]}}, {"load": {"duty": [6, 6]}}]
    assert remedies(month(4, last=9, own=own))["free_loads"].people == ("s1",)


def test_steps_are_combined_when_none_is_enough_alone():
    problem = month(3, last=14, consecutive_weekends=False, max_weekend_days=1)
    assert list(remedies(problem)) == ["weekends_apart+weekend_caps", "lower_demand", "add_people"]


def test_a_repair_is_offered_two_extra_duties_and_no_cut_in_the_past():
    published = [{"person": f"s{n % 3}", "date": june(n + 1), "post": "guard"} for n in range(12)]
    own = [{"load": {"duty": [4, 4]}} for _ in range(3)]
    own[0]["absent"] = days(*range(4, 13))
    repair = {"from": june(4), "extra_load": 1, "published": published}
    found = remedies(month(3, last=12, own=own, repair=repair))
    assert list(found) == ["extra_load", "lower_demand", "add_people"]
    [cut] = found["lower_demand"].cuts
    assert cut.date >= june(4)


@examples(10)
@given(seeds.map(tight_month))
def test_an_impossible_month_has_a_reason_and_every_remedy_works(problem):
    diagnosis = diagnose(problem, Params())
    assert diagnosis.possible == (not diagnosis.reasons)
    assert diagnosis.possible or diagnosis.remedies or problem.repair
    for remedy in diagnosis.remedies:
        assert roster_exists(eased(problem, remedy), Params(method="cp_sat"))


def test_a_day_that_is_impossible_by_itself_takes_no_place_from_the_days_around_it():
    guard = builders.post().model_copy(update={"demand_on": {builders.june(5): 9}})
    typo = builders.problem("abcde", last=9, posts=[guard], rest_days=2)

    cuts = least_cuts(typo, Trials(Params(), share=1))

    assert [(cut.date.day, cut.after) for cut in cuts] == [(5, 3)]
