"""Short ways to write small problems. June 2027 starts on a Tuesday; the 5th is a Saturday."""

from datetime import date, timedelta

from scheduling.solver.check import Checker
from scheduling.solver.problem import Assignment, Person, Pin, Post, Problem, Repair, Rules

ANY_LOAD = {"duty": (0, 31), "on_call": (0, 31)}


def june(day):
    """Day 0 is the last of May."""
    return date(2027, 5, 31) + timedelta(day)


def days(*numbers):
    return tuple(june(number) for number in numbers)


def shifts(*numbers, post="guard"):
    return tuple(Pin(date=june(number), post=post) for number in numbers)


def cells(*numbers, post="guard"):
    return [(june(number), post) for number in numbers]


def roster(post="guard", **days_by_person):
    return tuple(
        Assignment(person=person, date=june(number), post=post)
        for person, numbers in days_by_person.items()
        for number in numbers
    )


def post(name="guard", demand=1, kind="duty", only_on=None):
    if only_on is None:
        return Post(id=name, kind=kind, demand=demand)
    return Post(id=name, kind=kind, demand=0, demand_on=dict.fromkeys(days(*only_on), demand))


def free(name, **fields):
    """A person whose load is no constraint."""
    return Person(id=name, **{"load": ANY_LOAD, **fields})


def repair(first_day, published, extra_load=1):
    return Repair(from_=june(first_day), extra_load=extra_load, published=published)


def problem(people, last=4, *, first=1, posts=None, red_days=(), repair=None, **rules):
    return Problem(
        start=june(first),
        end=june(last),
        rules=Rules(**{"rest_days": 0, "consecutive_weekends": True, **rules}),
        posts=[post()] if posts is None else posts,
        people=[Person(id=person) if isinstance(person, str) else person for person in people],
        red_days=red_days,
        repair=repair,
    )


def served(result):
    """Each person's days of June."""
    by_person = {}
    for assignment in result.assignments:
        by_person.setdefault(assignment.person, []).append((assignment.date - june(0)).days)
    return by_person


def faults(person, own, **fields):
    """What the checker finds if the person serves these cells in June."""
    return Checker(problem([person], last=30, **fields)).person(person.id, own)
