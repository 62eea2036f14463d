"""From a mix of months to rosters, by fixing months until nobody is split between several."""

import math
from collections.abc import Callable, Iterator

import numpy as np

from scheduling.solver.fast.relaxation import Node, Relaxation
from scheduling.solver.fast.shifting import shift_to_demand
from scheduling.solver.model import Flags, Ints
from scheduling.solver.params import Clock

# A step fixes up to this part of the split people, if their leading month is this sure.
_STRIDE, _SURE = 0.5, 0.6
_SECOND_THOUGHTS = 3


def dive(
    relaxation: Relaxation, node: Node, wanted: Callable[[], float], clock: Clock
) -> Iterator[Ints]:
    """Yield rosters for as long as the `wanted` value is within reach."""
    market, solve = relaxation.market, relaxation.solve
    firm, second_thoughts = node.allowed, _SECOND_THOUGHTS
    while len(node.split):
        if (roster := shift_to_demand(market, node.leading, node.duals, clock)) is not None:
            yield roster
        sure = node.split[node.lead[node.split] > _SURE][: int(_STRIDE * len(node.split))]
        whole = np.delete(market.everyone, node.split)
        hasty = _fixing(node.allowed, node, np.concatenate([whole, node.split[:1], sure]))
        firm = _fixing(firm, node, node.split[:1])
        child = solve(hasty, node.bound, node.duals, wanted())
        if child is None and second_thoughts and wanted() == -math.inf:
            # With no roster at all, start again from only the surest month of each step.
            second_thoughts -= 1
            child = solve(firm, node.bound, node.duals, wanted())
        if child is None:
            return
        node = child
    if market.model.accepts(node.leading):
        yield node.leading


def _fixing(allowed: Flags, node: Node, people: Ints) -> Flags:
    allowed = allowed.copy()
    allowed[people] = False
    allowed[people[:, None], np.arange(allowed.shape[1]), node.leading[people]] = True
    return allowed
