"""From the best mix of months to a roster, and to the proof that none is better."""

import heapq
import math
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from scheduling.solver.fast.market import Market
from scheduling.solver.fast.master import StuckError
from scheduling.solver.fast.relaxation import Node, Relaxation
from scheduling.solver.model import Flags, Floats, Found, Goal, Ints, Model
from scheduling.solver.params import Clock

_WHOLE = 1 - 1e-5
# A step of a dive fixes up to this part of the split people, if their leading month is this sure.
_STRIDE, _SURE = 0.5, 0.6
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


class Search:
    """Branch and price. It can be left and resumed; `found` is where it stands."""

    def __init__(
        self, model: Model, goal: Goal, known: Ints | None, report: Callable[[Found], None]
    ) -> None:
        self._model, self._goal, self._report = model, goal, report
        self._roster = known
        self._value = -math.inf if known is None else model.value(goal, known)
        self._ages = count()
        self._open = [Branch(-goal.ceiling(), 0, (), np.zeros(0))]
        self._nodes = 0

    @property
    def found(self) -> Found:
        bound = max([self._value, *(-branch.minus_bound for branch in self._open[:1])])
        return Found(self._roster, int(max(bound, -(2**62))), bound == self._value)

    def start(self, clock: Clock, seed: int) -> None:
        self._market = market = Market(self._model, self._goal, seed)
        if self._roster is not None and self._model.floors:
            # Under floors, few months are of any use, and those are near the roster in hand.
            duals, rosters = np.zeros(len(market.lowest)), [self._roster]
        else:
            duals, rosters = market.warm_up(clock)
        if rosters:
            self._relaxation = Relaxation(market, rosters, clock)
        self._open = [self._open[0]._replace(duals=duals)] if rosters else []

    def explore(self, nodes: int) -> None:
        for _ in range(nodes):
            if self.found.proven:
                return
            self._expand()

    def offer(self, roster: Ints) -> None:
        if (value := self._model.value(self._goal, roster)) > self._value:
            self._roster, self._value = roster, value
            self._report(self.found)

    @property
    def _wanted(self) -> float:
        return self._value + self._market.step

    def _expand(self) -> None:
        # The branch stays in the heap until it is settled, so that an interruption loses nothing.
        branch = self._open[0]
        allowed = self._model.allowed.copy()
        for person, day, choices in branch.bans:
            allowed[person, day] &= ~choices
        node = self._relaxation.solve(allowed, -branch.minus_bound, branch.duals, self._wanted)
        if node is None:
            heapq.heappop(self._open)
            return
        whole, split = self._columns(node)
        if len(split):
            bans = self._opposite_bans(node, split)
        else:
            self._offer_columns(whole)
            if node.bound >= self._wanted:
                raise StuckError
            bans = []
        heapq.heappop(self._open)
        for ban in bans:
            child = Branch(-node.bound, -next(self._ages), (*branch.bans, ban), node.duals)
            heapq.heappush(self._open, child)
        if bans and self._nodes % _NODES_BETWEEN_DIVES == 0:
            self._dive(node)
        self._nodes += 1

    def _columns(self, node: Node) -> tuple[Ints, Ints]:
        """The columns that are someone's whole month, and the others in use, heaviest first."""
        owners = self._relaxation.master.owners
        whole = np.flatnonzero(node.weights > _WHOLE)
        split = np.flatnonzero(node.weights > 0)
        split = split[~np.isin(owners[split], owners[whole])]
        return whole, split[np.argsort(-node.weights[split], kind="stable")]

    def _offer_columns(self, whole: Ints) -> None:
        master = self._relaxation.master
        roster = master.months[whole[np.argsort(master.owners[whole])]]
        if not self._model.accepts(roster):
            raise StuckError
        self.offer(roster)

    def _opposite_bans(self, node: Node, split: Ints) -> list[Ban]:
        """Split on whether someone serves on a day; only when that is settled, on where."""
        model, master = self._model, self._relaxation.master
        people, rows = np.unique(master.owners[split], return_inverse=True)
        share = np.zeros((len(people), *model.allowed.shape[1:]))
        cells = (rows[:, None], model.days, master.months[split])
        np.add.at(share, cells, node.weights[split, None])
        doubt = share * (1 - share)
        if doubt[:, :, -1].max() > 1 - _WHOLE:
            doubt[:, :, :-1] = 0
        doubt *= self._goal.stakes(people)[:, None, None]
        row, day, choice = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
        that_one = np.arange(model.off + 1) == choice
        bans = [Ban(int(people[row]), day, choices) for choices in (that_one, ~that_one)]
        return bans[::-1] if choice == model.off else bans

    def _dive(self, node: Node) -> None:
        """Fix months until nobody is split: many at once, or just one if that loses value."""
        solve, firm = self._relaxation.solve, node.allowed
        whole, split = self._columns(node)
        while len(split):
            sure = split[node.weights[split] > _SURE]
            stride = int(_STRIDE * (self._model.size - len(whole)))
            hasty = self._fixing(node.allowed, np.concatenate([whole, split[:1], sure[:stride]]))
            firm = self._fixing(firm, split[:1])
            child = solve(hasty, node.bound, node.duals, node.bound) or solve(
                firm, node.bound, node.duals, self._wanted
            )
            if child is None:
                return
            node = child
            whole, split = self._columns(node)
        self._offer_columns(whole)

    def _fixing(self, allowed: Flags, columns: Ints) -> Flags:
        master, allowed = self._relaxation.master, allowed.copy()
        people = master.owners[columns]
        allowed[people] = False
        allowed[people[:, None], self._model.days, master.months[columns]] = True
        return allowed
