"""Why a month has no roster."""

from dataclasses import replace

from scheduling.solver.advice.counts import counted_reasons
from scheduling.solver.advice.edits import without_wishes
from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.trials import Trials
from scheduling.solver.params import Clock, Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Reason
from scheduling.solver.rules import Rulebook
from scheduling.solver.rules.declaration import Declaration

MOST_SECONDS = 10.0


def find_reasons(problem: Problem, params: Params) -> tuple[Reason, ...]:
    """Explain a problem that has been proven impossible. There is always at least one reason."""
    clock = Clock(params)
    if counted := counted_reasons(problem, clock):
        return counted
    params = replace(params, time_limit=min(clock.left, MOST_SECONDS))
    return (_rules_together(without_wishes(problem), Trials(params, share=1 / 3)),)


def _rules_together(problem: Problem, trials: Trials) -> Reason:
    """Drop each rule that the proof can do without. Those that are left are the cause."""
    needed: list[str] = []
    for rule in _suspects(Rulebook(problem)):
        looser = rule.without(problem)
        if looser == problem:
            continue
        if trials.exists(looser) is False:
            problem = looser
        else:
            needed.insert(0, str(rule.code))
    return reason("rules_together", rules=needed, each_needed=not trials.timeouts)


def _suspects(book: Rulebook) -> list[Declaration]:
    """The firm rules. Those on one person are dropped first, so a tie blames the unit's own."""
    common = {book.declared[limit.rule].family for limit in book.common}
    whole = [rule for rule in reversed(book.declared.values()) if rule.part_of is None]
    firm = [rule for rule in whole if rule.code not in book.breakable]
    return sorted(firm, key=lambda rule: rule in common)
