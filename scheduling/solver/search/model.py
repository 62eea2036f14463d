"""The problem as arrays, which is all that the search sees.

A *schedule* is one person's choice for each day: the index of a post, or `off`, the index after
the last post. A *roster* is a schedule for each person. A *counter* is a set of (day, post) cells
that some limit counts.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from scheduling.solver.search.arrays import TOLERANCE, Bounds, Flags, Ints, allows


class Penalty(NamedTuple):
    """Each unit outside `bounds` costs the person's `cost`.

    Counters with the same number in `groups` are one fault seen in several ways, so only their
    largest excess is charged. None means that each counter stands alone.
    """

    bounds: Bounds
    cost: Ints  # [person]
    groups: Ints | None = None  # [counter]

    def of(self, people: Ints) -> "Penalty":
        return Penalty(self.bounds.of(people), self.cost[people], self.groups)

    def charged(self, counts: Ints) -> Ints:
        """What each person pays."""
        excess = self.bounds.excess(counts)
        if self.groups is not None:
            largest = np.zeros_like(excess)
            np.maximum.at(largest.T, self.groups, excess.T)
            excess = largest
        charged: Ints = self.cost * excess.sum(axis=1)
        return charged


@dataclass(frozen=True)
class Goal:
    """A whole number to maximise: the sum of any of three parts over all people."""

    # What each choice earns: [person, day, choice]. A day off earns nothing.
    gain: Ints | None = None
    penalties: tuple[Penalty, ...] = ()
    # Any schedule but the one in `keep` costs `change_cost`. Who has none to keep has a row of -1.
    # It may stop short of the last day, and the days after it are then free.
    keep: Ints | None = None
    change_cost: int = 1

    def of(self, people: Ints) -> "Goal":
        return Goal(
            None if self.gain is None else self.gain[people],
            tuple(penalty.of(people) for penalty in self.penalties),
            None if self.keep is None else self.keep[people],
            self.change_cost,
        )

    def is_kept(self, schedules: Ints, people: Ints | slice = slice(None)) -> Flags:
        """Whether each is the schedule that its person has to keep."""
        assert self.keep is not None
        return np.asarray((self.keep[people] == schedules[:, : self.keep.shape[1]]).all(axis=1))

    @property
    def is_empty(self) -> bool:
        has_gain = self.gain is not None and self.gain.any()
        return not has_gain and not self.penalties and self.keep is None

    @cached_property
    def amounts(self) -> Ints:
        """The sizes of the gains and costs that the goal is made of."""
        amounts = [penalty.cost for penalty in self.penalties]
        if self.gain is not None:
            amounts.append(np.abs(self.gain[self.gain != 0]))
        if self.keep is not None or self.is_empty:
            amounts.append(np.array([self.change_cost]))
        return np.concatenate(amounts)

    @cached_property
    def step(self) -> int:
        """Every roster's value is a multiple of this."""
        return int(np.gcd.reduce(self.amounts))

    @cached_property
    def scale(self) -> float:
        """The size of a typical dual price. Penalties that seldom apply have no part in it."""
        if self.gain is not None and self.gain.any():
            return float(np.abs(self.gain[self.gain != 0]).mean())
        return float(self.amounts.mean())

    def round_down(self, value: float) -> int:
        """To a value that a roster can have."""
        return self.step * int((value + TOLERANCE) // self.step)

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
    optional: Flags  # [day, post]: where fewer than the demand may serve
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

    @cached_property
    def everyone(self) -> Ints:
        return np.arange(self.size)

    def goals(self, goal: Goal) -> tuple[Goal, ...]:
        """The goal in hand, then those of the floors."""
        return (goal, *(floor.goal for floor in self.floors))

    def idle(self) -> Ints:
        """The roster in which nobody serves."""
        return np.full(self.allowed.shape[:2], self.off, np.int16)

    def within(self, soft: Bounds) -> Self:
        """The model with soft bounds made hard."""
        least = np.maximum(self.bounds.least, soft.least)
        most = np.minimum(self.bounds.most, soft.most)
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
        others = np.delete(self.everyone, people)
        demand = self.demand - self.cover(roster[others])
        allowed = self.allowed[people]
        allowed[:, :, :-1] &= demand > 0
        floors = []
        for goal, least in self.floors:
            of_others = int(self.values(goal, roster[others], others).sum())
            floors.append(Floor(goal.of(people), least - of_others))
        bounds = self.bounds.of(people)
        return Model(allowed, demand, self.optional, self.counters, bounds, tuple(floors))

    def after(self, roster: Ints, day: int) -> "Model":
        """The days from this one on, once those before it are as in the roster."""
        before = roster.copy()
        before[:, day:] = self.off
        most = self.bounds.most - self.counts(before)
        left = Bounds(np.zeros_like(most), most)
        allowed, counters = self.allowed[:, day:], self.counters[:, day:]
        model = Model(allowed, self.demand[day:], self.optional[day:], counters, left)
        return model.without_spent_cells()

    def counts(self, schedules: Ints) -> Ints:
        """[schedule, counter]"""
        counts = np.zeros((len(schedules), len(self.counters)), np.int32)
        for counted, choices in zip(self._counted_by_day, schedules.T, strict=True):
            counts += counted.take(choices, axis=0)
        return counts

    @cached_property
    def _counted_by_day(self) -> Flags:
        """[day, choice, counter]"""
        return np.ascontiguousarray(self.counters.transpose(1, 2, 0))

    def cover(self, schedules: Ints) -> Ints:
        """[day, post]"""
        width = self.off + 1
        choices = (schedules + self.days * width).ravel()
        served = np.bincount(choices, minlength=len(self.days) * width)
        return served.reshape(-1, width)[:, :-1]

    def meets_demand(self, cover: Ints) -> bool:
        return bool(np.where(self.optional, cover <= self.demand, cover == self.demand).all())

    def values(self, goal: Goal, schedules: Ints, people: Ints | None = None) -> Ints:
        """What each schedule is worth to the person who serves it."""
        people = self.everyone if people is None else people
        values = np.zeros(len(people), np.int64)
        if goal.gain is not None:
            values += goal.gain[people[:, None], self.days, schedules].sum(axis=1)
        if goal.penalties:
            counts = self.counts(schedules)
            for penalty in goal.penalties:
                values -= penalty.of(people).charged(counts)
        if goal.keep is not None:
            has_one_to_keep = goal.keep[people, 0] >= 0
            values -= goal.change_cost * (has_one_to_keep & ~goal.is_kept(schedules, people))
        return values

    def value(self, goal: Goal, roster: Ints) -> int:
        return int(self.values(goal, roster).sum())

    def lowest(self, goal: Goal) -> int:
        """No roster is worth less."""
        lowest = 0
        if goal.gain is not None:
            losses = np.minimum(goal.gain, 0) * self.allowed
            by_cell = losses[:, :, :-1].min(axis=0, initial=0) * self.demand
            lowest += max(losses.min(axis=2).sum(), by_cell.sum())
        for bounds, cost, _ in goal.penalties:
            most = self._most_possible(np.flatnonzero(bounds.binding().any(axis=0)))
            worst = np.maximum(bounds.excess(self.bounds.least.clip(0)), bounds.excess(most))
            lowest -= (cost * worst.sum(axis=1)).sum()
        if goal.keep is not None:
            lowest -= goal.change_cost * self.size
        return max([int(lowest), *(floor.least for floor in self.floors if floor.goal is goal)])

    def _most_possible(self, counters: Ints) -> Ints:
        """[person, counter]. These counters reach no more than one that has all of their cells."""
        most: Ints = np.minimum(self.bounds.most, self.counters.any(axis=2).sum(axis=1))
        for counter in counters:
            containing = self.counters[:, self.counters[counter]].all(axis=1)
            most[:, counter] = most[:, containing].min(axis=1)
        return most

    def is_inside(self, other: "Model") -> bool:
        """Whether the other model accepts every roster that this one does."""
        return bool(
            (self.bounds.least >= other.bounds.least).all()
            and (self.bounds.most <= other.bounds.most).all()
            and (self.allowed <= other.allowed).all()
            and (self.optional <= other.optional).all()
            and np.array_equal(self.demand, other.demand)
            and all(any(floor is own for own in self.floors) for floor in other.floors)
        )

    def legal(self, schedules: Ints, people: Ints, allowed: Flags) -> Flags:
        """Whether each of these people may serve their schedule."""
        within = ~self.bounds.of(people).excess(self.counts(schedules)).any(axis=1)
        return np.asarray(within & allows(allowed, people, schedules))

    def accepts(self, roster: Ints) -> bool:
        return bool(
            self.meets_demand(self.cover(roster))
            and self.legal(roster, self.everyone, self.allowed).all()
            and all(self.value(goal, roster) >= least for goal, least in self.floors)
        )
