"""Maximising one goal over one model: a relaxation for the bound, then rosters that reach it."""

import math
from collections.abc import Iterator
from contextlib import suppress

import numpy as np
from numpy.random import default_rng

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Ints
from scheduling.solver.search.columns.branching import Tree
from scheduling.solver.search.columns.graph import TooLargeError
from scheduling.solver.search.columns.lagrangian import Lagrangian
from scheduling.solver.search.columns.master import StuckError
from scheduling.solver.search.columns.relaxation import Relaxation
from scheduling.solver.search.columns.shifting import shift_to_demand
from scheduling.solver.search.compact.simplex import relax
from scheduling.solver.search.exchange import completed
from scheduling.solver.search.incumbent import Incumbent
from scheduling.solver.search.kernels import Kernels
from scheduling.solver.search.model import Model

# So few people are quicker on a general solver than through any relaxation of ours.
_FEW_PEOPLE = 15
# The master has a row for each cell, so the more cells, the more people it takes to pay off.
_FEW_CELLS, _CELLS_PER_PERSON = 100, 1.5
_MANY_CELLS, _PEOPLE_PER_CELL = 300, 4
# The same goes for a larger graph than this, by each person's (day, post) choices.
_STATES_PER_CHOICE, _MIDDLING_UNIT = 250, 200
# States times people: the most that is worth a few passes to tighten the compact relaxation.
_ONE_PASS = 20_000_000
_MOST_STATES = 100_000
_FIRST_EFFORT, _FIRST_GROUP = 4.0, 50
_MOST_NODES, _NODE_WORK = 200, 750_000
# In a smaller unit, branching is quicker than solving again for groups.
_LARGE_UNIT = 120

# A search yields after each of its turns. The caller stops at a proof or when time is up.
Turns = Iterator[None]


def suits_columns(model: Model) -> bool:
    """Whether column generation is likely to beat the simplex method on the compact model."""
    cells = np.count_nonzero(model.demand)
    if cells > _MANY_CELLS:
        return bool(model.size >= _PEOPLE_PER_CELL * cells)
    return bool(cells <= max(_FEW_CELLS, _CELLS_PER_PERSON * model.size))


class Search:
    """Turns are measured in work, not in seconds, so that a proven roster always repeats."""

    def __init__(self, best: Incumbent, seed: int, clock: Clock) -> None:
        self._best, self._seed, self._clock = best, seed, clock
        self._model, self._goal = best.model, best.goal
        self._kernels = Kernels(best, default_rng(abs(seed)), clock)
        self._tree: Tree | None = None

    def cp_sat_turns(self) -> Turns:
        """The whole model on CP-SAT alone."""
        effort = _FIRST_EFFORT
        while True:
            self._kernels.solve_whole("cp_sat", effort)
            yield
            effort *= 4

    def turns(self) -> Turns:
        """The first turn gives a roster, and nearly always its proof. Later ones grow longer."""
        if self._model.size > _FEW_PEOPLE:
            starts = [self._start_by_columns, self._start_by_simplex]
            if not suits_columns(self._model):
                starts.reverse()
            # The second way is taken only if the first gives up.
            for start in starts:
                if self._tree is None and self._best.guide is None and not self._best.proven:
                    with suppress(TooLargeError, StuckError):
                        yield from start()
            yield
        length = 1
        while True:
            self._go_on(length)
            yield
            self._kernels.solve_whole("cp_sat", _FIRST_EFFORT * length)
            yield
            length *= 2

    def _start_by_columns(self) -> Turns:
        """Column generation from rough duals, and a dive."""
        best, model, clock = self._best, self._model, self._clock
        choices_each = model.allowed[:, :, :-1].sum() / model.size
        # The simplex method slows down faster than pricing does as the unit grows.
        states = _STATES_PER_CHOICE * choices_each * max(1, model.size / _MIDDLING_UNIT)
        lagrangian = Lagrangian(model, self._goal, self._seed, min(states, _MOST_STATES))
        if best.roster is not None and lagrangian.is_repair:
            # Few columns are of any use in a repair, and those are near the roster in hand.
            duals, rosters = lagrangian.zero_duals(), [best.roster]
        else:
            duals, rosters = lagrangian.subgradient(clock)
        if not rosters:
            best.tighten(-math.inf)
            return
        if self._goal.is_empty:
            duals[: model.demand.size] = 0
        if self._goal.is_empty or np.count_nonzero(model.demand) > _MANY_CELLS:
            best.offer(shift_to_demand(lagrangian, rosters[-1], duals, clock))
        if not best.proven:
            self._tree = Tree(Relaxation(lagrangian, rosters, clock), duals, best, clock)
            self._branch(1)
        yield

    def _start_by_simplex(self) -> Turns:
        """The compact relaxation, and then whatever it takes to reach its bound or lower it."""
        model, best, clock = self._model, self._best, self._clock
        if self._goal.is_empty:
            best.offer(self._completed(model.idle()))
        if best.proven:
            return
        relaxed = relax(model, self._goal, clock)
        best.tighten(relaxed.bound)
        if (guide := relaxed.guide) is None:
            return
        best.consider(guide)
        best.offer(guide.schedules)
        if best.proven:
            return
        lagrangian, rosters = None, [guide.schedules]
        with suppress(TooLargeError):
            most_states = min(_ONE_PASS // model.size, _MOST_STATES)
            lagrangian = Lagrangian(model, self._goal, self._seed, most_states)
            best.consider(lagrangian.guide(relaxed.duals, guide.schedules, guide.split))
            rosters = [lagrangian.rounded(relaxed.shares, relaxed.duals)]
        if best.roster is None and not best.proven:
            self._kernels.fill_gaps(self._completed(rosters[0]))
        self._kernels.complete()
        yield
        if lagrangian is not None:
            rosters = [*lagrangian.scattered(relaxed.shares, relaxed.duals), *rosters]
            self._tree = Tree(Relaxation(lagrangian, rosters, clock), relaxed.duals, best, clock)
            # A dive is slow with so many rows, and needless if few choices can reach the bound.
            self._consider_the_root()
            self._kernels.prove(_FIRST_EFFORT / 2)
            self._branch(1)

    def _completed(self, schedules: Ints) -> Ints:
        return completed(self._model, self._goal, schedules, self._seed, self._clock)

    def _go_on(self, length: int) -> None:
        kernels, effort = self._kernels, _FIRST_EFFORT * length
        self._consider_the_root()
        if self._best.guide is None:
            kernels.solve_whole("highs", effort)
            return
        # The cost of a node grows with the square of the master's rows.
        nodes = min(_MOST_NODES, _NODE_WORK // int(np.count_nonzero(self._model.demand)) ** 2)
        if nodes < _MOST_NODES or self._model.size > _LARGE_UNIT:
            kernels.improve(_FIRST_GROUP * length)
        self._branch((1 + nodes) * length)
        kernels.prove(effort)

    def _consider_the_root(self) -> None:
        if self._tree is not None and self._tree.guide is not None:
            self._best.consider(self._tree.guide)

    def _branch(self, nodes: int) -> None:
        if self._tree is not None:
            self._tree.explore(nodes)
