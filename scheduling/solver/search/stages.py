"""The order of the goals. Each stage keeps what the stages before it won."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from scheduling.solver.params import Clock, OutOfTimeError, Params, Progress
from scheduling.solver.problem import Rule
from scheduling.solver.search import goals
from scheduling.solver.search.arrays import Ints
from scheduling.solver.search.blending import Blend
from scheduling.solver.search.encoding import Encoding, Tier
from scheduling.solver.search.engine import maximise
from scheduling.solver.search.exchange import completed, polished
from scheduling.solver.search.incumbent import Found, Report, ignore
from scheduling.solver.search.model import Goal, Model
from scheduling.solver.search.turns import suits_columns

ANY_ROSTER = Goal()


class Stages:
    """One solve. `roster` is the best so far that heeds wishes, and `bound` limits the objective.

    Most periods have a roster in which nothing gives way, and take one search. Otherwise a search
    for a blend of all the goals makes a guess, and then each goal is proven in turn.
    """

    def __init__(self, encoding: Encoding, model: Model, params: Params, clock: Clock) -> None:
        self._encoding, self._params, self._clock = encoding, params, clock
        self._model, self._tiers = model, encoding.tiers
        problem = encoding.book.problem
        self._filled = goals.places_filled(encoding) if problem.allow_unfilled else []
        self._changes: list[Goal] = []
        if problem.repair:
            self._changes = [
                goals.fewest_disturbed(encoding, model),
                goals.fewest_new_assignments(encoding),
            ]
        self._wishes = encoding.wishes
        self._settled = goals.wishes_already_met(encoding)
        self._stage = "repairing" if problem.repair else "searching"
        # The roster that the next search starts from. It may have ignored wishes.
        self._known: Ints | None = None
        self.roster: Ints | None = None
        self.bound = self._settled + self._wishes.ceiling()
        self.gives_way_least = False

    def any_roster(self) -> bool:
        """Whether a roster fills every place, once all that may give way has."""
        return self._maximise(self._model, ANY_ROSTER).roster is not None

    def best_roster(self) -> bool:
        """Find the best roster and prove it, or prove that there is none."""
        for model, concessions in self._attempts():
            in_order = [*concessions, *self._changes, self._wishes]
            if self._changes and not concessions:
                # A repair starts near the best, and its goals are proven sooner one by one.
                in_order = self._changes[:1]
            blend = Blend(model, in_order)
            if self._guess(blend, only_wishes=not concessions and not self._changes):
                self._prove(blend)
                return True
            self._announce("relaxing")
        return False

    def keeping_rules(self, model: Model) -> Model:
        """Another model, held to leave no more empty and break no more than the roster does."""
        assert self.roster is not None
        if self._model.optional.any():
            model = replace(model, optional=self._model.optional)
            for goal in self._filled:
                model = model.holding(goal, model.value(goal, self.roster))
        for tier in takewhile(lambda tier: tier.counts_breaches, self._tiers):
            value = model.value(tier.goal, self.roster)
            model = model.holding(tier.goal, value) if value else model.within(tier.bounds)
        return model

    def _attempts(self) -> Iterator[tuple[Model, list[Goal]]]:
        """Ever looser models, each with the goals that say how far it gives way."""
        loads = [tier for tier in self._tiers if tier.is_load]
        rules = [tier for tier in self._tiers if not tier.is_load]
        lawful = _within(self._model, rules)
        # The simplex method takes little longer when loads may widen, and then they often must.
        if suits_columns(lawful) or self._changes or not loads:
            yield _within(lawful, loads), []
        if loads:
            yield _within(lawful, loads[:1], 1), [tier.steep_goal or tier.goal for tier in loads]
        concessions = [tier.steep_goal or tier.goal for tier in self._tiers]
        if len(rules) > 1 and rules[0].name == Rule.SHORT_REST:
            yield _within(self._model, rules[:1]), concessions[1:]
        if concessions:
            yield self._model, concessions
        # No place is left empty for the sake of the days ahead.
        if self._filled and not self._model.demand[~self._encoding.in_period].any():
            self._model = replace(self._model, optional=self._encoding.in_period)
            yield self._model, [*self._filled, *concessions]

    def _guess(self, blend: Blend, only_wishes: bool) -> bool:
        """Get near the best on every goal. False if the blend's model has no roster."""
        model = blend.model
        if self._changes and self._params.method == "auto":
            every_goal = Blend(model, [*self._changes, self._wishes]) if blend.is_single else blend
            self._patch(every_goal)
        self._announce(self._stage)
        report = self._improved if only_wishes else self._offer
        found = self._maximise(model, blend.goal, report=report, is_enough=blend.is_stuck)
        blend.bound, blend.choices = found.bound, found.choices
        return found.roster is not None

    def _patch(self, blend: Blend) -> None:
        """A first repair, with no proof: the published roster, with shifts moved into its gaps."""
        published = goals.published(self._encoding)
        patched = completed(blend.model, blend.goal, published, self._params.seed, self._clock)
        if blend.model.accepts(patched):
            self._known = patched
            self._offer(Found(patched, 0, False))

    def _prove(self, blend: Blend) -> None:
        """Make each goal in turn as good as it can be."""
        model = self._model
        if model.optional.any():
            for goal in self._filled:
                model = self._hold(model, goal, blend)
        for tier in self._tiers:
            model = self._least(model, tier, blend)
        self.gives_way_least = True
        for goal in self._changes:
            model = self._hold(model, goal, blend)
        bound = blend.bound_on(self._wishes, model)
        found = self._maximise(model, self._wishes, bound, self._improved)
        if self._changes:
            # The roster is optimal whether or not there is time for this.
            self._favour_who_is_behind(model.holding(self._wishes, found.bound))
        self.roster = self._start

    def _favour_who_is_behind(self, model: Model) -> None:
        """In a large unit, only among those who changed and the likeliest to replace them."""
        goal, roster = goals.behind_first(self._encoding), self._start.copy()
        people = goals.stand_ins(self._encoding, model, goal, roster)
        if not len(people):
            return
        start = Found(roster[people], goal.of(people).ceiling(), False)
        found = maximise(
            model.around(roster, people), goal.of(people), start, self._params, self._clock
        )
        assert found.roster is not None
        roster[people] = found.roster
        self._known = roster

    def _least(self, model: Model, tier: Tier, blend: Blend) -> Model:
        """For a load: least for the person who strays furthest, and then least in total."""
        bounds = tier.bounds
        largest = self._largest(tier, self._start)
        if not largest:
            return model.within(bounds)
        if tier.is_load:
            while largest > 1:
                narrower = model.within(bounds.widened(largest - 1))
                if self._maximise(narrower, ANY_ROSTER).roster is None:
                    break
                largest = self._largest(tier, self._start)
            model = model.within(bounds.widened(largest))
        # The two goals agree while nobody strays by more than one, and the blend knows the steep.
        goal = tier.steep_goal if tier.steep_goal and largest == 1 else tier.goal
        held = self._hold(model, goal, blend)
        must_give_way = held.floors[-1].least < 0
        return held if must_give_way else model.within(bounds)

    def _hold(self, model: Model, goal: Goal, blend: Blend) -> Model:
        """The model held at the goal's optimum. A roster for it is known."""
        before = self._start
        # A repair that changes little keeps the wishes that the published roster granted.
        is_change = any(goal is change for change in self._changes)
        report = self._offer if is_change else ignore
        found = self._maximise(model, goal, blend.bound_on(goal, model), report)
        held = model.holding(goal, found.bound)
        choices = blend.choices if goal is blend.goal else found.choices
        if choices is not None:
            held = replace(held, allowed=held.allowed & choices)
        if self._start is not before and not is_change:
            self._polish(held, blend)
        return held

    def _polish(self, model: Model, blend: Blend) -> None:
        """The known roster has seen no wishes. It is offered only once they have had their turn."""
        if self._params.method == "auto":
            self._known = polished(model, blend.goal, self._start, self._params.seed, self._clock)
            if not self._clock.is_over():
                self._offer(Found(self._known, 0, False))

    @property
    def _start(self) -> Ints:
        assert self._known is not None
        return self._known

    def _maximise(
        self,
        model: Model,
        goal: Goal,
        bound: int | None = None,
        report: Report = ignore,
        is_enough: Callable[[Found], bool] = lambda _: False,
    ) -> Found:
        """A proof, or a roster that is enough, or `OutOfTimeError`."""
        known = self._known if self._known is not None and model.accepts(self._known) else None
        start = Found(known, goal.ceiling() if bound is None else bound, False)
        found = maximise(model, goal, start, self._params, self._clock, report, is_enough)
        if found.roster is not None:
            if known is None or model.value(goal, found.roster) > model.value(goal, known):
                self._known = found.roster
            report(found)
        if not found.proven and not is_enough(found):
            raise OutOfTimeError
        return found

    def _largest(self, tier: Tier, roster: Ints) -> int:
        return int(tier.bounds.excess(self._model.counts(roster)).max(initial=0))

    def _rank(self, roster: Ints) -> list[int]:
        """Higher is better."""
        model = self._model
        rank = [model.value(goal, roster) for goal in self._filled]
        for tier in self._tiers:
            if tier.is_load:
                rank.append(-self._largest(tier, roster))
            rank.append(model.value(tier.goal, roster))
        return rank + [model.value(goal, roster) for goal in (*self._changes, self._wishes)]

    def _improved(self, found: Found) -> None:
        if found.roster is not None:
            self.bound, self.gives_way_least = self._settled + found.bound, True
            self._offer(found)

    def _offer(self, found: Found) -> None:
        if found.roster is None:
            return
        if self.roster is None or self._rank(found.roster) > self._rank(self.roster):
            self.roster = found.roster
            self._announce("repairing" if self._stage == "repairing" else "improving")

    def _announce(self, stage: str) -> None:
        self._stage = stage
        if self._params.on_progress is None:
            return
        if self.roster is None:
            self._params.on_progress(Progress(stage))
        else:
            objective = self._settled + self._model.value(self._wishes, self.roster)
            self._params.on_progress(Progress(stage, True, objective, self.bound))


def _within(model: Model, tiers: Sequence[Tier], slack: int = 0) -> Model:
    for tier in tiers:
        model = model.within(tier.bounds.widened(slack))
    return model
