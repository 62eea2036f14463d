"""One solve from end to end: the period alone, then the days ahead, then spreading."""

from dataclasses import replace

from scheduling.solver.params import Clock, OutOfTimeError, Params, Progress
from scheduling.solver.search.arrays import Ints
from scheduling.solver.search.encoding import Encoding
from scheduling.solver.search.engine import maximise
from scheduling.solver.search.incumbent import Found
from scheduling.solver.search.model import Goal, Model
from scheduling.solver.search.spreading import spread
from scheduling.solver.search.stages import Stages


class Planner:
    """Whenever it is stopped, `stages` has the roster to return, good for `looked_ahead` days.

    The best roster of the period alone mostly leaves the days ahead coverable, and is then the
    answer. Only otherwise are they searched together.
    """

    def __init__(self, encoding: Encoding, params: Params, clock: Clock) -> None:
        self._encoding, self._params, self._clock = encoding, params, clock
        self.stages = Stages(encoding, encoding.reaching(0), params, clock)
        self.looked_ahead = 0
        self._breakable_kept = encoding.breakable_ahead

    def plan(self) -> bool:
        """False if there is no roster."""
        encoding = self._encoding
        if not self.stages.best_roster():
            return False
        if encoding.days_ahead:
            self._look_ahead()
        if self._params.spread and not encoding.book.problem.repair:
            model = self.stages.keeping_rules(self._model(self.looked_ahead))
            seed = self._params.seed
            self.stages.roster = spread(encoding, model, self._roster, seed, self._clock)
        return True

    @property
    def _roster(self) -> Ints:
        assert self.stages.roster is not None
        return self.stages.roster

    def _look_ahead(self) -> None:
        every_day = self._encoding.days_ahead
        if self._reach(every_day):
            return
        if self._breakable_kept is not None:
            # The next period will break those rules anyway, and can: it still needs the others.
            self._breakable_kept = None
            if self._reach(every_day):
                return
        self._reach(self._furthest())

    def _model(self, days_ahead: int) -> Model:
        model = self._encoding.reaching(days_ahead)
        return model if self._breakable_kept is None else model.within(self._breakable_kept)

    def _reach(self, days: int) -> bool:
        """Take the best roster that leaves so many days coverable, if there is one."""
        model = self._model(days)
        if (extended := self._extended(model)) is not None:
            self.stages.roster, self.looked_ahead = extended, days
            return True
        model = self.stages.keeping_rules(model)
        stages = Stages(self._encoding, model, self._params_with_a_roster(), self._clock)
        try:
            return stages.best_roster()
        finally:
            if stages.roster is not None:
                self.stages, self.looked_ahead = stages, days

    def _params_with_a_roster(self) -> Params:
        """A search that has no roster yet must not say so: there is one to fall back on."""
        on_progress = self._params.on_progress

        def report(progress: Progress) -> None:
            if on_progress and progress.has_roster:
                on_progress(progress)

        return replace(self._params, on_progress=report)

    def _extended(self, model: Model) -> Ints | None:
        """The roster in hand, with the days ahead covered."""
        roster, first = self._roster.copy(), len(self._encoding.book.days)
        ahead = self._any_roster(model.after(roster, first))
        if ahead is None:
            return None
        roster[:, first:] = ahead
        return roster

    def _furthest(self) -> int:
        """By bisection, given that all the days ahead are too many."""
        possible, impossible = 0, self._encoding.days_ahead
        while impossible - possible > 1:
            middle = (possible + impossible) // 2
            model = self._model(middle)
            if (
                self._extended(model) is not None
                or self._any_roster(self.stages.keeping_rules(model)) is not None
            ):
                possible = middle
            else:
                impossible = middle
        return possible

    def _any_roster(self, model: Model) -> Ints | None:
        found = maximise(model, Goal(), Found(None, 0, False), self._params, self._clock)
        if not found.proven:
            raise OutOfTimeError
        return found.roster
