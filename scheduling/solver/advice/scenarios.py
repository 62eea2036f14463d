"""The month under other settings: the experiments of the paper's section 5."""

import heapq
from collections import Counter
from collections.abc import Mapping
from datetime import date
from functools import cache

from scheduling.solver.advice.steps import without_on_call
from scheduling.solver.edits import with_demand, with_people, with_rules
from scheduling.solver.fields import Frozen
from scheduling.solver.problem import Method, Post, Problem
from scheduling.solver.result import Reason, Status
from scheduling.solver.rules.rest import with_rest_days
from scheduling.solver.stats import Stats


class Scenario(Frozen):
    """`demand` is the number of people on duty on the busiest day.

    With no `method`, the month keeps its own.
    """

    rest_days: int
    weekends_apart: bool
    demand: int
    on_call: bool
    top_weight: int
    method: Method | None = None
    # They replace the month's. The queue needs them, also where wishes are solved without.
    red_days: tuple[date, ...] | None = None
    # The posts whose stated rest is their own, even if it equals the scale's.
    own_rests: tuple[str, ...] = ()


class Plan(Frozen):
    """The first scenario is the month as it is. `weights` holds each person's, by top weight."""

    scenarios: tuple[Scenario, ...]
    weights: dict[int, dict[str, int]] = {}


class ScenarioResult(Frozen):
    scenario: Scenario
    status: Status
    stats: Stats | None = None
    breaches: int = 0
    unfilled: int = 0
    reasons: tuple[Reason, ...] = ()


class Frontier(Frozen):
    """The largest demand with a roster. If not `proven`, a larger one may have a roster too."""

    rest_days: int
    weekends_apart: bool
    demand: int
    proven: bool


class Comparison(Frozen):
    outcomes: tuple[ScenarioResult, ...]
    frontiers: tuple[Frontier, ...]
    has_wanted: bool
    has_unwanted: bool


def peak_demand(problem: Problem) -> int:
    duty = [post for post in problem.posts if post.kind == "duty"]
    return max(sum(post.demand_for(day) for post in duty) for day in problem.days)


def varied(problem: Problem, scenario: Scenario, weights: Mapping[str, int] | None) -> Problem:
    own = {post.id: post for post in problem.posts if post.id in scenario.own_rests}
    problem = with_rest_days(problem, scenario.rest_days)
    changes: dict[str, object] = {"posts": tuple(own.get(post.id, post) for post in problem.posts)}
    if scenario.red_days is not None:
        changes["red_days"] = scenario.red_days
    problem = problem.model_copy(update=changes)
    problem = with_rules(problem, consecutive_weekends=not scenario.weekends_apart)
    if scenario.method:
        problem = problem.model_copy(update={"method": scenario.method})
    if weights:
        problem = with_people(problem, lambda person: {"weight": weights[person.id]})
    return _scaled(problem if scenario.on_call else without_on_call(problem), scenario.demand)


def _scaled(problem: Problem, demand: int) -> Problem:
    """Every day and duty post grows or shrinks in proportion."""
    peak = peak_demand(problem)
    if peak in (0, demand):
        return problem
    duty = [post for post in problem.posts if post.kind == "duty"]

    @cache
    def places(usual: tuple[int, ...]) -> Counter[int]:
        # Highest averages: unlike largest remainders, a larger total never shrinks a post.
        total = (2 * sum(usual) * demand + peak) // (2 * peak)
        bids = []
        for place, people in enumerate(usual):
            bids += [(-people / (2 * seat + 1), place) for seat in range(total)]
        return Counter(place for _, place in heapq.nsmallest(total, bids))

    def scaled(post: Post, day: date) -> int:
        if post.kind != "duty":
            return post.demand_for(day)
        return places(tuple(each.demand_for(day) for each in duty))[duty.index(post)]

    return with_demand(problem, scaled)
