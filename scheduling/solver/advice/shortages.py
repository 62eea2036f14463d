"""Days and posts that need more than everybody together can serve."""

from calendar import SATURDAY
from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from functools import cache
from itertools import chain, combinations, islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.supply import Availability, Capacity, Shape, Supply
from scheduling.solver.result import Reason
from scheduling.solver.rules import Rule

DAYS_NAMED = 3
LONGEST_STRETCH = 16  # Long enough to hold three weekends.
MOST_POST_SETS = 255

# The rules whose shortages have a sentence of their own. "stretch" suits any rule.
_ONE_EACH = (Rule.REST, Rule.WEEKENDS_APART)
_OWN_SENTENCE = (*_ONE_EACH, "weekend_caps")

# A number for each set of days.
Counts = NDArray[np.int64]


class DaySet(NamedTuple):
    """Days to count. `run` is the mask of a longer set that starts with the same days."""

    code: str
    days: tuple[date, ...]
    run: int = 0


class Shortage(NamedTuple):
    day_set: DaySet
    posts: frozenset[str]
    missing: int


class Served(NamedTuple):
    """The size of a group, and the most that one of them can serve."""

    people: int
    most: int


def shortages(supply: Supply) -> list[Reason]:
    """The plainest ones: a single day, else the days of one limit, else a stretch of days."""
    sizes: defaultdict[Capacity, int] = defaultdict(int)
    for group in supply.groups:
        sizes[supply.capacity(group)] += len(group.people)
    post_sets = _post_sets(supply, list(sizes))
    for day_sets in (_single_days, _days_of_limits, _stretches):
        if found := list(_short(supply, sizes, list(day_sets(supply)), post_sets)):
            return [_explain(supply, shortage) for shortage in _clearest(found)]
    return []


def _single_days(supply: Supply) -> Iterator[DaySet]:
    return (DaySet("day", (day,)) for day in supply.days_to_come)


def _days_of_limits(supply: Supply) -> Iterator[DaySet]:
    book = supply.book
    for limit in book.firm(book.common):
        days = supply.whole_days(limit)
        code = str(book.declared[limit.rule].family.code)
        if not days:
            continue
        if code == Rule.WEEKENDS_APART and (days[-1] - days[0]).days <= 1:
            continue  # The other weekend of the pair is out of reach.
        yield DaySet(code if code in _OWN_SENTENCE else "stretch", days)


def _stretches(supply: Supply) -> Iterator[DaySet]:
    days = tuple(supply.days_to_come)
    for first in range(len(days)):
        longest = days[first : first + LONGEST_STRETCH]
        run = supply.mask(longest)
        for length in range(2, len(longest) + 1):
            yield DaySet("stretch", longest[:length], run)
    yield DaySet("stretch", days)
    yield DaySet("stretch", tuple(day for day in days if day.weekday() >= SATURDAY))


def _post_sets(supply: Supply, capacities: Sequence[Capacity]) -> list[frozenset[str]]:
    """Posts that no limit tells apart are counted together."""
    book = supply.book
    shapes: list[Shape] = [capacity.open_cells for capacity in capacities]
    shapes += [supply.shape(limit.cells) for limit in book.common]
    told_apart = list({posts for shape in shapes for posts, _ in shape})
    alike = defaultdict(set)
    for post in supply.problem.posts:
        alike[post.kind, *(post.id in posts for posts in told_apart)].add(post.id)
    sizes = range(1, len(alike) + 1)
    choices = chain.from_iterable(combinations(alike.values(), size) for size in sizes)
    post_sets = [frozenset[str]().union(*choice) for choice in islice(choices, MOST_POST_SETS)]
    post_sets += [book.posts_of("duty"), book.posts_of("on_call"), book.posts]
    return [posts for posts in dict.fromkeys(post_sets) if posts]


def _short(
    supply: Supply,
    sizes: dict[Capacity, int],
    day_sets: Sequence[DaySet],
    post_sets: list[frozenset[str]],
) -> Iterator[Shortage]:
    manpower = _Manpower(supply, sizes, day_sets)
    days = supply.days_to_come
    counts_day = np.array([[day in own for day in days] for _, own, _ in day_sets], np.int64)
    counts_day = counts_day.reshape(len(day_sets), len(days))
    for posts in post_sets:
        supply.clock.check()
        to_fill = [supply.to_fill(day, posts) for day in days]
        missing = counts_day @ np.array(to_fill, np.int64) - manpower.at(posts)
        for index in np.flatnonzero(missing > 0).tolist():
            yield Shortage(day_sets[index], posts, int(missing[index]))


