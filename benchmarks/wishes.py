"""Invented wishes."""

import random
from collections.abc import Sequence
from datetime import date

from scheduling.solver.problem import Mark, Person

LEAST_GAP = 5
WEEKEND_APPEAL = 0.4
WEEKEND_DISLIKE = 3
# By weekday from Monday: how much a herd wants to serve on it.
HERD_APPEAL = (4, 8, 8, 3, 0.3, 0.2, 0.4)


def wishful_person(
    rng: random.Random,
    days: Sequence[date],
    place: int,
    size: int,
    *,
    top_weight: int = 10,
    marks: tuple[int, int] = (3, 6),
    herd: bool = False,
) -> Person:
    """Weights fall with the place in the list. In a herd, everyone wants the same weekdays."""
    wanted_count, unwanted_count = marks
    wanted = (_herd_days if herd else _scattered_days)(rng, days, wanted_count)
    others = [day for day in days if day not in wanted]
    first_disliked = 4 if herd else 5
    others.sort(
        key=lambda day: rng.expovariate(WEEKEND_DISLIKE if day.weekday() >= first_disliked else 1)
    )
    return Person(
        id=f"s{place + 1}",
        weight=round(top_weight - (top_weight - 1) * place / max(1, size - 1)),
        wanted=tuple(Mark(date=day) for day in wanted),
        unwanted=tuple(Mark(date=day) for day in sorted(others[:unwanted_count])),
    )


def _scattered_days(rng: random.Random, days: Sequence[date], count: int) -> list[date]:
    """Days that lie the least gap apart, seldom at a weekend."""
    while True:
        picks = sorted(rng.sample(range(len(days) - (LEAST_GAP - 1) * (count - 1)), count))
        wanted = [days[pick + (LEAST_GAP - 1) * order] for order, pick in enumerate(picks)]
        if all(day.weekday() < 5 or rng.random() < WEEKEND_APPEAL for day in wanted):
            return wanted


def _herd_days(rng: random.Random, days: Sequence[date], count: int) -> list[date]:
    wanted: list[date] = []
    for day in sorted(days, key=lambda day: rng.expovariate(HERD_APPEAL[day.weekday()])):
        if len(wanted) < count and all(abs((day - other).days) >= LEAST_GAP for other in wanted):
            wanted.append(day)
    return sorted(wanted)
