"""Why a month has no roster."""

from dataclasses import replace
from typing import NamedTuple

from scheduling.solver.advice.counts import counted_reasons
from scheduling.solver.advice.messages import reason
from scheduling.solver.advice.trials import Trials, needed
from scheduling.solver.edits import without_wishes
from scheduling.solver.params import Clock, Params
from scheduling.solver.problem import OtherDuty, Problem
from scheduling.solver.result import Reason
from scheduling.solver.rules import Rulebook
from scheduling.solver.rules.declaration import Declaration
from scheduling.solver.rules.elsewhere import without_other_duties

MOST_SECONDS = 10.0


class Source(NamedTuple):
    """A group of other duties."""

    label: str
    is_draft: bool


def find_reasons(problem: Problem, params: Params) -> tuple[Reason, ...]:
    """Explain a problem whose places cannot all be filled. There is always at least one reason."""
    clock = Clock(params)
    reasons = list(counted_reasons(problem, clock))
    problem = without_wishes(problem)
    trials = Trials(replace(params, time_limit=min(clock.left, MOST_SECONDS)), share=1 / 3)
    # This comes before the longer search below, which may use up the time.
    elsewhere = _other_duties(problem, trials)
    if not reasons:
        reasons.append(_gaps_in_queue(problem, trials) or _rules_together(problem, trials))
    return (*reasons, elsewhere) if elsewhere else tuple(reasons)


def _other_duties(problem: Problem, trials: Trials) -> Reason | None:
    """If a roster exists without them, the fewest groups that are in its way; drafts, if enough."""

    def works_without(groups: tuple[Source, ...]) -> bool:
        return trials.works(without_other_duties(problem, lambda duty: _source(duty) in groups))

    every = tuple(sorted({_source(duty) for one in problem.people for duty in one.other_duties}))
    drafts = tuple(group for group in every if group.is_draft)
    for groups in dict.fromkeys([drafts, every]):
        if groups and works_without(groups):
            blamed = needed(groups, works_without)
            return reason(
                "other_duties",
                sources=sorted({group.label for group in blamed if group.label}),
                drafts=all(group.is_draft for group in blamed),
            )
    return None


def _source(duty: OtherDuty) -> Source:
    return Source(duty.source or "", duty.draft)


def _gaps_in_queue(problem: Problem, trials: Trials) -> Reason | None:
    vacancies = trials.solve(problem).unfilled if problem.method == "queue" else ()
    if not vacancies:
        return None
    return reason(
        "unfilled",
        dates=sorted({vacancy.date.isoformat() for vacancy in vacancies}),
        posts=sorted({vacancy.post for vacancy in vacancies}),
        missing=sum(vacancy.places for vacancy in vacancies),
    )


def _rules_together(problem: Problem, trials: Trials) -> Reason:
    """Drop each rule that the proof can do without. Those that are left are the cause."""
    timeouts = trials.timeouts
    kept: list[str] = []
    for rule in _suspects(Rulebook(problem)):
        looser = rule.without(problem)
        if looser == problem:
            continue
        if trials.exists(looser) is False:
            problem = looser
        else:
            kept.insert(0, str(rule.code))
    return reason("rules_together", rules=kept, each_needed=trials.timeouts == timeouts)


def _suspects(book: Rulebook) -> list[Declaration]:
    """The firm rules. Those on one person are dropped first, so a tie blames the unit's own."""
    common = {book.declared[limit.rule].family for limit in book.common}
    whole = [rule for rule in reversed(book.declared.values()) if rule.part_of is None]
    firm = [rule for rule in whole if rule.code not in book.breakable]
    return sorted(firm, key=lambda rule: rule in common)
