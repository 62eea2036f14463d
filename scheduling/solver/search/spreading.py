"""Among rosters that are equal on every goal, one that is kinder to serve.

It prefers even gaps between duties, a turn at each of a person's posts, and at least one wanted
day for everyone.
"""

import math
from datetime import date, timedelta
from statistics import median_low

import numpy as np

from scheduling.solver.params import Clock
from scheduling.solver.problem import Person
from scheduling.solver.search.arrays import Bounds, Flags, Ints
from scheduling.solver.search.encoding import Encoding
from scheduling.solver.search.exchange import polished
from scheduling.solver.search.model import Model

# What it costs to serve at the least rest, to stand a post once more, and to get no wanted day.
_LEAST_REST, _SAME_POST, _NO_WISH = 400, 15, 600
# The cost of a gap of one more day than the least. It falls with the square of the days to spare.
_NEXT_GAP = 60
# A post's past counts for this many turns at most.
_LONGEST_MEMORY = 4
# A round weighs every choice of every person, so a large unit gets fewer.
_CHOICES_WEIGHED, _LEAST_ROUNDS, _MOST_ROUNDS = 1_200_000, 12, 30


def spread(encoding: Encoding, model: Model, roster: Ints, seed: int, clock: Clock) -> Ints:
    """The objective does not fall, and nobody goes further outside a limit that may give way."""
    if (roster == model.off).all():
        return roster
    counts = model.counts(roster)
    for tier in encoding.tiers:
        least, most = tier.bounds
        model = model.within(Bounds(np.minimum(least, counts), np.maximum(most, counts)))
    rounds = int(np.clip(_CHOICES_WEIGHED // model.allowed.size, _LEAST_ROUNDS, _MOST_ROUNDS))
    return polished(model, encoding.wishes, roster, seed, clock, Discomfort(encoding), rounds)


class Discomfort:
    """Called with everyone's schedule, it gives what one more [person, day, choice] would add."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        book, people = encoding.book, encoding.people
        lengths = [(each.free_at - each.start) / timedelta(1) for each in book.interval.values()]
        self._least_gap = math.ceil(median_low(lengths))
        self._days = np.array([day.toordinal() for day in encoding.days])
        self._counts = encoding.mask(book.cells())
        self._between_days = self._gap_costs(self._days[:, None] - self._days)

        self._fixed = encoding.mark(encoding.fixed)
        self._wanted = np.array([encoding.marked(person.wanted) for person in people])
        self._from_elsewhere = np.array([self._near_other_duties(person) for person in people])
        self._turns_ahead = self._turns_ahead_of_colleagues()

    def __call__(self, schedules: Ints) -> Ints:
        choices = np.arange(len(self._encoding.post_index) + 1)
        served: Flags = (self._fixed | (schedules[:, :, None] == choices)) & self._counts
        gaps = self._from_elsewhere + served.sum(axis=2) @ self._between_days
        turns = self._turns_ahead + _SAME_POST * served.sum(axis=1)
        has_no_wish = ~(served & self._wanted).any(axis=(1, 2))
        first_wish = _NO_WISH * (self._wanted & has_no_wish[:, None, None])
        costs: Ints = (gaps[:, :, None] + turns[:, None, :] - first_wish) * self._counts
        return costs

    def _gap_costs(self, gaps: Ints) -> Ints:
        to_spare = np.abs(gaps) - self._least_gap
        costs: Ints = np.where(
            to_spare > 0, 4 * _NEXT_GAP // (to_spare.clip(0) + 1) ** 2, _LEAST_REST
        )
        return costs

    def _near_other_duties(self, person: Person) -> Ints:
        served: set[date] = {*person.adjacent_duties}
        served.update(duty.start.date() for duty in person.other_duties)
        if not served:
            return np.zeros_like(self._days)
        ordinals = np.array([day.toordinal() for day in served])
        costs: Ints = self._gap_costs(self._days[:, None] - ordinals).sum(axis=1)
        return costs

    def _turns_ahead_of_colleagues(self) -> Ints:
        """What each [person, choice] costs for having been served more than its part before."""
        encoding = self._encoding
        history = np.zeros((len(encoding.people), len(encoding.post_index) + 1))
        for row, person in enumerate(encoding.people):
            for post, times in person.posts_served.items():
                history[row, encoding.post_index[post]] = times
        eligible = (encoding.model.allowed & self._counts).any(axis=1)
        history *= eligible
        usual = eligible * history.sum(axis=0) / np.maximum(eligible.sum(axis=0), 1)
        time_served = history.sum(axis=1) / np.maximum(usual.sum(axis=1), 1e-9)
        ahead = np.clip(history - usual * time_served[:, None], -_LONGEST_MEMORY, _LONGEST_MEMORY)
        costs: Ints = np.rint(_SAME_POST * ahead).astype(np.int64)
        return costs
