"""The solver and the checker agree with brute force, and the ways to search with each other."""

import random
from itertools import count

import pytest
from hypothesis import given
from hypothesis import strategies as st

from scheduling.solver.check import Checker
from scheduling.solver.methods import find_roster, roster_exists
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


def ranking_for(problem):
    return oracle.ranking_of(problem, targets_of(problem))


def solved(ranking, path, seed=0):
    """The rank of the solver's roster, or None if it proves that there is none."""
    with taking(path, seed=seed) as params:
        result = find_roster(ranking.problem, params)
    if result.status == "infeasible":
        return None
    roster = cells_of(ranking.problem, result)
    rank = ranking.of(roster)
    assert (result.status, result.objective, result.bound) == ("optimal", -rank[-1], -rank[-1])
    assert (result.looked_ahead or 0) == ranking.days_coverable(roster)
    return rank


def check_every_path(ranking, seed):
    best = ranking.best()
    for path in PATHS:
        assert solved(ranking, path, seed) == best, path


def two_units(seed):
    """The first post has half the people to itself."""
    problem = small_problem(seed)
    first, *others = (post.id for post in problem.posts)
    people = tuple(
        person.model_copy(update={"posts": tuple(others) if others and n % 2 else (first,)})
        for n, person in enumerate(problem.people)
    )
    return problem.model_copy(update={"people": people})


@examples(80)
@given(seeds)
def test_the_best_roster_is_the_one_that_brute_force_finds(seed):
    check_every_path(ranking_for(tiny_problem(seed)), seed)


@examples(20)
@given(seeds)
def test_as_few_places_are_left_empty_as_brute_force_leaves(seed):
    problem = next(
        each for each in map(tiny_problem, count(seed)) if not any(oracle.legal_rosters(each))
    )

    check_every_path(ranking_for(problem.model_copy(update={"allow_unfilled": True})), seed)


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
    ranking = ranking_for(feature(random.Random(seed), tiny_problem(seed)))

    assert solved(ranking, path, seed) == ranking.best()


@examples(40)
@given(seeds)
def test_pooling_posts_loses_nothing(seed):
    ranking = ranking_for(tiny_problem(seed, posts=5))

    assert solved(ranking, "columns", seed) == ranking.best()


@examples(15)
@given(seeds)
def test_solving_parts_of_the_unit_apart_loses_nothing(seed):
    ranking = ranking_for(two_units(seed))

    assert solved(ranking, "columns", seed) == solved(ranking, "cp_sat")


@examples(60)
@given(seeds)
def test_a_roster_exists_when_brute_force_finds_one(seed):
    problem = tiny_problem(seed)
    exists = any(oracle.legal_rosters(problem))

    for path in ("highs", "columns", "simplex"):
        with taking(path) as params:
            assert roster_exists(problem, params) is exists, path


@examples(20)
@given(seeds)
def test_the_relaxations_and_plain_cp_sat_agree(seed):
    ranking = ranking_for(small_problem(seed))
    expected = solved(ranking, "cp_sat")

    for path in ("columns", "simplex", "no graph"):
        assert solved(ranking, path, seed) == expected, path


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
