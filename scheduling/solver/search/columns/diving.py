"""Diving: from a fractional solution to rosters, by fixing columns until nobody is split."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Flags, Ints
from scheduling.solver.search.columns.relaxation import Node, Relaxation
from scheduling.solver.search.columns.shifting import shift_to_demand

# A step fixes up to this part of the split people, if their leading schedule is this sure.
_STRIDE, _SURE = 0.5, 0.6
_RESTARTS = 3


def dive(
    relaxation: Relaxation, node: Node, wanted: Callable[[], float], clock: Clock
) -> Iterator[Ints]:
    """Yield rosters for as long as the `wanted` value is within reach."""
    lagrangian, solve = relaxation.lagrangian, relaxation.solve
    firm, restarts = node.allowed, _RESTARTS
    while len(node.split):
        if (roster := shift_to_demand(lagrangian, node.leading, node.duals, clock)) is not None:
            yield roster
        surest = node.split[:1]
        sure = node.split[node.lead[node.split] > _SURE]
        sure = sure[: int(_STRIDE * len(node.split))]
        whole = np.delete(lagrangian.everyone, node.split)
        hasty = _fixing(node.allowed, node, np.concatenate([whole, surest, sure]))
        firm = _fixing(firm, node, surest)
        child = solve(hasty, node.bound, node.duals, wanted())
        if child is None and restarts and wanted() == -math.inf:
            # With no roster at all, start again from only the surest schedule of each step.
            restarts -= 1
            child = solve(firm, node.bound, node.duals, wanted())
        if child is None:
            return
        node = child
    if lagrangian.model.accepts(node.leading):
        yield node.leading


def _fixing(allowed: Flags, node: Node, people: Ints) -> Flags:
    """Leave these people only their leading schedule."""
    allowed = allowed.copy()
    allowed[people] = False
    allowed[people[:, None], np.arange(allowed.shape[1]), node.leading[people]] = True
    return allowed
