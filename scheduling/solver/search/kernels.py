"""Kernel search: from a solved relaxation to the best roster, by small integer programmes.

A roster that comes within some gap of the relaxation's bound makes no choice whose reduced cost is
above that gap. Without those choices the compact model is small, and smaller still when most
people keep their schedules.
"""

import math

import numpy as np
from numpy.random import Generator

from scheduling.solver.params import Clock
from scheduling.solver.search.arrays import TOLERANCE, Ints
from scheduling.solver.search.compact.formulation import Formulation
from scheduling.solver.search.compact.programme import Backend
from scheduling.solver.search.guide import Guide
from scheduling.solver.search.incumbent import Incumbent
from scheduling.solver.search.model import Goal, Model

_KERNEL_EFFORT = 0.3
# How many colleagues join those whom the relaxation splits, try by try.
_COLLEAGUES = (10, 60, 200)
_FILLERS = 12
_CHOICES_PER_EFFORT = 2500
# Each target leaves this many times the choices that the bound itself does.
_GROWTH = 1.15
# With no roster in hand, a target that leaves this part of the choices open saves too little.
_MOST_CHOICES = 0.8


class Kernels:
    """Each method offers what it finds to the incumbent, and does nothing once that is proven."""

    def __init__(self, best: Incumbent, rng: Generator, clock: Clock) -> None:
        self._best, self._rng, self._clock = best, rng, clock
        self._model, self._goal = best.model, best.goal

    @property
    def _guide(self) -> Guide:
        assert self._best.guide is not None
        return self._best.guide

    def fill_gaps(self, schedules: Ints) -> None:
        """Any roster near schedules that exceed no limit, but leave a few places empty."""
        model = self._model
        self._best.offer(schedules)
        if self._best.roster is not None:
            return
        gaps = (model.cover(schedules) < model.demand) & ~model.optional
        posts = np.asarray(model.allowed[:, :, :-1].any(axis=1))
        scarcity = gaps.any(axis=0) / np.maximum(posts.sum(axis=0), 1)
        fitness = (posts * scarcity).max(axis=1) * (1 + self._rng.random(model.size))
        fittest = np.argsort(-fitness, kind="stable")[:_FILLERS]
        short_of_load = np.flatnonzero(~model.legal(schedules, model.everyone, model.allowed))
        people = self._with_colleagues(np.union1d(fittest, short_of_load), _FILLERS)
        self._solve_for(people, schedules, model)

    def complete(self) -> None:
        """Keep the whole schedules of the relaxation, and look for the rest near its bound."""
        best = self._best
        unsettled = np.union1d(self._guide.split, self._changed(self._guide.schedules))
        for colleagues in _COLLEAGUES:
            if best.proven:
                return
            people = self._with_colleagues(unsettled, colleagues)
            settled = self._solve_for(people, self._guide.schedules, best.reaching(best.bound))
            if not settled or len(people) == self._model.size:
                return

    def improve(self, size: int) -> None:
        """Solve again for groups of the costliest people, for as long as that gains anything."""
        best, model = self._best, self._model
        before = -math.inf
        while best.roster is not None and best.value > before and not best.proven:
            before = best.value
            made = (model.everyone[:, None], model.days, best.roster)
            costs = self._guide.reduced_costs.of_choices[made]
            urgency = (costs.max(axis=1) + TOLERANCE) * self._rng.random(model.size)
            costliest = np.argsort(-urgency, kind="stable")[: size // 3]
            unsettled = np.union1d(costliest, self._changed(best.roster))
            people = self._with_colleagues(unsettled, size - len(costliest))
            self._solve_for(people, best.roster, best.reaching(best.wanted), best.wanted)

    def prove(self, effort: float) -> None:
        """Find or rule out ever lower targets, until one is too much for this effort."""
        best = self._best
        while not best.proven:
            target = max(self._next_target(), best.wanted)
            model = best.reaching(target)
            if model.allowed[:, :, :-1].sum() > effort * _CHOICES_PER_EFFORT:
                return
            if best.roster is None and self._saves_little(model, target):
                target, model = -math.inf, self._model
            self._solve_all(model, target, "cp_sat", effort)
            if best.bound >= target:
                return

    def solve_whole(self, backend: Backend, effort: float) -> None:
        """Look for any better roster."""
        best = self._best
        if not best.proven:
            model = self._model if best.roster is None else best.reaching(best.wanted)
            self._solve_all(model, best.wanted, backend, effort)

    def _saves_little(self, model: Model, target: float) -> bool:
        most_are_left = model.allowed.sum() > _MOST_CHOICES * self._model.allowed.sum()
        return bool(most_are_left or target <= self._model.lowest(self._goal))

    def _next_target(self) -> int:
        """As far below the bound as costs little. A lower target settles more in one go."""
        bound, guide, goal = self._best.bound, self._guide, self._goal
        costs = guide.reduced_costs.of_choices[:, :, :-1][self._model.allowed[:, :, :-1]]
        costs = np.sort(costs[np.isfinite(costs)])
        at_bound = np.searchsorted(costs, guide.bound - bound + TOLERANCE)
        if at_bound == len(costs):
            return self._model.lowest(goal)
        first_left_out = costs[min(int(_GROWTH * at_bound), len(costs) - 1)]
        return min(bound, goal.round_down(guide.bound - first_left_out) + goal.step)

    def _changed(self, schedules: Ints) -> Ints:
        """In a repair, those who do not keep their schedule."""
        for goal in self._model.goals(self._goal):
            if goal.keep is not None:
                return np.flatnonzero(~goal.is_kept(schedules))
        return np.zeros(0, np.intp)

    def _with_colleagues(self, people: Ints, colleagues: int) -> Ints:
        """These people, and others who can serve at their posts, the scarcest posts first."""
        posts = np.asarray(self._model.allowed[:, :, :-1].any(axis=1))
        involved = posts[people].sum(axis=0) / np.maximum(posts.sum(axis=0), 1)
        closeness = (posts * involved).max(axis=1) * self._rng.random(len(posts))
        closeness[people] = np.inf
        return np.sort(np.argsort(-closeness, kind="stable")[: len(people) + colleagues])

    def _solve_for(
        self, people: Ints, schedules: Ints, model: Model, target: float = -math.inf
    ) -> bool:
        """The others keep these schedules. False if the effort was too little to find anything."""
        values = model.values(self._goal, schedules)
        of_others = values.sum() - values[people].sum()
        kernel, goal = model.around(schedules, people), self._goal.of(people)
        found, bound = self._run(kernel, goal, target - of_others, "cp_sat", _KERNEL_EFFORT)
        if found is not None:
            roster = schedules.copy()
            roster[people] = found
            self._best.offer(roster)
        return bound < math.inf

    def _solve_all(self, model: Model, target: float, backend: Backend, effort: float) -> None:
        roster, bound = self._run(model, self._goal, target, backend, effort)
        self._best.offer(roster)
        self._best.tighten(max(bound, target - self._goal.step))

    def _run(
        self, model: Model, goal: Goal, target: float, backend: Backend, effort: float
    ) -> tuple[Ints | None, float]:
        """The best roster found that is worth `target`, and a bound on all such."""
        from scheduling.solver.search.compact.backends import solve_integer  # slow to import

        self._clock.check()
        if not model.allowed[:, :, :-1].any():
            idle = model.idle()
            return (idle, model.value(goal, idle)) if model.accepts(idle) else (None, -math.inf)
        formulation = Formulation(model, goal, target)
        seed = int(self._rng.integers(2**31))
        solution = solve_integer(formulation.programme, backend, effort, seed, self._clock)
        if solution.values is None:
            return None, solution.bound
        # A solver's bound may fall short of a whole number by its own tolerances.
        return formulation.schedules(solution.values), solution.bound + 0.05
