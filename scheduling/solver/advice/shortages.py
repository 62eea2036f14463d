"""Days and posts that need more than everybody together can serve."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import chain, combinations, islice
from typing import NamedTuple

import numpy as np

from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.room import MONTH_LINKS, Room, Unit
from scheduling.solver.result import Reason
from scheduling.solver.rules import BREAKABLE, Rule

DAYS_NAMED = 3
LONGEST_STRETCH = 16  # Long enough to hold three weekends.
MOST_POST_SETS = 255

# Where two rules give the same count, the one that comes later here gets the blame.
_CAUSES = (
    Rule.LOAD,
    Rule.MAX_SATURDAYS,
    Rule.MAX_SUNDAYS,
    Rule.MAX_WEEKEND_DAYS,
    MONTH_LINKS,
    Rule.WEEKENDS_APART,
    Rule.REST,
    Rule.ABSENCE,
    Rule.ELIGIBILITY,
)


class Window(NamedTuple):
    """Days to count. `run` is the mask of a longer window that starts with the same days."""

    code: str
    days: tuple[date, ...]
    run: int = 0


class Shortage(NamedTuple):
    window: Window
    posts: frozenset[str]
    missing: int


def shortages(unit: Unit) -> list[Reason]:
    """The plainest ones: a single day, else the days of one limit, else a stretch of days."""
    rooms = [unit.room(group) for group in unit.groups]
    post_sets = _post_sets(unit, rooms)
    for windows in (_single_days, _days_of_limits, _stretches):
        if found := list(_short(unit, rooms, list(windows(unit)), post_sets)):
            return [_explain(unit, shortage) for shortage in _clearest(found)]
    return []


def _single_days(unit: Unit) -> Iterator[Window]:
    return (Window("day", (day,)) for day in unit.days_to_come)


def _days_of_limits(unit: Unit) -> Iterator[Window]:
    for limit in unit.book.common:
        days = tuple(sorted(limit.days - unit.book.past))
        if not days or limit.rule in unit.book.breakable:
            continue
        if limit.rule in BREAKABLE["weekend_caps"]:
            yield Window("weekend_caps", days)
        elif limit.rule not in (Rule.REST, Rule.WEEKENDS_APART):
            yield Window("stretch", days)  # The sentence that suits any rule.
        elif limit.rule is Rule.REST or (days[-1] - days[0]).days > 1:
            yield Window(limit.rule.value, days)


def _stretches(unit: Unit) -> Iterator[Window]:
    days = tuple(unit.days_to_come)
    for first in range(len(days)):
        longest = days[first : first + LONGEST_STRETCH]
        run = unit.mask(longest)
        yield from (Window("stretch", longest[:n], run) for n in range(2, len(longest) + 1))
    yield Window("stretch", days)
    yield Window("stretch", tuple(day for day in days if day.isoweekday() > 5))


def _post_sets(unit: Unit, rooms: Sequence[Room]) -> list[frozenset[str]]:
    """Posts that are open to the same people are counted together."""
    eligible = list({room.posts for room in rooms})
    alike: dict[tuple[object, ...], frozenset[str]] = {}
    for post in unit.problem.posts:
        key = (post.kind, *(post.id in posts for posts in eligible))
        alike[key] = alike.get(key, frozenset()) | {post.id}
    choices = chain.from_iterable(combinations(alike.values(), n + 1) for n in range(len(alike)))
    unions = (frozenset().union(*choice) for choice in islice(choices, MOST_POST_SETS))
    kinds = (posts for _, posts in unit.book.load_cells.values() if posts)
    return list(dict.fromkeys([*unions, *kinds, unit.book.posts]))


def _short(
    unit: Unit, rooms: Sequence[Room], windows: Sequence[Window], post_sets: list[frozenset[str]]
) -> Iterator[Shortage]:
    masks = [(unit.mask(window.days), window.run) for window in windows]
    distinct = {(room.days, room.spacing): room for room in rooms}
    rows = {key: [unit.most(room, *mask) for mask in masks] for key, room in distinct.items()}
    most = np.array([rows[room.days, room.spacing] for room in rooms], np.int64)
    most = most.reshape(len(rooms), len(windows))
    sizes = np.array([len(group.people) for group in unit.groups], np.int64)
    for posts in post_sets:
        unfilled = {
            day: sum(unit.need[day, post] - unit.fixed[day, post] for post in posts)
            for day in unit.days_to_come
        }
        loads = np.array([room.load_for(posts) for room in rooms], np.int64)
        capacities = (sizes @ np.minimum(most, loads[:, None])).tolist()
        for window, capacity in zip(windows, capacities, strict=True):
            if (missing := sum(map(unfilled.__getitem__, window.days)) - capacity) > 0:
                yield Shortage(window, posts, missing)


def _clearest(found: list[Shortage]) -> list[Shortage]:
    """The worst few days, or the shortest and worst window of each kind."""
    found.sort(key=lambda s: (len(s.window.days), -s.missing, len(s.posts), s.window.days))
    chosen: dict[object, Shortage] = {}
    for shortage in found:
        code, days, _ = shortage.window
        chosen.setdefault(days if code == "day" else code, shortage)
    return list(chosen.values())[:DAYS_NAMED]


def _served(unit: Unit, shortage: Shortage, ignoring: Sequence[str] = ()) -> list[tuple[int, int]]:
    """For each group, its size and the most that one of them can serve in the window."""
    days, posts = shortage.window.days, shortage.posts
    mask, served = unit.mask(days), []
    for group in unit.groups:
        room = unit.room(group, ignoring)
        fixed = sum(day in days and post in posts for day, post in group.fixed)
        served.append((len(group.people), fixed + min(unit.most(room, mask), room.load_for(posts))))
    return served


def _causes(unit: Unit, shortage: Shortage, served: list[tuple[int, int]]) -> list[str]:
    """The rules without which the count would come out higher."""
    present = {allowance.cause for group in unit.groups for allowance in group.allowances}
    idle: list[str] = []
    causes: list[str] = []
    own = BREAKABLE.get(shortage.window.code, set())
    for cause in (str(c) for c in sorted(_CAUSES, key=own.__contains__) if c in present):
        matters = _served(unit, shortage, [*idle, cause]) != served
        (causes if matters else idle).append(cause)
    pinned = any(day not in unit.book.past for day, _ in unit.fixed)
    return causes[::-1] + [Rule.PIN.value] * pinned


def _explain(unit: Unit, shortage: Shortage) -> Reason:
    (code, days, _), posts = shortage.window, shortage.posts
    served = _served(unit, shortage)
    capacity = sum(size * most for size, most in served)
    available = sum(size for size, most in served if most)
    causes = _causes(unit, shortage, served)
    if code in (Rule.REST, Rule.WEEKENDS_APART) and capacity != available:
        code = "stretch"  # Someone serves twice by waiver, so "different soldiers" is untrue.
    elif code == "weekend_caps" and BREAKABLE[code].isdisjoint(causes):
        code = "stretch"
    return reason(
        code,
        dates=[day.isoformat() for day in days],
        posts=[] if posts == unit.book.posts else sorted(posts),
        needed=capacity + shortage.missing,
        capacity=capacity,
        available=available,
        each=max((most for _, most in served), default=0),
        rules=causes,
    )
