"""The problem as arrays, which is all that the fast path and CP-SAT see.

A *month* is one person's choice for each day: the index of a post, or `off`, the index after the
last post. A *counter* is a set of (day, post) cells that some limit counts.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

Flags = NDArray[np.bool_]
Ints = NDArray[np.signedinteger[Any]]
Floats = NDArray[np.floating[Any]]

UNLIMITED = 1_000_000


class Bounds(NamedTuple):
    """The least and most of each counter for each person: [person, counter]."""

    least: Ints
    most: Ints

    def of(self, people: Ints) -> "Bounds":
        return Bounds(self.least[people], self.most[people])

    def excess(self, counts: Ints) -> Ints:
        excess: Ints = np.maximum(self.least - counts, 0) + np.maximum(counts - self.most, 0)
        return excess

    def binding(self) -> Flags:
        binding: Flags = (self.least > 0) | (self.most < UNLIMITED // 2)
        return binding


@dataclass(frozen=True)
class Goal:
    """A whole number to maximise: the sum of any of three parts over all people."""

    # What each choice earns: [person, day, choice].
    gain: Ints | None = None
    # Each unit outside `soft` costs the person's `fine`.
    soft: Bounds | None = None
    fine: Ints | None = None
    # Any month but the one in `keep` costs 1. A row of -1 means that the person has none to keep.
    keep: Ints | None = None

    def of(self, people: Ints) -> "Goal":
        return Goal(
            None if self.gain is None else self.gain[people],
            None if self.soft is None else self.soft.of(people),
            None if self.fine is None else self.fine[people],
            None if self.keep is None else self.keep[people],
        )

    @property
    def is_empty(self) -> bool:
        return (
            self.soft is None and self.keep is None and (self.gain is None or not self.gain.any())
        )

    def amounts(self) -> Ints:
        """The sizes of the gains and fines that the goal is made of."""
        parts = [np.abs(part[part != 0]) for part in (self.gain, self.fine) if part is not None]
        if self.keep is not None or not any(map(len, parts)):
            parts.append(np.ones(1, np.int64))
        return np.concatenate(parts)

    def stakes(self, people: Ints) -> Ints:
        """Roughly how much each of these people's choices matter."""
        if self.gain is not None:
            stakes: Ints = 1 + np.abs(self.gain[people]).max(axis=(1, 2))
            return stakes
        return np.ones(len(people), np.int64) if self.fine is None else self.fine[people]

    def ceiling(self) -> int:
        """A bound that needs no search."""
        return 0 if self.gain is None else int(self.gain.max(axis=2).sum())


class Floor(NamedTuple):
    """An earlier goal, which must stay at the optimum that was found for it."""

    goal: Goal
    least: int


@dataclass(frozen=True)
class Model:
    allowed: Flags  # [person, day, choice]
    demand: Ints  # [day, post]
    counters: Flags  # [counter, day, choice]
    bounds: Bounds
    floors: tuple[Floor, ...] = ()

    @property
    def size(self) -> int:
        return len(self.allowed)

    @property
    def off(self) -> int:
        return int(self.demand.shape[1])

    @cached_property
    def days(self) -> Ints:
        return np.arange(len(self.demand))

    def within(self, soft: Bounds, slack: int = 0) -> Self:
        """The model with soft bounds made hard, after widening each by `slack`."""
        least = np.maximum(self.bounds.least, soft.least - slack)
        most = np.minimum(self.bounds.most, soft.most + slack)
        return replace(self, bounds=Bounds(least, most)).without_spent_cells()

    def without_spent_cells(self) -> Self:
        """Where a person has nothing left of a limit, close its cells to them."""
        allowed = self.allowed.copy()
        for cells, most in zip(self.counters, self.bounds.most.T, strict=True):
            allowed[most == 0] &= ~cells
        return replace(self, allowed=allowed)

    def holding(self, goal: Goal, least: int) -> Self:
        return replace(self, floors=(*self.floors, Floor(goal, least)))

    def around(self, roster: Ints, people: Ints) -> "Model":
        """The smaller model that is left when all but these people keep their months."""
        demand = self.cover(roster[people])
        allowed = self.allowed[people]
        allowed[:, :, :-1] &= demand > 0
        others = np.delete(np.arange(self.size), people)
        floors = tuple(
            Floor(goal.of(people), least - int(self.values(goal, roster[others], others).sum()))
            for goal, least in self.floors
        )
        return Model(allowed, demand, self.counters, self.bounds.of(people), floors)

    def counts(self, months: Ints) -> Ints:
        """[month, counter]"""
        by_cell = self.counters.transpose(1, 2, 0)
        counts = np.zeros((len(months), len(self.counters)), np.int32)
        for day in self.days:
            counts += by_cell[day][months[:, day]]
        return counts

    def cover(self, months: Ints) -> Ints:
        """[day, post]"""
        width = self.off + 1
        served = np.bincount((months + self.days * width).ravel(), minlength=len(self.days) * width)
        return served.reshape(-1, width)[:, :-1]

    def values(self, goal: Goal, months: Ints, people: Ints | None = None) -> Ints:
        """What each month is worth to the person who serves it."""
        people = np.arange(self.size) if people is None else people
        values = np.zeros(len(people), np.int64)
        if goal.gain is not None:
            values += goal.gain[people[:, None], self.days, months].sum(axis=1)
        if goal.soft is not None and goal.fine is not None:
            excess = goal.soft.of(people).excess(self.counts(months))
            values -= goal.fine[people] * excess.sum(axis=1)
        if goal.keep is not None:
            values -= (goal.keep[people, 0] >= 0) & (goal.keep[people] != months).any(axis=1)
        return values

    def value(self, goal: Goal, roster: Ints) -> int:
        return int(self.values(goal, roster).sum())

    def legal(self, months: Ints, people: Ints, allowed: Flags) -> Flags:
        """Whether each of these people may serve their month."""
        within = ~self.bounds.of(people).excess(self.counts(months)).any(axis=1)
        return np.asarray(within & allows(allowed, people, months))

    def accepts(self, roster: Ints) -> bool:
        return bool(
            (self.cover(roster) == self.demand).all()
            and self.legal(roster, np.arange(self.size), self.allowed).all()
            and all(self.value(goal, roster) >= least for goal, least in self.floors)
        )


def allows(allowed: Flags, people: Ints, months: Ints) -> Flags:
    """Whether each month is made only of choices that are open to its person."""
    return np.asarray(allowed[people[:, None], np.arange(months.shape[1]), months].all(axis=1))


class Found(NamedTuple):
    """How a search ended. `proven` with no roster means that none exists."""

    roster: Ints | None
    bound: int
    proven: bool


NO_ROSTER = Found(None, 0, True)
