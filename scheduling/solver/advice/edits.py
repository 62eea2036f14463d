"""Copies of a problem with one thing changed."""

from collections.abc import Callable
from datetime import date
from typing import Any

from scheduling.solver.problem import Balance, Person, Post, Problem

NO_WEEKEND_CAPS = {"max_saturdays": None, "max_sundays": None, "max_weekend_days": None}


def with_rules(problem: Problem, **changes: Any) -> Problem:
    return problem.model_copy(update={"rules": problem.rules.model_copy(update=changes)})


def with_people(problem: Problem, changes: Callable[[Person], dict[str, Any]]) -> Problem:
    people = tuple(
        person.model_copy(update=own) if (own := changes(person)) else person
        for person in problem.people
    )
    return problem.model_copy(update={"people": people})


def with_more_people(problem: Problem, people: list[Person]) -> Problem:
    """The newcomers get ids that nobody has."""
    prefix = "+" * max((len(person.id) for person in problem.people), default=0)
    more = (one.model_copy(update={"id": f"{prefix}{n}"}) for n, one in enumerate(people))
    return problem.model_copy(update={"people": (*problem.people, *more)})


def with_demand(problem: Problem, demand: Callable[[Post, date], int]) -> Problem:
    days = problem.days
    posts = tuple(
        post.model_copy(update={"demand_on": {day: demand(post, day) for day in days}})
        for post in problem.posts
    )
    return problem.model_copy(update={"posts": posts})


def without_wishes(problem: Problem) -> Problem:
    """Only what decides whether a roster exists."""
    blank = {"wanted": (), "unwanted": (), "weight": 1, "balance": Balance(), "duties_off": 0}
    return with_people(problem, lambda _: blank)
