"""Maximising one goal over a whole unit: its parts take turns, each with alike posts pooled."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial

from scheduling.solver.params import Clock, OutOfTimeError, Params
from scheduling.solver.search.arrays import Ints
from scheduling.solver.search.incumbent import NO_ROSTER, Found, Incumbent, Report, ignore
from scheduling.solver.search.model import Goal, Model
from scheduling.solver.search.parts import Part, independent_parts, joined
from scheduling.solver.search.pooling import Pooling, alike_posts
from scheduling.solver.search.turns import Search


def maximise(
    model: Model,
    goal: Goal,
    start: Found,
    params: Params,
    clock: Clock,
    report: Report = ignore,
    is_enough: Callable[[Found], bool] = lambda _: False,
) -> Found:
    """Search until there is a proof, the time is up, or what was found is enough.

    `start` has a roster that the model accepts, if one is known. `report` hears of better ones.
    """
    if start.roster is not None and model.value(goal, start.roster) >= start.bound:
        return Found(start.roster, model.value(goal, start.roster), True)
    whole = _without_search(model, goal, start.roster)
    if whole.proven:
        return whole
    searches = _Searches(model, goal, start, params, clock, report)
    with suppress(OutOfTimeError):
        searches.take_turns()
        while not searches.found.proven:
            searches.take_turns()
            if is_enough(searches.found):
                break
    return searches.found


class _Searches:
    """One for each part. They take turns, so that a hard one leaves no other without a roster."""

    def __init__(
        self, model: Model, goal: Goal, start: Found, params: Params, clock: Clock, report: Report
    ) -> None:
        self._model, self._goal, self._bound = model, goal, start.bound
        self._clock, self._report = clock, report
        if params.method == "cp_sat":
            self._parts = [Part(model.everyone, model, goal, start.roster)]
            turns = _cp_sat_turns
        else:
            self._parts = independent_parts(model, goal, start.roster)
            turns = _pooled_turns
        self._found = [_without_search(part.model, part.goal, part.known) for part in self._parts]
        self._turns = []
        for index, part in enumerate(self._parts):
            best = Incumbent(part.model, part.goal, self._found[index], partial(self._note, index))
            self._turns.append(turns(best, params.seed, clock))

    @property
    def found(self) -> Found:
        whole = joined(self._parts, self._found)
        if whole.proven:
            return whole
        if whole.roster is not None and self._model.value(self._goal, whole.roster) >= self._bound:
            return Found(whole.roster, self._bound, True)
        return Found(whole.roster, min(whole.bound, self._bound), False)

    def take_turns(self) -> None:
        for index, turns in enumerate(self._turns):
            if not self._found[index].proven and not self.found.proven:
                self._clock.check()
                self._found[index] = next(turns)

    def _note(self, index: int, better: Found) -> None:
        self._found[index] = better
        self._report(self.found)


def _without_search(model: Model, goal: Goal, known: Ints | None) -> Found:
    ceiling = goal.ceiling()
    if known is not None and model.value(goal, known) == ceiling:
        return Found(known, ceiling, True)
    candidates = model.allowed[:, :, :-1].sum(axis=0)
    too_few = (candidates < model.demand) & ~model.optional
    if too_few.any() or (model.demand < 0).any():
        return NO_ROSTER
    if not candidates.any():
        idle = model.idle()
        return Found(idle, model.value(goal, idle), True) if model.accepts(idle) else NO_ROSTER
    return Found(known, ceiling, False)


def _cp_sat_turns(best: Incumbent, seed: int, clock: Clock) -> Iterator[Found]:
    for _ in Search(best, seed, clock).cp_sat_turns():
        yield best.found


def _pooled_turns(best: Incumbent, seed: int, clock: Clock) -> Iterator[Found]:
    """Pool the posts that are alike, for as long as the pooled rosters can be made real."""
    pools = alike_posts(best.model)
    if len(pools) < best.model.off:
        pooling = Pooling(best.model, best.goal, pools)
        start = best.found._replace(roster=pooling.pooled(best.roster))
        pooled = Incumbent(
            pooling.model, pooling.goal, start, lambda found: best.offer(pooling.real(found.roster))
        )
        for _ in Search(pooled, seed, clock).turns():
            best.tighten(pooled.value if pooled.proven else pooled.bound)
            yield best.found
            if best.value < pooled.value:
                break
    for _ in Search(best, seed, clock).turns():
        yield best.found
