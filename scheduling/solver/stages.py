"""The order of the goals. Each stage keeps what the stages before it won."""

from collections.abc import Callable
from functools import reduce
from itertools import count

import numpy as np

from scheduling.solver import goals
from scheduling.solver.encoding import BREAKABLE, LOADS, RED_LOADS, Encoding
from scheduling.solver.engine import maximise
from scheduling.solver.fast.patching import patch
from scheduling.solver.model import Bounds, Found, Goal, Ints, Model
from scheduling.solver.params import Clock, OutOfTimeError, Params, Progress

ANY_ROSTER = Goal()
# The part of the time left that the search for the least giving way may not use.
_KEPT_FOR_WISHES = 0.2


class Stages:
    """One solve. `roster` is the best so far, and `bound` limits the objective."""

    def __init__(self, encoding: Encoding, params: Params, clock: Clock) -> None:
        self._encoding, self._params, self._clock = encoding, params, clock
        self._wishes = goals.wishes(encoding)
        self._settled = goals.wishes_already_met(encoding)
        self._impossible: Bounds | None = None
        self.roster: Ints | None = None
        self.bound = self._settled + self._wishes.ceiling()

    def any_roster(self) -> bool:
        """Whether a roster exists once everything that may give way has."""
        return self._has_roster(self._encoding.model)

    def best_roster(self) -> bool:
        """Find the best roster and prove it, or prove that there is none."""
        encoding = self._encoding
        strict = reduce(Model.within, encoding.soft.values(), encoding.model)
        if self._optimise(strict):
            return True
        self._impossible = strict.bounds
        if not encoding.soft:
            return False
        self._announce("relaxing")
        if not (self._has_roster(self._nearly_strict()) or self.any_roster()):
            return False
        try:
            with self._clock.keeping(_KEPT_FOR_WISHES):
                relaxed = self._relaxed()
        except OutOfTimeError:
            self._make_do()
            raise
        return self._optimise(relaxed)

    def _make_do(self) -> None:
        """The roster so far ignores wishes. Grant them, with nobody straying further than in it."""
        assert self.roster is not None
        model, bound = self._encoding.model, self.bound
        counts = model.counts(self.roster)
        for least, most in self._encoding.soft.values():
            model = model.within(Bounds(np.minimum(least, counts), np.maximum(most, counts)))
        try:
            self._optimise(model)
        finally:
            self.bound = bound  # That search's own bound holds only for these strays.

    def _nearly_strict(self) -> Model:
        """The likeliest way out. A roster for it answers most later questions at no cost."""
        *firm, weakest = self._encoding.soft.values()
        return reduce(Model.within, firm, self._encoding.model).within(weakest, 1)

    def _optimise(self, model: Model) -> bool:
        if self._encoding.book.problem.repair:
            fewest_new = goals.fewest_new_assignments(self._encoding)
            if self.roster is None and self._params.method == "auto":
                self.roster = patch(model, fewest_new, self._clock, self._params.seed)
            for goal in (goals.fewest_disturbed(self._encoding), fewest_new):
                if (held := self._hold(model, goal, "repairing")) is None:
                    return False
                model = held
        self._announce("searching")
        return self._maximise(model, self._wishes, self._improved).roster is not None

    def _relaxed(self) -> Model:
        """The model that gives way as little as it must, in the order of what matters most."""
        model, soft = self._encoding.model, self._encoding.soft
        breached = BREAKABLE in soft and not self._has_roster(model.within(soft[BREAKABLE]))
        if breached:
            model = self._least(model, goals.least_excess(soft[BREAKABLE]))
        elif BREAKABLE in soft:
            model = model.within(soft[BREAKABLE])
        if LOADS in soft:
            model = self._widened(model, soft[LOADS])
        if breached:
            model = self._least(model, goals.juniors_first(self._encoding, soft[BREAKABLE]))
        return self._widened(model, soft[RED_LOADS]) if RED_LOADS in soft else model

    def _widened(self, model: Model, loads: Bounds) -> Model:
        """Least for the person who strays furthest, then least in total."""
        slack = next(n for n in count() if self._has_roster(model.within(loads, n)))
        model = model.within(loads, slack)
        return self._least(model, goals.least_excess(loads)) if slack else model

    def _least(self, model: Model, goal: Goal) -> Model:
        held = self._hold(model, goal, "relaxing")
        assert held is not None, "a roster for this model is already known"
        return held

    def _hold(self, model: Model, goal: Goal, stage: str) -> Model | None:
        self._announce(stage)
        found = self._maximise(model, goal)
        return None if found.roster is None else model.holding(goal, found.bound)

    def _has_roster(self, model: Model) -> bool:
        if self._impossible is not None and np.array_equal(model.bounds, self._impossible):
            return False
        return self._maximise(model, ANY_ROSTER).roster is not None

    def _maximise(
        self, model: Model, goal: Goal, report: Callable[[Found], None] = lambda _: None
    ) -> Found:
        known = self.roster if self.roster is not None and model.accepts(self.roster) else None
        found = maximise(model, goal, known, self._params, self._clock, report)
        if found.roster is not None:
            self.roster = found.roster
            report(found)
        if not found.proven:
            raise OutOfTimeError
        return found

    def _improved(self, found: Found) -> None:
        if found.roster is not None:
            self.roster, self.bound = found.roster, self._settled + found.bound
            self._announce("improving")

    def _announce(self, stage: str) -> None:
        if self._params.on_progress is None:
            return
        # A roster met while relaxing has seen no wishes, so nobody should settle for it.
        if self.roster is None or stage == "relaxing":
            self._params.on_progress(Progress(stage))
        else:
            objective = self._settled + self._encoding.model.value(self._wishes, self.roster)
            self._params.on_progress(Progress(stage, True, objective, self.bound))
