"""The solver and the checker agree with brute force, and the ways to search with each other."""

import random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling.solver.check import Checker
from scheduling.solver.solve import roster_exists, solve
from tests.solver import oracle
from tests.solver.paths import PATHS, taking
from tests.solver.random_problems import (
    cells_of,
    examples,
    seeds,
    small_problem,
    targets_of,
    tiny_problem,
    with_colours,
    with_days_ahead,
    with_rest_that_gives_way,
)


def rank_of(problem, path, seed=0):
    with taking(path, seed=seed) as params:
        result = solve(problem, params)
    if result.status == "infeasible":
        return None
    rank = oracle.rank(problem, cells_of(problem, result), targets_of(problem))
    assert (result.status, result.objective, result.bound) == ("optimal", -rank[-1], -rank[-1])
    assert (result.looked_ahead or 0) == oracle.days_coverable(problem, cells_of(problem, result))
    return rank


def two_units(seed):
    """The first post has half the people to itself."""
    problem = small_problem(seed)
    first, *others = (post.id for post in problem.posts)
    people = tuple(
        person.model_copy(update={"posts": tuple(others) if others and n % 2 else (first,)})
        for n, person in enumerate(problem.people)
    )
    return problem.model_copy(update={"people": people})


@pytest.mark.parametrize("path", PATHS)
@examples(100)
@given(seeds)
def test_the_best_roster_is_the_one_that_brute_force_finds(path, seed):
    problem = tiny_problem(seed)

    assert rank_of(problem, path, seed) == oracle.best_rank(problem, targets_of(problem))


@pytest.mark.parametrize("path", PATHS)
@examples(40)
@given(seeds)
def test_as_few_places_are_left_empty_as_brute_force_leaves(path, seed):
    problem = tiny_problem(seed).model_copy(update={"allow_unfilled": True})

    assert rank_of(problem, path, seed) == oracle.best_rank(problem, targets_of(problem))


def with_everything(rng, problem):
    for feature in (with_rest_that_gives_way, with_days_ahead, with_colours):
        problem = feature(rng, problem)
    return problem.model_copy(update={"allow_unfilled": rng.random() < 0.3})


@pytest.mark.parametrize(
    "feature", [with_rest_that_gives_way, with_days_ahead, with_colours, with_everything]
)
@examples(100)
@given(seeds, st.sampled_from(PATHS))
def test_the_further_goals_are_met_as_well_as_brute_force_meets_them(feature, seed, path):
    problem = feature(random.Random(seed), tiny_problem(seed))

    assert rank_of(problem, path, seed) == oracle.best_rank(problem, targets_of(problem))


@examples(40)
@given(seeds)
def test_pooling_posts_loses_nothing(seed):
    problem = tiny_problem(seed, posts=5)

    assert rank_of(problem, "columns", seed) == oracle.best_rank(problem, targets_of(problem))


@examples(15)
@given(seeds)
def test_solving_parts_of_the_unit_apart_loses_nothing(seed):
    problem = two_units(seed)

    assert rank_of(problem, "columns", seed) == rank_of(problem, "cp_sat")


@pytest.mark.parametrize("path", ["highs", "columns", "simplex"])
@examples(60)
@given(seeds)
def test_a_roster_exists_when_brute_force_finds_one(path, seed):
    problem = tiny_problem(seed)

    with taking(path) as params:
        assert roster_exists(problem, params) is any(oracle.legal_rosters(problem))


@pytest.mark.parametrize("path", ["columns", "simplex", "no graph"])
@examples(20)
@given(seeds)
def test_the_relaxations_and_plain_cp_sat_agree(path, seed):
    problem = small_problem(seed)

    assert rank_of(problem, path, seed) == rank_of(problem, "cp_sat")


@examples(300)
@given(seeds)
def test_the_checker_names_the_rules_that_the_oracle_finds_broken(seed):
    problem, rng = small_problem(seed), random.Random(seed)
    if rng.random() < 0.5:
        problem = with_everything(rng, problem)
    checker = Checker(problem)
    for person in problem.people:
        cells = oracle.facts(problem, person) | {
            (rng.choice(problem.days), rng.choice(problem.posts).id)
            for _ in range(rng.randint(0, 4))
        }

        found = checker.person(person.id, cells)

        rules = [fault.rule for fault in found]
        if "rest" in rules:
            rules = [rule for rule in rules if rule != "short_rest"]
        else:
            assert rules.count("short_rest") == oracle.short_rests(problem, person, cells)
        assert set(rules) == oracle.broken_rules(problem, person, cells)
