"""Random problems with every feature mixed, and how to hand their answers to the oracle."""

import random
from collections import Counter
from datetime import datetime, time, timedelta

from hypothesis import settings
from hypothesis import strategies as st

from scheduling.solver.loads import load_targets
from scheduling.solver.problem import Assignment, Person, Post, Problem, Repair, Rules
from scheduling.solver.rules import Rulebook
from tests.solver.builders import june

POSTS = [
    ("guard", "duty"),
    ("reserve", "on_call"),
    ("gate", "duty"),
    ("yard", "duty"),
    ("tower", "duty"),
]


seeds = st.integers(0, 2**32)


def examples(count):
    """The same ones on every run."""
    return settings(max_examples=count, deadline=None, derandomize=True, database=None)


def tiny_problem(seed, posts=3):
    rng = random.Random(seed)
    people, length, shifts = rng.randint(2, 4), rng.randint(1, 16), rng.randint(2, 5)
    return random_problem(rng, people=people, length=length, shifts=shifts, posts=posts)


def small_problem(seed):
    rng = random.Random(seed)
    people = rng.randint(6, 12)
    return random_problem(rng, people=people, length=rng.randint(9, 18), shifts=2 * people)


def random_problem(rng, *, people, length, shifts, posts=3, hours=0.5):
    """`shifts` is the whole period's demand. Weekends get more of it, as most rules are on them.

    `hours` is the chance that the posts have hours of their own, and people other duties.
    """
    start = june(rng.randrange(7))
    days = [start + timedelta(n) for n in range(length)]
    kinds = dict(POSTS[: rng.randint(posts - 2, posts)])
    odds = [3 if day.weekday() >= 5 else 1 for day in days]
    cells = [(day, rng.choice(list(kinds))) for day in rng.choices(days, odds, k=shifts)]
    demand = Counter(cells)
    crew = [random_person(rng, f"p{n}", days, cells, shifts // people) for n in range(people)]
    published = [
        Assignment(person=rng.choice(crew).id, date=day, post=post)
        for day, post in cells
        if rng.random() < 0.9
    ]
    repair = Repair(from_=rng.choice(days), extra_load=rng.randint(0, 2), published=published)
    problem = Problem(
        start=days[0],
        end=days[-1],
        rules=random_rules(rng),
        posts=[
            Post(id=name, kind=kind, demand=0, demand_on={day: demand[day, name] for day in days})
            for name, kind in kinds.items()
        ],
        people=crew,
        red_days=[day for day in days if day.weekday() >= 4] if rng.random() < 0.4 else (),
        repair=repair if rng.random() < 0.3 else None,
    )
    return with_hours(rng, problem) if rng.random() < hours else problem


def with_hours(rng, problem):
    """Posts with hours of their own, duties elsewhere, closed cells and posts that have begun."""
    days, post_ids = problem.days, [post.id for post in problem.posts]
    marks = [*days, *({"date": day, "post": post} for day in days for post in post_ids)]
    fields = dict(problem)
    fields["posts"] = []
    for post in problem.posts:
        hours_on = {day: random_hours(rng) for day in days if rng.random() < 0.1}
        fields["posts"].append(dict(post) | random_hours(rng) | {"hours_on": hours_on})
    fields["people"] = []
    for person in problem.people:
        own = {
            "other_duties": [random_other_duty(rng, days) for _ in range(rng.choice([0, 0, 1, 2]))],
            "barred": rng.choices(marks, k=rng.choice([0, 0, 3])),
            "excused": rng.choices(marks, k=rng.choice([0, 0, 0, 3])),
        }
        if rng.random() < 0.05:
            own["excused"] = [day for day in days if day.weekday() < 4]
        fields["people"].append(dict(person) | own)
    if problem.repair:
        begun = [post for post in post_ids if rng.random() < 0.4]
        fields["repair"] = dict(problem.repair) | {"begun": begun}
    return Problem(**fields)


def with_rest_that_gives_way(rng, problem):
    rules = {"rest_days": rng.choice([1, 2, 3, 4]), "least_rest_hours": rng.choice([0, 0, 24, 30])}
    return problem.model_copy(update={"rules": problem.rules.model_copy(update=rules)})


def with_days_ahead(rng, problem):
    """A few places to fill after the period, and absences among them."""
    ahead = [problem.end + timedelta(n) for n in range(1, rng.randint(2, 9))]
    fields = dict(problem, look_ahead=len(ahead), posts=[], people=[])
    for post in problem.posts:
        demand = Counter(rng.choices(ahead, k=rng.randint(1, 2)))
        fields["posts"].append(dict(post, demand_on={**post.demand_on, **demand}))
    for person in problem.people:
        absent = (*person.absent, *(day for day in ahead if rng.random() < 0.25))
        fields["people"].append(dict(person, absent=absent))
    return Problem(**fields)


def with_colours(rng, problem):
    days = problem.days
    colours = [
        {"id": "purple", "days": rng.choices(days, k=len(days)), "apart_days": rng.choice([0, 5])},
        {"id": "brown", "days": [day for day in days if day.weekday() in (4, 5)]},
    ]
    fields = dict(problem, colours=colours, even_red_on_call=rng.random() < 0.5, people=[])
    fields["red_before_juniors"] = rng.random() < 0.5
    for person in problem.people:
        own = {"balance": dict(person.balance, colours={"brown": rng.uniform(-2, 2)})}
        if rng.random() < 0.3:
            last = {"purple": days[0] - timedelta(rng.randint(1, 6))}
            own["last_served"] = dict(person.last_served, colours=last)
        fields["people"].append(dict(person) | own)
    return Problem(**fields)


def random_hours(rng):
    choices = {
        "starts_at": [time(0), time(7), time(8, 30), time(19)],
        "hours": [4, 12, 13.5, 24],
        "rest_hours": [0, 12, 24, 36, 50],
    }
    return {name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.7}


def random_other_duty(rng, days):
    day = days[0] + timedelta(rng.randint(-3, len(days) + 2))
    return {
        "start": datetime.combine(day, time(rng.choice([0, 8, 18]))),
        "hours": rng.choice([2, 14, 24, 40]),
        "rest_hours": rng.choice([0, 24, 48]),
        "source": rng.choice(["north", "south"]),
        "draft": rng.random() < 0.5,
    }


def random_rules(rng):
    return Rules(
        rest_days=rng.choice([0, 0, 1, 1, 2, 3]),
        consecutive_weekends=rng.random() < 0.5,
        max_saturdays=rng.choice([None, None, 1]),
        max_sundays=rng.choice([None, None, None, 0, 1]),
        max_weekend_days=rng.choice([None, None, 1, 2]),
        breakable=[name for name in ("weekends_apart", "weekend_caps") if rng.random() < 0.5],
    )


def random_person(rng, name, days, cells, share):
    def sometimes(chance, pool, most=1):
        return rng.choices(pool, k=rng.randint(1, most)) if rng.random() < chance else []

    posts = sorted({post for _, post in cells})
    shifts = [{"date": day, "post": post} for day, post in cells]
    marks = [*shifts, *(day for day, _ in cells)]
    outside = [days[0] - timedelta(n) for n in (1, 2, 6)] + [
        days[-1] + timedelta(n) for n in (1, 7)
    ]
    spans = {"duty": (rng.randint(0, share) // 2, share + 1), "on_call": (0, 2), "red": (0, 2)}
    return Person(
        id=name,
        weight=rng.choice([0, 1, 2, 3, 10, 600]),
        load={kind: span for kind, span in spans.items() if rng.random() < 0.5},
        posts=sometimes(0.2, posts, 3) or None,
        wanted=sometimes(0.9, marks, 4),
        unwanted=sometimes(0.9, marks, 4),
        absent=sometimes(0.3, days, 3),
        pinned=sometimes(0.08, shifts),
        waived=sometimes(0.1, shifts, 3),
        adjacent_duties=sometimes(0.3, outside, 2),
        balance={"duty": rng.uniform(-2, 2), "red": rng.uniform(-2, 2)},
        duties_off=int(rng.random() < 0.1),
    )


def targets_of(problem):
    targets = {person.id: {} for person in problem.people}
    for kind, spans in load_targets(Rulebook(problem)).items():
        for place, span in spans.items():
            targets[problem.people[place].id][kind] = span
    return targets


def cells_of(problem, result):
    roster = {person.id: set() for person in problem.people}
    for assignment in result.assignments:
        roster[assignment.person].add((assignment.date, assignment.post))
    return roster
