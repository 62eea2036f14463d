"""Splitting the rosters in two, so that neither half holds the fractional solution in hand."""

from typing import NamedTuple

import numpy as np

from scheduling.solver.fast.relaxation import WHOLE, Node, Relaxation
from scheduling.solver.model import Flags, Floats, Ints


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


def opposite_bans(relaxation: Relaxation, node: Node) -> list[Ban]:
    """Split on whether someone serves on a day; only when that is settled, on where.

    The ban that makes them serve comes last, and so is explored first.
    """
    model = relaxation.lagrangian.model
    people, shares = _shares(relaxation, node)
    fractionality = shares * (1 - shares)
    if fractionality[:, :, model.off].max() > 1 - WHOLE:
        fractionality[:, :, : model.off] = 0
    fractionality *= relaxation.lagrangian.goals[0].stakes(people)[:, None, None]
    row, day, choice = map(int, np.unravel_index(fractionality.argmax(), fractionality.shape))
    that_choice = np.arange(model.off + 1) == choice
    forbid = Ban(int(people[row]), day, that_choice)
    force = Ban(int(people[row]), day, ~that_choice)
    return [force, forbid] if choice == model.off else [forbid, force]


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
