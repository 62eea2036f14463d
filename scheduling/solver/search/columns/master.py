"""The restricted master: the linear programme that mixes known columns so as to meet demand.

Each person starts on a base column, and a variable is a switch away from it. So a person who never
has a better column takes no room, and the programme stays small however large the unit.

Any row may be missed at a price. Those prices box in the duals, which keeps them steady.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from ortools.linear_solver import linear_solver_pb2, pywraplp

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Flags, Floats, Ints
from scheduling.solver.search.model import Goal, Model

_GLOP = "use_preprocessing: false use_scaling: false allow_simplex_algorithm_change: true"


class StuckError(Exception):
    """Rounding errors or the time limit keep column generation from going on."""


class MasterSolution(NamedTuple):
    value: float
    weights: Floats  # [column]
    duals: Floats  # [row]: the cells, then the floors
    missed: float  # by how much the rows are not met


class Master:
    """The first `model.size` columns are the base schedules, in the order of the people."""

    def __init__(self, model: Model, goals: Sequence[Goal], base: Ints) -> None:
        self._model, self._goals = model, goals
        self.owners: Ints = np.arange(model.size)
        self.schedules = base
        self.values = self._values(self.owners, base)
        self.active: Flags = np.ones(model.size, bool)
        self._known = {(person, schedule.tobytes()) for person, schedule in enumerate(base)}
        self._lp = lp = pywraplp.Solver("", pywraplp.Solver.GLOP_LINEAR_PROGRAMMING)
        lp.SetSolverSpecificParametersAsString(_GLOP)
        self._objective = lp.Objective()
        self._objective.SetMaximization()
        self._objective.SetOffset(float(self.values[:, 0].sum()))
        # A floor is written as a ceiling on its negative, so that every dual is a cost.
        spare = self.values[:, 1:].sum(axis=0) - [floor.least for floor in model.floors]
        room = [*(model.demand - model.cover(base)).ravel().tolist(), *spare.tolist()]
        self._rows = [lp.Constraint(side, side) for side in room]
        self._over, self._under = self._slacks(-1), self._slacks(1)
        self._equalities = np.append(~model.optional, np.zeros(len(model.floors), bool))
        self._under_counts: Flags = self._equalities
        self._switches: list[pywraplp.Variable] = []
        self._spare_rows: list[pywraplp.Constraint] = []
        self._convexity_rows: dict[int, pywraplp.Constraint] = {}

    def box(self, lowest: Floats, highest: Floats) -> None:
        """Keep each dual between these."""
        # Room to spare in an inequality is no miss, so long as it earns nothing.
        self._under_counts = self._equalities | (lowest > 0)
        for over, under, low, high in zip(self._over, self._under, lowest, highest, strict=True):
            self._objective.SetCoefficient(over, -high)
            self._objective.SetCoefficient(under, low)

    def add(self, people: Ints, schedules: Ints) -> int:
        """Add the schedules that are new, and say how many were."""
        fresh = []
        for index, person in enumerate(people.tolist()):
            key = (person, schedules[index].tobytes())
            if key not in self._known:
                self._known.add(key)
                fresh.append(index)
        people, schedules = people[fresh], schedules[fresh]
        values = self._values(people, schedules)
        self._add_switches(people, schedules, values - self.values[people])
        self.owners = np.concatenate([self.owners, people])
        self.schedules = np.concatenate([self.schedules, schedules])
        self.values = np.concatenate([self.values, values])
        self.active = np.concatenate([self.active, np.ones(len(people), bool)])
        return len(people)

    def activate(self, active: Flags) -> None:
        """Let only these columns be used."""
        size = self._model.size
        for column in np.flatnonzero(active != self.active).tolist():
            if column >= size:
                self._switches[column - size].SetUb(self._lp.infinity() if active[column] else 0)
            else:
                self._convexity_row(column).SetLb(-self._lp.infinity() if active[column] else 1)
        self.active = active

    def solve(self, clock: Clock) -> MasterSolution:
        """The optimum over the active columns, or `StuckError`."""
        self._lp.SetTimeLimit(max(1, int(min(clock.left, 1e6) * 1000)))
        if self._lp.Solve() != pywraplp.Solver.OPTIMAL:
            raise StuckError
        response = linear_solver_pb2.MPSolutionResponse()
        self._lp.FillSolutionResponseProto(response)
        rows, size = len(self._rows), self._model.size
        over, under, switches = np.split(np.array(response.variable_value), [rows, 2 * rows])
        base = 1 - np.bincount(self.owners[size:], switches, minlength=size)
        missed = over.sum() + under @ self._under_counts
        duals = np.array(response.dual_value[:rows])
        return MasterSolution(
            response.objective_value, np.concatenate([base, switches]), duals, missed
        )

    def _values(self, people: Ints, schedules: Ints) -> Ints:
        return np.stack(
            [self._model.values(goal, schedules, people) for goal in self._goals], axis=1
        )

    def _slacks(self, sign: int) -> list[pywraplp.Variable]:
        slacks = [self._lp.NumVar(0, self._lp.infinity(), "") for _ in self._rows]
        for row, slack in zip(self._rows, slacks, strict=True):
            row.SetCoefficient(slack, sign)
        return slacks

    def _convexity_row(self, person: int) -> pywraplp.Constraint:
        if person not in self._convexity_rows:
            if not self._spare_rows:
                # GLOP starts afresh whenever rows are added, so they are added in bulk.
                count = min(self._model.size - len(self._convexity_rows), 1000)
                self._spare_rows = [
                    self._lp.Constraint(-self._lp.infinity(), 1) for _ in range(count)
                ]
            self._convexity_rows[person] = self._spare_rows.pop()
        return self._convexity_rows[person]

    def _add_switches(self, people: Ints, schedules: Ints, gains: Ints) -> None:
        off, rows = self._model.off, self._rows
        switches = [self._lp.NumVar(0, self._lp.infinity(), "") for _ in people]
        for switch, person, gain in zip(switches, people.tolist(), gains.tolist(), strict=True):
            self._convexity_row(person).SetCoefficient(switch, 1)
            self._objective.SetCoefficient(switch, gain[0])
            for row, floor_gain in zip(rows[self._model.demand.size :], gain[1:], strict=True):
                row.SetCoefficient(switch, -floor_gain)
        base = self.schedules[people]
        for sign, served in ((1, schedules), (-1, base)):
            columns, days = np.nonzero((schedules != base) & (served != off))
            cells = days * off + served[columns, days]
            for column, cell in zip(columns.tolist(), cells.tolist(), strict=True):
                rows[cell].SetCoefficient(switches[column], sign)
        self._switches += switches
