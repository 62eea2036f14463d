"""A linear programme to maximise, built from whole arrays at a time."""

import math
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from scheduling.solver.search.arrays import Floats, Ints

Backend = Literal["highs", "cp_sat"]

# Above the relative error of the additions behind one reduced cost.
_ROUNDING = 1e-14


class Programme:
    """Every variable lies between 0 and a finite `upper`."""

    def __init__(self) -> None:
        self.upper: Floats = np.zeros(0)
        self.objective: Floats = np.zeros(0)
        self.row_least: Floats = np.zeros(0)
        self.row_most: Floats = np.zeros(0)
        self._terms: list[Floats] = []

    def add_variables(self, upper: Ints | Floats) -> Ints:
        variables = len(self.upper) + np.arange(len(upper))
        self.upper = np.append(self.upper, upper)
        self.objective = np.append(self.objective, np.zeros(len(upper)))
        return variables

    def add_rows(self, least: ArrayLike, most: ArrayLike) -> Ints:
        least, most = np.broadcast_arrays(np.atleast_1d(least), most)
        rows = len(self.row_least) + np.arange(len(least))
        self.row_least = np.append(self.row_least, least)
        self.row_most = np.append(self.row_most, most)
        return rows

    def add_terms(self, rows: ArrayLike, variables: Ints, coefficients: ArrayLike = 1) -> None:
        """No variable may come twice into one row."""
        self._terms.append(np.array(np.broadcast_arrays(rows, variables, coefficients), float))

    def matrix(self) -> tuple[Ints, Ints, Floats]:
        """The row, variable and coefficient of each entry, sorted in that order."""
        terms = np.concatenate(self._terms, axis=1)
        terms = terms[:, terms[2] != 0]
        rows, variables = terms[:2].astype(np.int64)
        order = np.argsort(rows * len(self.upper) + variables)
        return rows[order], variables[order], terms[2, order]

    def dual_bound(self, duals: Floats) -> tuple[float, Floats]:
        """A bound that holds whatever the duals are, and each variable's reduced profit."""
        sides = np.where(duals > 0, self.row_most, self.row_least)
        duals = np.where(np.isfinite(sides), duals, 0)
        priced_sides = duals * np.where(duals != 0, sides, 0)
        rows, variables, coefficients = self.matrix()
        priced = duals[rows] * coefficients
        profits = self.objective - np.bincount(variables, priced, len(self.upper))
        earned = np.maximum(profits, 0) * self.upper
        margin = _ROUNDING * (np.abs(priced_sides).sum() + np.abs(priced).sum())
        return math.fsum([*priced_sides.tolist(), *earned.tolist(), margin]), profits
