"""A small problem takes the shortest way through the search. These send it down each other way."""

from contextlib import ExitStack, contextmanager
from unittest.mock import patch

from scheduling.solver.params import Params
from scheduling.solver.search import turns

THRESHOLDS = {
    "highs": {"_FEW_PEOPLE": 10**6},
    "columns": {"_FEW_PEOPLE": 0, "_MANY_CELLS": 10**6, "_STATES_PER_CHOICE": 10**6},
    "simplex": {"_FEW_PEOPLE": 0, "_MANY_CELLS": 0, "_PEOPLE_PER_CELL": 10**6},
    "no graph": {"_FEW_PEOPLE": 0, "_MOST_STATES": 0},
    "cp_sat": {},
}
PATHS = list(THRESHOLDS)


@contextmanager
def taking(path, **params):
    """Gives the `Params` to solve with."""
    with ExitStack() as stack:
        for name, value in THRESHOLDS[path].items():
            stack.enter_context(patch.object(turns, name, value))
        yield Params(method="cp_sat" if path == "cp_sat" else "auto", **params)
