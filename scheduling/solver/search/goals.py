"""What makes one roster better than another."""

import numpy as np

from scheduling.solver.search.arrays import Ints
from scheduling.solver.search.encoding import Encoding
from scheduling.solver.search.model import Goal, Model
from scheduling.solver.shares import shares_in_repair
from scheduling.solver.stats import outcome

_PARTS_OF_A_DAY = 10
_STAND_INS = 100


def wishes_already_met(encoding: Encoding) -> int:
    """The part of the objective that pins and facts settle."""
    settled = zip(encoding.people, encoding.fixed, strict=True)
    return sum(outcome(person, cells).score for person, cells in settled if cells)


def places_filled(encoding: Encoding) -> list[Goal]:
    """Duties first, and then on-call days."""
    filled = []
    for kind in ("duty", "on_call"):
        gain = encoding.model.allowed & encoding.mask(encoding.book.load_cells[kind])
        filled.append(Goal(gain=gain.astype(np.int32)))
    return filled


def published(encoding: Encoding) -> Ints:
    """The published schedules, without what is fixed."""
    schedules = encoding.model.idle()
    for row, (person, fixed) in enumerate(zip(encoding.people, encoding.fixed, strict=True)):
        for day, post in sorted(encoding.book.published[person.id] - fixed):
            schedules[row, encoding.day_index[day]] = encoding.post_index[post]
    return schedules


def fewest_disturbed(encoding: Encoding, model: Model) -> Goal:
    book, keep = encoding.book, published(encoding)
    for row, (person, fixed) in enumerate(zip(encoding.people, encoding.fixed, strict=True)):
        open_cells = book.published[person.id] - fixed
        double_booked = len({day for day, _ in open_cells}) < len(open_cells)
        # The displaced do not count, and some others change whatever is decided.
        if book.is_displaced(person) or double_booked or not fixed <= book.published[person.id]:
            keep[row] = -1
    if model.demand[len(book.days) :].any():
        keep = keep[:, : len(book.days)]
    return Goal(keep=keep)


def fewest_new_assignments(encoding: Encoding) -> Goal:
    book = encoding.book
    new = ~encoding.mark(book.published[person.id] for person in encoding.people)
    return Goal(gain=-(new & encoding.mask(book.cells())).astype(np.int32))


def behind_first(encoding: Encoding) -> Goal:
    """Work costs more the further a person would be ahead of their share, as published."""
    book = encoding.book
    shares = shares_in_repair(book)
    gain = np.zeros(encoding.shape, np.int64)
    for kind, cells in book.load_cells.items():
        for row, (place, person) in enumerate(zip(encoding.places, encoding.people, strict=True)):
            served = book.count(kind, book.published[person.id])
            ahead = person.balance.of(kind) + served - shares[kind][place]
            gain[row, encoding.mask(cells)] -= round(_PARTS_OF_A_DAY * ahead)
    return Goal(gain=gain * encoding.model.allowed)


def stand_ins(encoding: Encoding, model: Model, behind: Goal, roster: Ints) -> Ints:
    """Who changed in a repair, and for each new assignment those furthest behind who could too."""
    assert behind.gain is not None
    if model.size <= _STAND_INS:
        return model.everyone
    before = published(encoding)
    chosen = (roster != before).any(axis=1)
    people, days = np.nonzero((roster != before) & (roster != model.off))
    for day, post in zip(days, roster[people, days], strict=True):
        taking = before.copy()
        taking[:, day] = post
        is_free = (before[:, day] == model.off) & model.legal(taking, model.everyone, model.allowed)
        free = np.flatnonzero(is_free)
        furthest_behind = free[np.argsort(-behind.gain[free, day, post], kind="stable")]
        chosen[furthest_behind[: 1 + _STAND_INS // len(days)]] = True
    return np.flatnonzero(chosen)
