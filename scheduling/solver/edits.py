"""Copies of a problem with something changed."""

from collections.abc import Callable
from datetime import date
from typing import Any

from scheduling.solver.problem import Person, Post, Problem, Rules

Edit = Callable[[Problem], Problem]


def with_rules(problem: Problem, **changes: Any) -> Problem:
    return problem.model_copy(update={"rules": problem.rules.model_copy(update=changes)})


def with_people(problem: Problem, changes: Callable[[Person], dict[str, Any]]) -> Problem:
    people = []
    for person in problem.people:
        own = changes(person)
        people.append(person.model_copy(update=own) if own else person)
    return problem.model_copy(update={"people": tuple(people)})


def with_more_people(problem: Problem, people: list[Person]) -> Problem:
    """The newcomers get ids that nobody has."""
    prefix = "+" * max((len(person.id) for person in problem.people), default=0)
    more = (one.model_copy(update={"id": f"{prefix}{n}"}) for n, one in enumerate(people))
    return problem.model_copy(update={"people": (*problem.people, *more)})


def with_demand(problem: Problem, demand: Callable[[Post, date], int]) -> Problem:
    days = problem.days
    posts = []
    for post in problem.posts:
        demand_on = post.demand_on | {day: demand(post, day) for day in days}
        posts.append(post.model_copy(update={"demand_on": demand_on}))
    return problem.model_copy(update={"posts": tuple(posts)})


def defaults_of(model: Person | Rules, *fields: str) -> dict[str, Any]:
    return {field: type(model).model_fields[field].default for field in fields}


def clearing_rules(*fields: str) -> Edit:
    """The edit that puts these fields of the rules back to their defaults."""
    return lambda problem: with_rules(problem, **defaults_of(problem.rules, *fields))


def clearing_people(*fields: str) -> Edit:
    """The edit that puts these fields of every person back to their defaults."""
    return lambda problem: with_people(problem, lambda person: defaults_of(person, *fields))


def without_wishes(problem: Problem) -> Problem:
    """Only what decides whether a roster exists."""
    return clearing_people("wanted", "unwanted", "weight", "balance", "duties_off")(problem)
