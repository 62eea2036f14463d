"""The kinds of array that the search is written in. `model` explains their axes."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.floating[Any]]

UNLIMITED = 1_000_000
TOLERANCE = 1e-6


class Bounds(NamedTuple):
    """The least and most of each counter for each person: [person, counter]."""

    least: Ints
    most: Ints

    def of(self, people: Ints) -> "Bounds":
        return Bounds(self.least[people], self.most[people])

    def widened(self, slack: int) -> "Bounds":
        return Bounds(self.least - slack, self.most + slack)

    def excess(self, counts: Ints) -> Ints:
        excess: Ints = np.maximum(self.least - counts, 0) + np.maximum(counts - self.most, 0)
        return excess

    def binding(self) -> Flags:
        binding: Flags = (self.least > 0) | (self.most < UNLIMITED // 2)
        return binding


def allows(allowed: Flags, people: Ints, schedules: Ints) -> Flags:
    """Whether each schedule is made only of choices that are open to its person."""
    days = np.arange(schedules.shape[1])
    return np.asarray(allowed[people[:, None], days, schedules].all(axis=1))


def by_cell(by_choice: np.ndarray) -> np.ndarray:
    """From [row, day, choice] to [row, cell], with a last cell of 0 that stands for no shift."""
    cells = by_choice[:, :, :-1].reshape(len(by_choice), -1)
    # Not `np.pad`, which costs more than the copy does in a unit of ordinary size.
    return np.hstack([cells, np.zeros((len(cells), 1), cells.dtype)])
