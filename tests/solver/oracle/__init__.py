"""The rules and goals again, straight from docs/model.md, solved by brute force.

It shares no code with the solver. Derived loads are given to it, as {person: {kind: span}}.
"""

from tests.solver.oracle.queue import queue_roster
from tests.solver.oracle.ranking import legal_rosters, ranking_of
from tests.solver.oracle.rules import (
    broken_rules,
    facts,
    is_past,
    load,
    may_break,
    published,
    short_rests,
)

__all__ = [
    "broken_rules",
    "facts",
    "is_past",
    "legal_rosters",
    "load",
    "may_break",
    "published",
    "queue_roster",
    "ranking_of",
    "short_rests",
]
