"""Solving a month under each of several scenarios."""

from scheduling.solver.advice.reasons import find_reasons
from scheduling.solver.advice.scenarios import (
    Comparison,
    Frontier,
    Plan,
    Scenario,
    ScenarioResult,
    varied,
)
from scheduling.solver.advice.trials import Trials, smallest
from scheduling.solver.params import Params
from scheduling.solver.problem import Problem
from scheduling.solver.result import Status


def compare(problem: Problem, plan: Plan, params: Params) -> Comparison:
    """The outcome of each scenario, and the largest demand that each rest scale can cover."""
    scales = sorted(
        {(each.rest_days, each.weekends_apart) for each in plan.scenarios},
        key=lambda scale: (scale[0], not scale[1]),
    )
    total = len(plan.scenarios) + len(scales)
    trials = Trials(params, share=1 / total)
    outcomes: list[ScenarioResult] = []
    for scenario in plan.scenarios:
        trials.report(len(outcomes), total)
        variant = varied(problem, scenario, plan.weights.get(scenario.top_weight))
        outcomes.append(_outcome(variant, scenario, trials))
    frontiers: list[Frontier] = []
    for rest_days, apart in scales:
        trials.report(len(outcomes) + len(frontiers), total)
        scale = {"rest_days": rest_days, "weekends_apart": apart}
        frontiers.append(_frontier(problem, plan.scenarios[0].model_copy(update=scale), trials))
    return Comparison(
        outcomes=tuple(outcomes),
        frontiers=tuple(frontiers),
        has_wanted=any(person.wanted for person in problem.people),
        has_unwanted=any(person.unwanted for person in problem.people),
    )


def _outcome(variant: Problem, scenario: Scenario, trials: Trials) -> ScenarioResult:
    result = trials.solve(variant)
    reasons = result.reasons
    if result.status is Status.INFEASIBLE and not reasons:
        reasons = find_reasons(variant, trials.turn())
    return ScenarioResult(
        scenario=scenario,
        status=result.status,
        stats=result.stats,
        breaches=len(result.breaches),
        unfilled=sum(vacancy.places for vacancy in result.unfilled),
        reasons=reasons[:1],
    )


def _frontier(problem: Problem, scenario: Scenario, trials: Trials) -> Frontier:
    """Search outwards from the month's own demand."""

    def works(demand: int) -> bool:
        return trials.works(varied(problem, scenario.model_copy(update={"demand": demand}), None))

    timeouts, start = trials.timeouts, scenario.demand
    if start and works(start):
        too_many = smallest(lambda more: not works(start + more), len(problem.people))
        largest = start + (too_many or 1) - 1
    else:
        too_many = smallest(lambda fewer: works(start - fewer), start - 1)
        largest = start - too_many if too_many else 0
    return Frontier(
        rest_days=scenario.rest_days,
        weekends_apart=scenario.weekends_apart,
        demand=largest,
        proven=trials.timeouts == timeouts,
    )
