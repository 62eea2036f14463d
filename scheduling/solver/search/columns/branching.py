"""Branch and price: from the linear relaxation to a roster, and to the proof that it is best."""

import heapq
import math
from functools import cached_property
from itertools import count
from typing import NamedTuple

import numpy as np

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import Flags, Floats, Ints
from scheduling.solver.search.columns.diving import dive
from scheduling.solver.search.columns.master import StuckError
from scheduling.solver.search.columns.relaxation import WHOLE, Node, Relaxation
from scheduling.solver.search.guide import Guide
from scheduling.solver.search.incumbent import Incumbent
from scheduling.solver.search.model import Goal

_NODES_BETWEEN_DIVES = 10


class Ban(NamedTuple):
    """Some choices that one person may not make on one day."""

    person: int
    day: int
    choices: Flags


class Branch(NamedTuple):
    """The rosters that obey some bans. The best bound sorts first, then the newest branch."""

    minus_bound: int
    minus_age: int
    bans: tuple[Ban, ...]
    duals: Floats

    @property
    def bound(self) -> int:
        return -self.minus_bound

    def narrow(self, allowed: Flags) -> Flags:
        allowed = allowed.copy()
        for person, day, choices in self.bans:
            allowed[person, day] &= ~choices
        return allowed


class Tree:
    """The open branches. It can be left and resumed at any point."""

    def __init__(
        self, relaxation: Relaxation, duals: Floats, best: Incumbent, clock: Clock
    ) -> None:
        """Solves the root, starting from these duals. It may raise `StuckError`."""
        self._relaxation, self._best, self._clock = relaxation, best, clock
        self._root = root = relaxation.solve(best.model.allowed, best.bound, duals, best.wanted)
        best.tighten(-math.inf if root is None else root.bound)
        if root is not None and not len(root.split):
            best.offer(root.leading)
        self._open = [Branch(-best.bound, 0, (), duals)]
        self._ages, self._nodes = count(1), count()
        self._is_stuck = False

    @cached_property
    def guide(self) -> Guide | None:
        """From the root. There is none if that proved the incumbent."""
        if self._root is None:
            return None
        return self._relaxation.lagrangian.guide(
            self._root.tightest_duals, self._root.leading, self._root.split
        )

    def explore(self, nodes: int) -> None:
        """Expand at most so many branches, diving from some. Rounding errors end it for good."""
        best = self._best
        try:
            for _ in range(nodes):
                if best.proven or self._is_stuck:
                    return
                node = self._expand()
                best.tighten(self._open[0].bound if self._open else -math.inf)
                if node is not None and next(self._nodes) % _NODES_BETWEEN_DIVES == 0:
                    for roster in dive(self._relaxation, node, lambda: best.wanted, self._clock):
                        best.offer(roster)
        except StuckError:
            self._is_stuck = True

    def _expand(self) -> Node | None:
        """Settle the most promising branch, or split it and return its relaxation."""
        # The branch stays in the heap meanwhile, so that an interruption loses nothing.
        best, branch, node = self._best, self._open[0], self._root
        if branch.bans:
            allowed, bound = branch.narrow(best.model.allowed), min(branch.bound, best.bound)
            node = self._relaxation.solve(allowed, bound, branch.duals, best.wanted)
        if node is not None and len(node.split):
            bans = _opposite_bans(self._relaxation, node)
            heapq.heappop(self._open)
            for ban in bans:
                child = Branch(-node.bound, -next(self._ages), (*branch.bans, ban), node.duals)
                heapq.heappush(self._open, child)
            return node
        if node is not None:
            best.offer(node.leading)
            if node.bound >= best.wanted:
                raise StuckError  # a whole solution should have met its own bound
        heapq.heappop(self._open)
        return None


def _opposite_bans(relaxation: Relaxation, node: Node) -> list[Ban]:
    """Split on whether someone serves on a day; only when that is settled, on where.

    The ban that makes them serve comes last, and so is explored first.
    """
    model = relaxation.lagrangian.model
    people, shares = _shares(relaxation, node)
    fractionality = shares * (1 - shares)
    if fractionality[:, :, model.off].max() > 1 - WHOLE:
        fractionality[:, :, : model.off] = 0
    fractionality *= _stakes(relaxation.lagrangian.goals[0], people)[:, None, None]
    row, day, choice = map(int, np.unravel_index(fractionality.argmax(), fractionality.shape))
    that_choice = np.arange(model.off + 1) == choice
    forbid = Ban(int(people[row]), day, that_choice)
    force = Ban(int(people[row]), day, ~that_choice)
    return [force, forbid] if choice == model.off else [forbid, force]


def _stakes(goal: Goal, people: Ints) -> Ints:
    """Roughly how much each of these people's choices matter."""
    if goal.gain is not None:
        stakes: Ints = 1 + np.abs(goal.gain[people]).max(axis=(1, 2))
        return stakes
    return goal.penalties[0].cost[people] if goal.penalties else np.ones(len(people), np.int64)


def _shares(relaxation: Relaxation, node: Node) -> tuple[Ints, Floats]:
    """The people who are split, and the weight on each of their choices: [row, day, choice]."""
    model, master = relaxation.lagrangian.model, relaxation.master
    columns = np.flatnonzero(node.weights > 0)
    columns = columns[np.isin(master.owners[columns], node.split)]
    people, rows = np.unique(master.owners[columns], return_inverse=True)
    shares = np.zeros((len(people), *model.allowed.shape[1:]))
    choices = (rows[:, None], model.days, master.schedules[columns])
    np.add.at(shares, choices, node.weights[columns, None])
    return people, shares
