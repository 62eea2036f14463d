"""Invented units as the site poses them: with red days, balances, leave and last month's duties."""

import random
from collections.abc import Sequence
from datetime import date, timedelta

from benchmarks.units import JUNE, month_of
from benchmarks.wishes import wishful_person
from scheduling.solver.problem import Balance, Person, Post, Problem, Rules

JANUARY = month_of(2028, 1)
BOTH_WEEKEND_RULES = ("weekends_apart", "weekend_caps")
TRADES = ("driver", "cook", "medic")
# Each rank's part of a battalion, its posts there and its post in its company. Privates follow.
RANKS = (
    (0.035, ("officer",), None),
    (0.04, ("adjutant", "commander", "spare sergeant"), None),
    (0.11, ("commander", "spare sergeant"), "sergeant"),
    (0.14, ("guard corporal",), "corporal"),
    (0.20, ("sentry", "spare private"), "corporal"),
)
PRIVATES = (("sentry", "spare private"), "orderly")
PEOPLE_PER_TRADE = 8


def battalion(size: int, days: Sequence[date] = JUNE, seed: int = 0) -> Problem:
    """16 posts for 150 people, 19 for 300 and 25 for 600. In January a third are on leave."""
    rng = random.Random(seed)
    companies = range(1, 2 + size // 150)
    ranks = []
    for part, posts, in_company in RANKS:
        ranks += [(posts, in_company)] * max(8, round(part * size))
    ranks += [PRIVATES] * (size - len(ranks))
    eligible = []
    for place, (posts, in_company) in enumerate(ranks):
        company = companies[place % len(companies)]
        eligible.append([*posts, f"{in_company} {company}"] if in_company else list(posts))
    for trade in TRADES:
        for place in rng.sample(range(size // 5, size), PEOPLE_PER_TRADE + size // 150):
            eligible[place].append(trade)

    on_leave = 0.3 if days[0].month == 1 else 0.07
    people = []
    for place, posts in enumerate(eligible):
        person = wishful_person(rng, days, place, size, herd=True)
        # Those who are few take their leave in turn.
        away = on_leave / 3 if posts[-1] in (*TRADES, "officer") else on_leave
        people.append(_lived_in(rng, person, days, away).model_copy(update={"posts": tuple(posts)}))
    return _posed(days, _battalion_posts(size, companies), people, 2, BOTH_WEEKEND_RULES)


def _battalion_posts(size: int, companies: Sequence[int]) -> list[Post]:
    demand = dict.fromkeys(("officer", "adjutant", "commander", *TRADES), 1)
    demand |= {"guard corporal": max(1, size // 150), "sentry": round(size / 18)}
    for company in companies:
        demand |= {f"sergeant {company}": 1, f"corporal {company}": 1}
        demand[f"orderly {company}"] = 2 if size <= 300 else 3
    posts = [Post(id=name, kind="duty", demand=need) for name, need in demand.items()]
    posts.append(Post(id="spare sergeant", kind="on_call", demand=1))
    posts.append(Post(id="spare private", kind="on_call", demand=max(1, size // 150)))
    return posts


def small_section(seed: int = 0) -> Problem:
    """Seven people on a post and its reserve, too few to keep the weekend rules."""
    rng, days = random.Random(seed), month_of(2027, 1 + 3 * seed % 12)
    people = [_lived_in(rng, wishful_person(rng, days, n, 7), days, 0.15) for n in range(7)]
    posts = [Post(id="guard", kind="duty", demand=1), Post(id="reserve", kind="on_call", demand=1)]
    return _posed(days, posts, people, 1, BOTH_WEEKEND_RULES)


def small_year(seed: int = 0) -> Problem:
    """Twelve people on one post, for a whole year at once."""
    rng, months = random.Random(seed), [month_of(2027, month) for month in range(1, 13)]
    year = [day for month in months for day in month]
    people = []
    for place in range(12):
        by_month = [wishful_person(rng, month, place, 12) for month in months]
        wanted = tuple(mark for each in by_month for mark in each.wanted)
        unwanted = tuple(mark for each in by_month for mark in each.unwanted)
        person = by_month[0].model_copy(update={"wanted": wanted, "unwanted": unwanted})
        people.append(_lived_in(rng, person, year, 0.8))
    problem = _posed(year, [Post(id="guard", kind="duty", demand=1)], people, 2)
    return problem.model_copy(update={"rules": Rules(rest_days=2, consecutive_weekends=False)})


def company(wishful: float, herd: bool, seed: int = 0) -> Problem:
    """120 people with rest to spare, of whom this part make wishes."""
    rng, people = random.Random(seed), []
    for place in range(120):
        marks = (3, 6) if rng.random() < wishful else (0, 0)
        person = wishful_person(rng, JUNE, place, 120, marks=marks, herd=herd)
        people.append(_lived_in(rng, person, JUNE, 0.07))
    posts = [Post(id="guard", kind="duty", demand=12), Post(id="reserve", kind="on_call", demand=2)]
    return _posed(JUNE, posts, people, 2)


def _lived_in(rng: random.Random, person: Person, days: Sequence[date], on_leave: float) -> Person:
    first = rng.randrange(-10, len(days) - 5)
    leave = days[max(0, first) : first + rng.choice((15, 30))] if rng.random() < on_leave else ()
    duty, red, on_call = (round(rng.uniform(-0.6, 0.6), 2) for _ in range(3))
    own = {
        "absent": tuple(leave),
        "adjacent_duties": (days[0] - timedelta(rng.randint(1, 10)),),
        "balance": Balance(duty=duty, red=red, on_call=on_call),
    }
    return person.model_copy(update=own)


def _posed(
    days: Sequence[date],
    posts: Sequence[Post],
    people: Sequence[Person],
    rest_days: int,
    breakable: Sequence[str] = (),
) -> Problem:
    weekend_days = [day for day in days if day.weekday() >= 5]
    rules = {"rest_days": rest_days, "consecutive_weekends": False, "breakable": breakable}
    rules["max_weekend_days"] = 3 if len(weekend_days) > 8 else 2
    return Problem(
        start=days[0], end=days[-1], rules=rules, posts=posts, people=people, red_days=weekend_days
    )
