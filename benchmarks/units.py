"""Invented units, each made from a seed."""

import random
from calendar import monthrange
from collections.abc import Sequence
from datetime import date, timedelta
from typing import NamedTuple

from benchmarks.wishes import wishful_person
from scheduling.solver.edits import with_people
from scheduling.solver.loads import load_targets
from scheduling.solver.problem import Assignment, Load, Person, Post, Problem, Repair, Rules
from scheduling.solver.rules import Rulebook


def month_of(year: int, month: int) -> list[date]:
    _, length = monthrange(year, month)
    return [date(year, month, day) for day in range(1, length + 1)]


JUNE = month_of(2027, 6)


class Rank(NamedTuple):
    share: float  # of the unit
    posts: tuple[str, ...]
    trades: tuple[str, ...] = ()  # further posts, for which only some are qualified


class Establishment(NamedTuple):
    """`demand` is each post's people a day in a unit of 300. The post "reserve" is on call."""

    demand: dict[str, int]
    ranks: tuple[Rank, ...]
    qualified: float


EIGHT_POSTS = Establishment(
    demand={"officer": 2, "sergeant": 4, "corporal": 6, "driver": 3, "radio": 2}
    | {"gate": 10, "guard": 18, "reserve": 4},
    ranks=(
        Rank(0.05, ("officer",)),
        Rank(0.11, ("sergeant",)),
        Rank(0.17, ("corporal", "gate"), ("driver", "radio")),
        Rank(0.67, ("gate", "guard", "reserve"), ("driver", "radio")),
    ),
    qualified=0.15,
)
TRADES = ("driver", "ambulance", "medic", "radio", "armoury")
SIXTEEN_POSTS = Establishment(
    demand={"officer": 1, "adjutant": 1, "commander": 1, "sergeant": 3, "corporal": 4}
    | {"barracks": 3, "driver": 2, "ambulance": 1, "medic": 1, "radio": 1, "armoury": 1}
    | {"kitchen": 2, "gate": 8, "sentry": 11, "orderly": 5, "reserve": 4},
    ranks=(
        Rank(0.04, ("officer",)),
        Rank(0.04, ("adjutant", "sergeant")),
        Rank(0.09, ("commander", "sergeant"), ("medic",)),
        Rank(0.17, ("corporal", "barracks"), TRADES),
        Rank(0.36, ("gate", "sentry", "reserve"), (*TRADES, "kitchen")),
        Rank(0.30, ("sentry", "orderly", "reserve"), ("kitchen",)),
    ),
    qualified=0.12,
)


def paper_unit(
    size: int,
    demand: int,
    *,
    on_call: int = 0,
    rest_days: int = 3,
    weekends_apart: bool = False,
    top_weight: int = 10,
    marks: tuple[int, int] = (3, 6),
    seed: int = 0,
) -> Problem:
    """A month shaped like the paper's: one post, even loads, at most two weekend days."""
    rng = random.Random(seed)
    posts = [Post(id="guard", kind="duty", demand=demand)]
    if on_call:
        posts.append(Post(id="reserve", kind="on_call", demand=on_call))
    return Problem(
        start=JUNE[0],
        end=JUNE[-1],
        rules=Rules(
            rest_days=rest_days, consecutive_weekends=not weekends_apart, max_weekend_days=2
        ),
        posts=tuple(posts),
        people=tuple(
            wishful_person(rng, JUNE, place, size, top_weight=top_weight, marks=marks)
            for place in range(size)
        ),
    )


def unit_in_hours(size: int = 1000, seed: int = 0) -> Problem:
    """Three posts with different starts, lengths and rests, which anyone may serve."""
    posts = (
        Post(id="gate", kind="duty", demand=size * 11 // 100, starts_at="07:00"),
        Post(id="magazine", kind="duty", demand=size * 4 // 100, starts_at="18:30"),
        Post(
            id="patrol",
            kind="duty",
            demand=size * 4 // 100,
            starts_at="20:00",
            hours=12,
            rest_hours=24,
        ),
    )
    month = paper_unit(size, 0, rest_days=2, weekends_apart=True, seed=seed)
    return month.model_copy(update={"posts": posts})


def realistic_unit(
    size: int = 300, *, red_days: bool = False, seed: int = 0, plan: Establishment = EIGHT_POSTS
) -> Problem:
    """Posts by rank and qualification, a tenth on leave, month links and on-call."""
    rng = random.Random(seed)
    ranks = [rank for rank in plan.ranks for _ in range(round(rank.share * size))]
    people = []
    for place, rank in enumerate(ranks):
        trades = [trade for trade in rank.trades if rng.random() < plan.qualified]
        first = rng.randrange(-5, 25)
        leave = JUNE[max(0, first) : first + rng.randint(7, 20)] if rng.random() < 0.1 else []
        own = {
            "posts": (*rank.posts, *trades),
            "absent": tuple(leave),
            "adjacent_duties": (JUNE[0] - timedelta(rng.randint(1, 7)),),
        }
        people.append(wishful_person(rng, JUNE, place, len(ranks)).model_copy(update=own))
    posts = (
        Post(
            id=name,
            kind="on_call" if name == "reserve" else "duty",
            demand=max(1, need * size // 300),
        )
        for name, need in plan.demand.items()
    )
    holiday = date(2027, 6, 24)
    return Problem(
        start=JUNE[0],
        end=JUNE[-1],
        rules=Rules(rest_days=3, consecutive_weekends=False, max_weekend_days=2),
        posts=tuple(posts),
        people=tuple(people),
        red_days=(holiday, *(day for day in JUNE if day.weekday() >= 5)) if red_days else (),
    )


def with_stated_loads(problem: Problem) -> Problem:
    """The derived loads written in, as a textbook model needs them."""
    targets = load_targets(Rulebook(problem))
    people = []
    for place, person in enumerate(problem.people):
        derived = {kind: spans[place] for kind, spans in targets.items() if place in spans}
        load = Load(**{**person.load.model_dump(), **derived})
        people.append(person.model_copy(update={"load": load}))
    return problem.model_copy(update={"people": tuple(people)})


def with_leave(
    problem: Problem, published: Sequence[Assignment], people: int, days: int, seed: int = 0
) -> Problem:
    """The repair for some people who are away from the tenth day on."""
    away = {person.id for person in random.Random(seed).sample(problem.people, people)}
    leave = problem.days[9 : 9 + days]

    def absent(person: Person) -> dict[str, object]:
        return {"absent": tuple(sorted({*person.absent, *leave}))} if person.id in away else {}

    repair = Repair(from_=leave[0], extra_load=1, published=tuple(published))
    return with_people(problem, absent).model_copy(update={"repair": repair})
