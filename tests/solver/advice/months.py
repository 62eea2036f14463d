"""Small invented problems. June 2027 starts on a Tuesday; its Saturdays are 5, 12, 19 and 26."""

import random

from scheduling.solver.problem import Problem
from tests.solver.builders import june
from tests.solver.random_problems import random_problem


def days(*numbers):
    return [june(number).isoformat() for number in numbers]


def pins(*numbers, post="guard"):
    return [{"date": day, "post": post} for day in days(*numbers)]


def post(name="guard", demand=1, kind="duty", on=()):
    demand_on = {june(day): places for day, places in dict(on).items()}
    return {"id": name, "kind": kind, "demand": demand, "demand_on": demand_on}


def month(size, demand=1, *, last=30, posts=None, own=(), repair=None, **rules):
    """People are s0, s1, …; `own` gives the first of them further fields."""
    extra = dict(enumerate(own))
    return Problem.model_validate(
        {
            "start": june(1),
            "end": june(last),
            "rules": {"rest_days": 1, "consecutive_weekends": True} | rules,
            "posts": posts or [post(demand=demand)],
            "people": [{"id": f"s{n}", **extra.get(n, {})} for n in range(size)],
            "repair": repair,
        }
    )


def tight_month(seed):
    """Every feature mixed, with about as many people as it takes."""
    rng = random.Random(seed)
    people = rng.randint(3, 6)
    return random_problem(rng, people=people, length=rng.randint(4, 16), shifts=2 * people)
