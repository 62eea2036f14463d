"""Splitting the rosters in two, so that neither half holds the mix in hand."""

from typing import NamedTuple

import numpy as np

from scheduling.solver.fast.relaxation import WHOLE, Node, Relaxation
from scheduling.solver.model import Flags, Floats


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

    def narrow(self, allowed: Flags) -> Flags:
        allowed = allowed.copy()
        for person, day, choices in self.bans:
            allowed[person, day] &= ~choices
        return allowed


def opposite_bans(relaxation: Relaxation, node: Node) -> list[Ban]:
    """Split on whether someone serves on a day; only when that is settled, on where.

    The ban that makes them serve comes last, and so is explored first.
    """
    model, master = relaxation.market.model, relaxation.master
    columns = np.flatnonzero(node.weights > 0)
    columns = columns[np.isin(master.owners[columns], node.split)]
    people, rows = np.unique(master.owners[columns], return_inverse=True)
    share = np.zeros((len(people), *model.allowed.shape[1:]))
    cells = (rows[:, None], model.days, master.months[columns])
    np.add.at(share, cells, node.weights[columns, None])
    doubt = share * (1 - share)
    if doubt[:, :, -1].max() > 1 - WHOLE:
        doubt[:, :, :-1] = 0
    doubt *= relaxation.market.goals[0].stakes(people)[:, None, None]
    row, day, choice = map(int, np.unravel_index(doubt.argmax(), doubt.shape))
    that_one = np.arange(model.off + 1) == choice
    bans = [Ban(int(people[row]), day, choices) for choices in (that_one, ~that_one)]
    return bans[::-1] if choice == model.off else bans