class _Manpower:
    """The most that everybody together can serve of each set of days."""

    def __init__(
        self, supply: Supply, sizes: dict[Capacity, int], day_sets: Sequence[DaySet]
    ) -> None:
        self._supply, self._sizes = supply, sizes
        self._masks = [(supply.mask(day_set.days), day_set.run) for day_set in day_sets]
        # People with the same posts are counted once for each part of those posts that is asked.
        self._by_posts: defaultdict[frozenset[str], list[Capacity]] = defaultdict(list)
        for capacity in sizes:
            self._by_posts[capacity.posts].append(capacity)
        self._of_class = cache(self._count_class)
        self._of_one = cache(self._count_one)

    def at(self, posts: frozenset[str]) -> Counts:
        total = np.zeros(len(self._masks), np.int64)
        for own in self._by_posts:
            if own & posts:
                total += self._of_class(own, own & posts)
        return total

    def _count_class(self, own: frozenset[str], posts: frozenset[str]) -> Counts:
        total = np.zeros(len(self._masks), np.int64)
        for capacity in self._by_posts[own]:
            most = np.minimum(self._of_one(capacity.at(posts)), capacity.load_for(posts))
            total += self._sizes[capacity] * most
        return total

    def _count_one(self, availability: Availability) -> Counts:
        counts = [self._supply.most(availability, days, run) for days, run in self._masks]
        return np.array(counts, np.int64)


def _clearest(found: list[Shortage]) -> list[Shortage]:
    """The worst few days, or the shortest and worst set of days of each kind."""

    def clarity(shortage: Shortage) -> tuple[int, int, int, tuple[date, ...]]:
        days = shortage.day_set.days
        return len(days), -shortage.missing, len(shortage.posts), days

    chosen: dict[object, Shortage] = {}
    for shortage in sorted(found, key=clarity):
        code, days, _ = shortage.day_set
        chosen.setdefault(days if code == "day" else code, shortage)
    return list(chosen.values())[:DAYS_NAMED]


def _served(supply: Supply, shortage: Shortage, ignoring: Sequence[str] = ()) -> list[Served]:
    days, posts = shortage.day_set.days, shortage.posts
    cells, mask = supply.book.cells(days, posts), supply.mask(days)
    served = []
    for group in supply.groups:
        more = supply.most_at(supply.capacity(group, ignoring), posts, mask)
        served.append(Served(len(group.people), len(group.fixed & cells) + more))
    return served


def _causes(supply: Supply, shortage: Shortage, served: list[Served]) -> list[str]:
    """The rules without which the count would come out higher."""
    book = supply.book
    present = {allowance.limit.cause for group in supply.groups for allowance in group.allowances}
    suspects = [str(code) for code in reversed(book.declared) if code in present]
    # The rule whose days were counted is tried last, so it is blamed in a tie.
    suspects.sort(key=lambda code: book.declared[code].family.code == shortage.day_set.code)
    idle: list[str] = []
    causes: list[str] = []
    for suspect in suspects:
        if _served(supply, shortage, [*idle, suspect]) == served:
            idle.append(suspect)
        else:
            causes.insert(0, suspect)
    if not book.frozen.issuperset(supply.fixed):
        causes.append(Rule.PIN.value)
    return causes


def _explain(supply: Supply, shortage: Shortage) -> Reason:
    code, days, _ = shortage.day_set
    served = _served(supply, shortage)
    capacity = sum(group.people * group.most for group in served)
    available = sum(group.people for group in served if group.most)
    causes = _causes(supply, shortage, served)
    families = {supply.book.declared[cause].family.code for cause in causes}
    if code in _ONE_EACH and capacity != available:
        code = "stretch"  # Someone serves twice by waiver, so "different soldiers" is untrue.
    elif code == "weekend_caps" and code not in families:
        code = "stretch"
    return reason(
        code,
        dates=[day.isoformat() for day in days],
        posts=[] if shortage.posts == supply.book.posts else sorted(shortage.posts),
        needed=capacity + shortage.missing,
        capacity=capacity,
        available=available,
        each=max((group.most for group in served), default=0),
        rules=causes,
    )
