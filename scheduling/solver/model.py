"""The problem as arrays, which is all that the fast path and CP-SAT see.

A *schedule* is one person's choice for each day: the index of a post, or `off`, the index after
the last post. A *roster* is a schedule for each person. A *counter* is a set of (day, post) cells
that some limit counts.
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
    # Each unit outside `soft` costs the person's `penalty`.
    soft: Bounds | None = None
    penalty: Ints | None = None
    # Any schedule but the one in `keep` costs 1. Who has none to keep has a row of -1.
    keep: Ints | None = None

    def of(self, people: Ints) -> "Goal":
        return Goal(
            None if self.gain is None else self.gain[people],
            None if self.soft is None else self.soft.of(people),
            None if self.penalty is None else self.penalty[people],
            None if self.keep is None else self.keep[people],
        )

    @property
    def is_empty(self) -> bool:
        return (
            self.soft is None and self.keep is None and (self.gain is None or not self.gain.any())
        )

    def amounts(self) -> Ints:
        """The sizes of the gains and penalties that the goal is made of."""
        parts = [np.abs(part[part != 0]) for part in (self.gain, self.penalty) if part is not None]
        if self.keep is not None or not any(map(len, parts)):
            parts.append(np.ones(1, np.int64))
        return np.concatenate(parts)

    def stakes(self, people: Ints) -> Ints:
        """Roughly how much each of these people's choices matter."""
        if self.gain is not None:
            stakes: Ints = 1 + np.abs(self.gain[people]).max(axis=(1, 2))
            return stakes
        return np.ones(len(people), np.int64) if self.penalty is None else self.penalty[people]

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
        """The smaller model that is left when all but these people keep their schedules."""
        demand = self.cover(roster[people])
        allowed = self.allowed[people]
        allowed[:, :, :-1] &= demand > 0
        others = np.delete(np.arange(self.size), people)
        floors = tuple(
            Floor(goal.of(people), least - int(self.values(goal, roster[others], others).sum()))
            for goal, least in self.floors
        )
        return Model(allowed, demand, self.counters, self.bounds.of(people), floors)

    def counts(self, schedules: Ints) -> Ints:
        """[schedule, counter]"""
        by_cell = self.counters.transpose(1, 2, 0)
        counts = np.zeros((len(schedules), len(self.counters)), np.int32)
        for day in self.days:
            counts += by_cell[day][schedules[:, day]]
        return counts

    def cover(self, schedules: Ints) -> Ints:
        """[day, post]"""
        width = self.off + 1
        served = np.bincount(
            (schedules + self.days * width).ravel(), minlength=len(self.days) * width
        )
        return served.reshape(-1, width)[:, :-1]

    def values(self, goal: Goal, schedules: Ints, people: Ints | None = None) -> Ints:
        """What each schedule is worth to the person who serves it."""
        people = np.arange(self.size) if people is None else people
        values = np.zeros(len(people), np.int64)
        if goal.gain is not None:
            values += goal.gain[people[:, None], self.days, schedules].sum(axis=1)
        if goal.soft is not None and goal.penalty is not None:
            excess = goal.soft.of(people).excess(self.counts(schedules))
            values -= goal.penalty[people] * excess.sum(axis=1)
        if goal.keep is not None:
            has_one_to_keep = goal.keep[people, 0] >= 0
            changed = (goal.keep[people] != schedules).any(axis=1)
            values -= has_one_to_keep & changed
        return values

    def value(self, goal: Goal, roster: Ints) -> int:
        return int(self.values(goal, roster).sum())

    def legal(self, schedules: Ints, people: Ints, allowed: Flags) -> Flags:
        """Whether each of these people may serve their schedule."""
        within = ~self.bounds.of(people).excess(self.counts(schedules)).any(axis=1)
        return np.asarray(within & allows(allowed, people, schedules))

    def accepts(self, roster: Ints) -> bool:
        return bool(
            (self.cover(roster) == self.demand).all()
            and self.legal(roster, np.arange(self.size), self.allowed).all()
            and all(self.value(goal, roster) >= least for goal, least in self.floors)
        )


def allows(allowed: Flags, people: Ints, schedules: Ints) -> Flags:
    """Whether each schedule is made only of choices that are open to its person."""
    return np.asarray(
        allowed[people[:, None], np.arange(schedules.shape[1]), schedules].all(axis=1)
    )


class Found(NamedTuple):
    """How a search ended. `proven` with no roster means that none exists."""

    roster: Ints | None
    bound: int
    proven: bool


NO_ROSTER = Found(None, 0, True)
