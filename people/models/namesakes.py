"""Who could be taken for someone else."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple


class Bearer(NamedTuple):
    """One of the people who bear a war name."""

    person_id: int
    rank_id: int | None
    is_active: bool


def mistakable(bearers: Iterable[Bearer]) -> set[int]:
    """The ids of those who share a rank. Whoever has left gives way to the one who is here."""
    by_rank = defaultdict(set)
    for bearer in bearers:
        by_rank[bearer.rank_id].add(bearer)
    found = set()
    for alike in by_rank.values():
        active = {bearer.person_id for bearer in alike if bearer.is_active}
        if len(active) > 1:
            found |= active
        if len(alike) > 1:
            found |= {bearer.person_id for bearer in alike if not bearer.is_active}
    return found
