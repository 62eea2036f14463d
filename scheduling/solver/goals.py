"""What makes one roster better than another."""

import numpy as np

from scheduling.solver.model import Bounds, Goal
from scheduling.solver.stats import outcome
from scheduling.solver.tables import Tables


def wishes(tables: Tables) -> Goal:
    gain = np.zeros(tables.shape, np.int32)
    for row, person in enumerate(tables.people):
        for marks, worth in ((person.wanted, person.weight), (person.unwanted, -person.weight)):
            for day, post in {(mark.date, mark.post) for mark in marks}:
                posts = slice(-1) if post is None else tables.post_index[post]
                gain[row, tables.day_index[day], posts] += worth
    return Goal(gain=gain * tables.model.allowed)


def wishes_already_met(tables: Tables) -> int:
    """The part of the objective that pins and facts settle."""
    settled = zip(tables.people, tables.fixed, strict=True)
    return sum(outcome(person, cells).score for person, cells in settled if cells)


def least_excess(soft: Bounds) -> Goal:
    return Goal(soft=soft, fine=np.ones(len(soft.most), np.int64))


def juniors_first(tables: Tables, soft: Bounds) -> Goal:
    """A breach costs more the more senior the person who bears it."""
    return Goal(soft=soft, fine=len(tables.places) - np.array(tables.places, np.int64))


def fewest_disturbed(tables: Tables) -> Goal:
    book = tables.book
    keep = np.full(tables.shape[:2], tables.model.off, np.int16)
    for row, (person, fixed) in enumerate(zip(tables.people, tables.fixed, strict=True)):
        published = book.published[person.id]
        open_cells = published - fixed
        for day, post in open_cells:
            keep[row, tables.day_index[day]] = tables.post_index[post]
        double_booked = len({day for day, _ in open_cells}) < len(open_cells)
        # The displaced do not count, and some others change whatever is decided.
        if book.is_displaced(person) or double_booked or not fixed <= published:
            keep[row] = -1
    return Goal(keep=keep)


def fewest_new_assignments(tables: Tables) -> Goal:
    new = ~tables.mark(tables.book.published[person.id] for person in tables.people)
    new[:, :, -1] = False
    return Goal(gain=-new.astype(np.int32))
