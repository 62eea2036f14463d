"""The whole model on CP-SAT: the general path, which needs no graph and can prove anything."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np
from ortools.sat.python import cp_model

from scheduling.solver.model import UNLIMITED, Bounds, Flags, Found, Goal, Ints, Model
from scheduling.solver.params import Clock

_POLL_SECONDS = 0.05


def search(model: Model, goal: Goal, start: Found, clock: Clock, seed: int, effort: float) -> Found:
    """Better `start` or prove that it is the best. `effort` is in deterministic seconds."""
    formulation = _Formulation(model)
    for person in range(model.size):
        if clock.is_over():
            return start
        formulation.add_person(person)
    formulation.add_demand()
    formulation.aim_at(goal, start)
    solver = _solver(clock, seed, effort)
    status = _run(solver, formulation.sat, clock)
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {formulation.sat.validate()}")
    if status == cp_model.INFEASIBLE:
        return _proven(model, goal, start.roster)
    if status == cp_model.UNKNOWN:
        return start
    roster = formulation.roster(solver)
    if status == cp_model.OPTIMAL:
        return _proven(model, goal, roster)
    return Found(roster, min(start.bound, math.floor(solver.best_objective_bound + 1e-6)), False)


def _proven(model: Model, goal: Goal, roster: Ints | None) -> Found:
    return Found(roster, 0 if roster is None else model.value(goal, roster), True)


def _solver(clock: Clock, seed: int, effort: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = clock.left
    solver.parameters.max_deterministic_time = effort
    solver.parameters.random_seed = seed % 2**31
    # Racing workers would return a different roster from run to run.
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    # CP-SAT's own handler aborts the process on Ctrl-C when it runs in a thread.
    solver.parameters.catch_sigint_signal = False
    return solver


def _run(solver: cp_model.CpSolver, sat: cp_model.CpModel, clock: Clock) -> cp_model.CpSolverStatus:
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(solver.solve, sat)
        try:
            while not running.done() and not clock.is_over():
                wait([running], _POLL_SECONDS)
        finally:
            # A stop is ignored until the search has begun, so it is repeated.
            while not running.done():
                solver.stop_search()
                wait([running], _POLL_SECONDS)
        return running.result()


class _Formulation:
    """One Boolean for each allowed (person, day, post)."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.sat = cp_model.CpModel()
        self.open = model.allowed.copy()
        self.open[:, :, -1] = False
        self.serves = np.empty(self.open.shape, object)

    def add_person(self, person: int) -> None:
        model = self.model
        for day, post in np.argwhere(self.open[person]):
            self.serves[person, day, post] = self.sat.new_bool_var("")
        for day in np.flatnonzero(~model.allowed[person, :, -1]):
            self.sat.add_exactly_one(self.serves[person, day][self.open[person, day]])
        for count, least, most in self._limits(person, model.bounds):
            self.sat.add(count >= least)
            self.sat.add(count <= most)

    def add_demand(self) -> None:
        for (day, post), need in np.ndenumerate(self.model.demand):
            serving = self.serves[:, day, post][self.open[:, day, post]]
            self.sat.add(cp_model.LinearExpr.sum(list(serving)) == int(need))

    def aim_at(self, goal: Goal, start: Found) -> None:
        for floor in self.model.floors:
            self.sat.add(self._value(floor.goal) >= floor.least)
        value = self._value(goal)
        self.sat.maximize(value)
        self.sat.add(value <= start.bound)
        if start.roster is not None:
            self.sat.add(value > self.model.value(goal, start.roster))
            for person, day, post in np.argwhere(self.open):
                hint = bool(start.roster[person, day] == post)
                self.sat.add_hint(self.serves[person, day, post], hint)

    def roster(self, solver: cp_model.CpSolver) -> Ints:
        roster = np.full(self.open.shape[:2], self.model.off, np.int16)
        for person, day, post in np.argwhere(self.open):
            if solver.boolean_value(self.serves[person, day, post]):
                roster[person, day] = post
        return roster

    def _count(self, person: int, cells: Flags) -> cp_model.LinearExpr:
        return cp_model.LinearExpr.sum(list(self.serves[person][cells & self.open[person]]))

    def _limits(
        self, person: int, bounds: Bounds
    ) -> Iterator[tuple[cp_model.LinearExpr, int, int]]:
        least, most = bounds.least[person], bounds.most[person]
        for counter in np.flatnonzero(Bounds(least, most).binding()):
            count = self._count(person, self.model.counters[counter])
            yield count, int(least[counter]), int(most[counter])

    def _value(self, goal: Goal) -> cp_model.LinearExpr:
        terms = []
        if goal.gain is not None:
            earning = self.open & (goal.gain != 0)
            variables, gains = list(self.serves[earning]), goal.gain[earning].tolist()
            terms.append(cp_model.LinearExpr.weighted_sum(variables, gains))
        for person in range(self.model.size):
            if goal.soft is not None and goal.penalty is not None:
                terms += [-int(goal.penalty[person]) * e for e in self._excess(person, goal.soft)]
            if goal.keep is not None and goal.keep[person, 0] >= 0:
                terms.append(-self._changed(person, goal.keep[person]))
        return cp_model.LinearExpr.sum(terms)

    def _excess(self, person: int, soft: Bounds) -> Iterator[cp_model.IntVar]:
        for count, least, most in self._limits(person, soft):
            excess = self.sat.new_int_var(0, UNLIMITED, "")
            self.sat.add(count + excess >= least)
            self.sat.add(count - excess <= most)
            yield excess

    def _changed(self, person: int, schedule: Ints) -> cp_model.IntVar:
        changed = self.sat.new_bool_var("")
        if not self.model.allowed[person, self.model.days, schedule].all():
            self.sat.add(changed == 1)
        for day, post in np.argwhere(self.open[person]):
            serves = self.serves[person, day, post]
            self.sat.add_bool_or([changed, serves if schedule[day] == post else ~serves])
        return changed
