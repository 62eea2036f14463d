"""The problem and the scenarios to compare for a month."""

from collections.abc import Collection
from copy import copy
from typing import Any

from scheduling.models import Month, Post, Strictness
from scheduling.models.rules import Method
from scheduling.publishing.planning import month_problem
from scheduling.roster.crew import Crew
from scheduling.roster.staffing import staffing_of
from scheduling.solver.advice.scenarios import Plan, Scenario
from scheduling.solver.edits import with_people
from scheduling.solver.problem import Problem
from scheduling.tally.carried import queue_details
from scheduling.tally.refusals import wish_weights


def problem_to_vary(month: Month) -> Problem:
    """The month as it would be solved by wishes, with what the queue needs too."""
    by_wishes, rules = copy(month), copy(month.rules)
    rules.method = Method.WISHES
    by_wishes.rules = rules
    places = queue_details(Crew(month))
    problem = with_people(month_problem(by_wishes), lambda person: places.get(int(person.id), {}))
    # A post's own rest is left unsaid where it equals the scale's, but must not vary with it.
    rests = {str(post.pk): post.rest_hours for post in posts_with_own_rest(month)}
    posts = []
    for post in problem.posts:
        if post.id in rests and post.rest_hours is None:
            post = post.model_copy(update={"rest_hours": rests[post.id]})
        posts.append(post)
    return problem.model_copy(update={"posts": tuple(posts)})


def posts_with_own_rest(month: Month) -> list[Post]:
    return [post for post in staffing_of(month).posts if post.rest_hours is not None]


def as_it_is(month: Month) -> Scenario:
    staffing, rules = staffing_of(month), month.rules

    def peak(on_call: bool) -> int:
        posts = [post.pk for post in staffing.posts if post.is_on_call == on_call]
        return max(sum(staffing.demand(post, day) for post in posts) for day in month.days)

    return Scenario(
        rest_days=rules.rest_days,
        weekends_apart=rules.weekends_apart != Strictness.OFF,
        demand=peak(on_call=False),
        on_call=peak(on_call=True) > 0,
        top_weight=rules.top_weight,
        own_rests=tuple(str(post.pk) for post in posts_with_own_rest(month)),
        **_going_by(month, queue=rules.is_queue),
    )


def plan_for(
    month: Month,
    *,
    scales: Collection[int],
    demands: Collection[int],
    top_weights: Collection[int],
    other_method: bool,
) -> Plan:
    """The other method; every scale, with weekends apart and not; then one change at a time."""
    now, is_queue = as_it_is(month), month.rules.is_queue
    changes: list[dict[str, Any]] = [{}]
    if other_method:
        changes.append(_going_by(month, queue=not is_queue))
    for rest_days in sorted(scales):
        # The queue knows no weekend rule.
        for apart in (now.weekends_apart,) if is_queue else (True, False):
            changes.append({"rest_days": rest_days, "weekends_apart": apart})
    if now.demand:
        changes += [{"demand": demand} for demand in sorted(demands)]
    changes.append({"on_call": False})
    changes += [{"top_weight": top} for top in sorted(top_weights)]
    crew = Crew(month)
    return Plan(
        scenarios=tuple(dict.fromkeys(now.model_copy(update=change) for change in changes)),
        weights={
            top: {str(pk): weight for pk, weight in wish_weights(crew, top).items()}
            for top in top_weights
        },
    )


def _going_by(month: Month, *, queue: bool) -> dict[str, Any]:
    """Wishes need nothing said: the problem to vary is theirs."""
    if queue:
        return {"method": "queue", "red_days": tuple(staffing_of(month).red_days)}
    return {"method": None, "red_days": None}
