"""What makes one roster better than another."""

import numpy as np

from scheduling.solver.encoding import Encoding
from scheduling.solver.model import Bounds, Goal
from scheduling.solver.stats import outcome


def wishes(encoding: Encoding) -> Goal:
    gain = np.zeros(encoding.shape, np.int32)
    for row, person in enumerate(encoding.people):
        for marks, worth in ((person.wanted, person.weight), (person.unwanted, -person.weight)):
            for day, post in {(mark.date, mark.post) for mark in marks}:
                posts = slice(-1) if post is None else encoding.post_index[post]
                gain[row, encoding.day_index[day], posts] += worth
    return Goal(gain=gain * encoding.model.allowed)


def wishes_already_met(encoding: Encoding) -> int:
    """The part of the objective that pins and facts settle."""
    settled = zip(encoding.people, encoding.fixed, strict=True)
    return sum(outcome(person, cells).score for person, cells in settled if cells)


def least_excess(soft: Bounds) -> Goal:
    return Goal(soft=soft, penalty=np.ones(len(soft.most), np.int64))


def juniors_first(encoding: Encoding, soft: Bounds) -> Goal:
    """A breach costs more the more senior the person who bears it."""
    return Goal(soft=soft, penalty=len(encoding.places) - np.array(encoding.places, np.int64))


def fewest_disturbed(encoding: Encoding) -> Goal:
    book = encoding.book
    keep = np.full(encoding.shape[:2], encoding.model.off, np.int16)
    for row, (person, fixed) in enumerate(zip(encoding.people, encoding.fixed, strict=True)):
        published = book.published[person.id]
        open_cells = published - fixed
        for day, post in open_cells:
            keep[row, encoding.day_index[day]] = encoding.post_index[post]
        double_booked = len({day for day, _ in open_cells}) < len(open_cells)
        # The displaced do not count, and some others change whatever is decided.
        if book.is_displaced(person) or double_booked or not fixed <= published:
            keep[row] = -1
    return Goal(keep=keep)


def fewest_new_assignments(encoding: Encoding) -> Goal:
    new = ~encoding.mark(encoding.book.published[person.id] for person in encoding.people)
    new[:, :, -1] = False
    return Goal(gain=-new.astype(np.int32))
