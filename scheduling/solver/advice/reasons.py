"""Why a month has no roster."""

from collections.abc import Callable
from dataclasses import replace

from scheduling.solver.advice.counts import counted_reasons
from scheduling.solver.advice.edits import NO_WEEKEND_CAPS, with_people, with_rules, without_wishes
from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.room import MONTH_LINKS
from scheduling.solver.advice.trials import Trials
from scheduling.solver.params import Clock, Params
from scheduling.solver.problem import Load, Problem
from scheduling.solver.result import Reason

MOST_SECONDS = 10.0

_WITHOUT: dict[str, Callable[[Problem], Problem]] = {
    "pin": lambda p: with_people(p, lambda _: {"pinned": (), "waived": ()}),
    "load": lambda p: with_people(p, lambda _: {"load": Load()}),
    MONTH_LINKS: lambda p: with_people(p, lambda _: {"adjacent_duties": ()}),
    "eligibility": lambda p: with_people(p, lambda _: {"posts": None}),
    "absence": lambda p: with_people(p, lambda _: {"absent": ()}),
    "weekend_caps": lambda p: with_rules(p, **NO_WEEKEND_CAPS),
    "weekends_apart": lambda p: with_rules(p, consecutive_weekends=True),
    "rest": lambda p: with_rules(p, rest_days=0),
}


def find_reasons(problem: Problem, params: Params) -> tuple[Reason, ...]:
    """Explain a problem that has been proven impossible."""
    clock = Clock(params)
    if counted := counted_reasons(problem, clock):
        return counted
    params = replace(params, time_limit=min(clock.left, MOST_SECONDS))
    return (_rules_together(without_wishes(problem), Trials(params, share=1 / 3)),)


def _rules_together(problem: Problem, trials: Trials) -> Reason:
    """Drop each rule that the proof can do without. Those that are left are the cause."""
    needed = []
    for rule, without in _WITHOUT.items():
        if (looser := without(problem)) == problem or rule in problem.rules.breakable:
            continue
        if trials.exists(looser) is False:
            problem = looser
        else:
            needed.append(rule)
    return reason("rules_together", rules=needed[::-1], each_needed=not trials.timeouts)
