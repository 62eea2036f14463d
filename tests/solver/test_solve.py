"""Running a solve: proofs at real sizes, seeds, stopping, progress and the fall-backs."""

from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from unittest.mock import Mock

import numpy as np
import pytest

from benchmarks import textbook
from benchmarks.units import paper_unit, realistic_unit, with_leave, with_stated_loads
from scheduling.solver.loads import load_targets
from scheduling.solver.params import OutOfTimeError, Params
from scheduling.solver.problem import Person
from scheduling.solver.result import Result
from scheduling.solver.rules import Rulebook
from scheduling.solver.search import engine
from scheduling.solver.search.blending import Blend
from scheduling.solver.search.columns import branching
from scheduling.solver.search.encoding import Encoding
from scheduling.solver.search.exchange import completed
from scheduling.solver.search.kernels import Kernels
from scheduling.solver.search.model import Goal
from scheduling.solver.search.stages import Stages
from scheduling.solver.solve import roster_exists, solve
from tests.solver.builders import days, free, post, problem, served
from tests.solver.paths import PATHS, taking

UNIT = paper_unit(30, 5, on_call=1, weekends_apart=True)
SECTION = paper_unit(20, 3, on_call=1, weekends_apart=True)


def by_the_textbook(month):
    status, objective = textbook.highs(*textbook.formulate(with_stated_loads(month)), 60)
    assert status == "optimal"
    return round(objective)


@pytest.fixture(scope="module")
def best_of_section():
    return by_the_textbook(SECTION)


@pytest.fixture(scope="module")
def solved_unit():
    return solve(UNIT)


def test_a_month_has_the_optimum_of_the_textbook_model():
    month = paper_unit(30, 6, weekends_apart=True)

    result = solve(month)

    assert (result.status, result.objective) == ("optimal", by_the_textbook(month))


def test_many_posts_of_one_person_each_are_as_good_as_one_post_of_many():
    month = paper_unit(90, 16, weekends_apart=True)
    posts = tuple(post(f"sentry {number}") for number in range(16))
    split = month.model_copy(update={"posts": posts})

    result = solve(split)
    repair = solve(with_leave(split, result.assignments, people=1, days=21))

    assert (result.status, result.objective) == ("optimal", solve(month).objective)
    assert repair.status == "optimal"


def test_posts_are_told_apart_when_a_pooled_roster_cannot_be_made_real():
    people = [free(name, wanted=[{"date": days(1)[0], "post": "gate"}]) for name in "ab"]

    result = solve(problem(people, last=1, posts=[post(), post("gate")]))

    assert (result.status, result.objective, result.bound) == ("optimal", 1, 1)


def test_a_part_that_is_hard_to_prove_does_not_hold_up_the_others(monkeypatch):
    officers = [free(name, posts=["officer"], wanted=days(1)) for name in "ab"]
    soldiers = [free(name, posts=["guard"]) for name in "cde"]
    real_turns = engine._pooled_turns

    def never_proven(*arguments):
        found = next(real_turns(*arguments))
        yield found._replace(proven=False, bound=found.bound + 1)

    monkeypatch.setattr(engine, "_pooled_turns", never_proven)
    monkeypatch.setattr(engine._Searches, "take_turns", once_only(engine._Searches.take_turns))

    result = solve(problem(officers + soldiers, posts=[post(), post("officer")]))

    assert (result.status, result.objective) == ("feasible", 1)


def once_only(step):
    def then_out_of_time(*arguments):
        step(*arguments)
        raise OutOfTimeError

    return then_out_of_time


def test_solving_again_for_groups_improves_a_poor_roster(monkeypatch):
    month = paper_unit(130, 16, on_call=2, weekends_apart=True, marks=(5, 15))
    poor = iter([True])

    def dive_blindly(relaxation, node, wanted, clock):
        model = relaxation.lagrangian.model
        return [completed(model, Goal(), model.idle(), 0, clock)] if next(poor, False) else []

    monkeypatch.setattr(branching, "dive", dive_blindly)
    monkeypatch.setattr(Kernels, "prove", Mock(side_effect=AssertionError))
    seen = []

    def objectives():
        return [progress.objective for progress in seen if progress.has_roster]

    result = solve(month, Params(on_progress=seen.append, should_stop=lambda: objectives()[1:]))

    assert objectives()[0] < objectives()[1] <= result.objective


def test_seventy_five_people_cover_sixteen_a_day_but_not_seventeen():
    assert roster_exists(paper_unit(75, 16, weekends_apart=True)) is True
    assert roster_exists(paper_unit(75, 17, weekends_apart=True)) is False


def test_both_methods_repair_a_month_alike():
    month = paper_unit(16, 2, weekends_apart=True)
    repair = with_leave(month, solve(month).assignments, people=2, days=14)

    fast, plain = (solve(repair, Params(method=method)) for method in ("auto", "cp_sat"))

    assert (fast.status, fast.objective) == ("optimal", plain.objective)
    assert fast.stats.people_disturbed == plain.stats.people_disturbed > 0


def test_the_same_seed_gives_the_same_roster():
    first, again, other = (solve(UNIT, Params(seed=seed)).assignments for seed in (1, 1, 2))

    assert first == again != other


