"""Dividing the work of several posts among people who may each serve only some of them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

# Divides a total among the people at these places in the list, as if all could serve any post.
Split = Callable[[Sequence[int], int], Sequence[float]]

_FLOW_UNITS = 1_000_000


class Claim(NamedTuple):
    """What one person should get, and the range that they can take."""

    aim: float
    least: int
    most: int
    # The part of their debt that the aim does not make up for.
    still_owed: float = 0.0


def divide(
    demand: Mapping[str, int], eligible: Sequence[frozenset[str]], split: Split
) -> list[float]:
    """Split evenly; if that leaves posts short, their people become a pool of their own."""
    amounts = [0.0] * len(eligible)
    pools = [(list(range(len(eligible))), {post for post, need in demand.items() if need})]
    while pools:
        people, posts = pools.pop()
        people = [place for place in people if not eligible[place].isdisjoint(posts)]
        if not people:
            continue
        supply: defaultdict[frozenset[str], float] = defaultdict(float)
        for place, amount in zip(people, split(people, sum(demand[p] for p in posts)), strict=True):
            amounts[place] = amount
            supply[eligible[place] & posts] += amount
        short = _short_posts({post: demand[post] for post in sorted(posts)}, supply)
        if short and short != posts:
            pools.append((people, short))
            pools.append(([p for p in people if eligible[p].isdisjoint(short)], posts - short))
    return amounts


def _short_posts(demand: Mapping[str, int], supply: Mapping[frozenset[str], float]) -> set[str]:
    """The posts that need more than all their people supply: one side of a minimum cut."""
    if list(supply) == [set(demand)]:
        return set()
    from ortools.graph.python.max_flow import SimpleMaxFlow  # pages import this module

    source, sink, flow = 0, 1, SimpleMaxFlow()
    nodes = {post: node for node, post in enumerate(demand, start=2)}
    for post, node in nodes.items():
        flow.add_arc_with_capacity(node, sink, demand[post] * _FLOW_UNITS)
    for group, (posts, amount) in enumerate(supply.items(), start=2 + len(nodes)):
        units = math.ceil(amount * _FLOW_UNITS)
        flow.add_arc_with_capacity(source, group, units)
        for post in posts:
            flow.add_arc_with_capacity(group, nodes[post], units + 1)
    flow.solve(source, sink)
    cut = set(flow.get_sink_side_min_cut())
    return {post for post, node in nodes.items() if node in cut}


def apportion(total: int, claims: Sequence[Claim]) -> list[int]:
    """Whole amounts by largest remainder. Ties go to who still owes, then the last listed."""
    amounts = [min(max(math.floor(claim.aim), claim.least), claim.most) for claim in claims]
    missing = total - sum(amounts)
    step = 1 if missing > 0 else -1

    def turn(place: int) -> tuple[float, float, int]:
        """The smallest goes first. When amounts must fall, the whole order is reversed."""
        remainder = round(claims[place].aim - amounts[place], 6)
        return -step * remainder, -step * claims[place].still_owed, -step * place

    queue = sorted(turn(place) for place in range(len(claims)))
    while missing and queue:
        place = abs(heapq.heappop(queue)[2])
        if claims[place].least <= amounts[place] + step <= claims[place].most:
            amounts[place] += step
            missing -= step
            heapq.heappush(queue, turn(place))
    return amounts
