"""A first repair, with no proof: the published roster, with shifts moved into its gaps."""

from contextlib import suppress

import numpy as np

from scheduling.solver.fast.graph import TooLargeError
from scheduling.solver.fast.lagrangian import Lagrangian
from scheduling.solver.fast.shifting import shift_to_demand
from scheduling.solver.model import Goal, Ints, Model
from scheduling.solver.params import Clock


def patch(model: Model, fewest_new: Goal, clock: Clock, seed: int) -> Ints | None:
    """The published shifts are those that `fewest_new` charges nothing for."""
    still_open = model.allowed & (fewest_new.gain == 0)
    if not (model.size and model.demand.any() and still_open.any(axis=2).all()):
        return None
    schedules = still_open.argmax(axis=2).astype(np.int16)
    with suppress(TooLargeError):
        lagrangian = Lagrangian(model, fewest_new, seed)
        return shift_to_demand(lagrangian, schedules, lagrangian.zero_duals(), clock)
    return None