def test_a_tie_does_not_go_by_place_in_the_list():
    month = problem([free(name, wanted=days(1)) for name in "abc"], last=1)

    wins = Counter(name for seed in range(60) for name in served(solve(month, Params(seed=seed))))

    assert min(wins[name] for name in "abc") >= 10


def test_a_result_survives_its_json(solved_unit):
    assert Result.model_validate_json(solved_unit.model_dump_json()) == solved_unit


@pytest.mark.parametrize("method", ["auto", "cp_sat"])
def test_stopping_before_any_roster_is_a_timeout(method):
    params = Params(should_stop=lambda: True, method=method)

    assert solve(UNIT, params).status == "timeout"
    assert roster_exists(UNIT, params) is None


def test_running_out_of_time_is_not_called_impossible():
    assert (
        solve(paper_unit(75, 17, weekends_apart=True), Params(time_limit=1e-6)).status == "timeout"
    )


def test_stopping_keeps_the_best_roster_so_far(solved_unit):
    seen = []
    params = Params(on_progress=seen.append, should_stop=lambda: any(p.has_roster for p in seen))
    repair = with_leave(UNIT, solved_unit.assignments, people=1, days=5)

    result = solve(repair, params)

    assert result.status == "feasible"
    assert seen[-1].objective == result.objective <= result.bound


def uneven_month():
    """Only the senior can serve on the 1st and 2nd, so the duty off cannot be given."""
    senior = Person(id="senior", absent=days(*range(3, 9)), duties_off=1)
    others = [
        Person(id=f"s{n}", load={"duty": (1, 1)}, absent=days(1, 2), wanted=days(n))
        for n in range(3, 9)
    ]
    return problem([senior, *others], last=8)


@pytest.mark.parametrize("path", PATHS)
def test_a_roster_stopped_while_loads_widen_heeds_wishes_and_blames_nothing(monkeypatch, path):
    def out_of_time(*arguments):
        raise OutOfTimeError

    monkeypatch.setattr(Stages, "_least", out_of_time)

    with taking(path) as params:
        result = solve(uneven_month(), params)

    assert (result.status, result.objective, result.widened) == ("feasible", 6, ("senior",))
    assert not result.gives_way_least


def test_a_finished_search_knows_that_the_loads_had_to_widen():
    result = solve(uneven_month())

    assert (result.status, result.widened, result.gives_way_least) == ("optimal", ("senior",), True)


def test_a_blend_bounds_a_goal_only_by_what_the_model_holds():
    book = Rulebook(uneven_month())
    encoding = Encoding(book, load_targets(book), seed=0)
    model, [loads] = encoding.model, encoding.tiers
    blend = Blend(model, [loads.steep_goal, encoding.wishes])
    blend.bound = blend.goal.penalties[0].cost[0] * -2 + 3

    assert blend.bound_on(encoding.wishes, model.holding(loads.steep_goal, -2)) == 3
    assert blend.bound_on(encoding.wishes, model.holding(loads.goal, -2)) == 6


def test_a_unit_of_many_posts_is_proven_and_every_roster_on_the_way_heeds_wishes():
    seen = []

    result = solve(realistic_unit(150, red_days=True, seed=1), Params(on_progress=seen.append))

    offered = [progress.objective for progress in seen if progress.has_roster]
    assert (result.status, result.objective) == ("optimal", result.bound)
    assert min(offered) > 0.85 * result.objective


def test_a_repair_has_a_roster_before_any_search(solved_unit):
    seen = []

    solve(with_leave(UNIT, solved_unit.assignments, 1, 3), Params(on_progress=seen.append))

    assert (seen[0].stage, seen[0].has_roster) == ("repairing", True)


@pytest.mark.parametrize("path", ["cp_sat", "highs"])
def test_a_general_solver_can_be_stopped_from_another_thread_while_it_searches(path):
    polls = iter(range(10**6))
    month = paper_unit(90, 19, on_call=2, top_weight=600, marks=(5, 15))

    with (
        taking(path, time_limit=3, should_stop=lambda: next(polls) > 5) as params,
        ThreadPoolExecutor(1) as pool,
    ):
        result = pool.submit(solve, month, params).result()

    assert result.status in ("timeout", "feasible")
    assert next(polls) > 6


@pytest.mark.parametrize("path", PATHS)
def test_every_way_to_search_finds_the_same_optimum(path, best_of_section):
    with taking(path) as params:
        result = solve(SECTION, params)

    assert (result.status, result.objective) == ("optimal", best_of_section)


@pytest.mark.parametrize("left_out", [[], ["complete"], ["complete", "prove"]])
def test_the_optimum_does_not_depend_on_a_lucky_dive(monkeypatch, left_out, best_of_section):
    dives = []
    monkeypatch.setattr(branching, "dive", lambda *arguments: dives.append(arguments) or ())
    for step in left_out:
        monkeypatch.setattr(Kernels, step, lambda *arguments: None)

    result = solve(SECTION)

    assert dives
    assert (result.status, result.objective) == ("optimal", best_of_section)


def test_a_roster_that_breaks_a_rule_is_never_returned(monkeypatch):
    def everyone_every_day(stages):
        stages.roster = np.zeros((2, 4), int)
        return True

    monkeypatch.setattr(Stages, "best_roster", everyone_every_day)

    with pytest.raises(RuntimeError, match="breaks a rule"):
        solve(problem("ab", posts=[post()]))
