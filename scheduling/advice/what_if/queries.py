"""A comparison as it is shown."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.advice.wording import Wording
from scheduling.models import Month, Run
from scheduling.models.rules import scale_name
from scheduling.solver.advice.scenarios import Comparison, Frontier, Outcome, Scenario


def last_comparison(month: Month) -> Run | None:
    return month.runs.filter(kind=Run.Kind.WHAT_IF).light().first()


def scale_label(rest_days: int, weekends_apart: bool, base: Scenario) -> str:
    if base.method == "queue":
        return _("%(scale)s, by queue") % {"scale": scale_name(rest_days)}
    label = _("%(scale)s, weekends apart") if weekends_apart else _("%(scale)s, weekends free")
    return label % {"scale": scale_name(rest_days)}


def scenario_label(scenario: Scenario, base: Scenario) -> str:
    if scenario.method != base.method:
        return _("By queue") if scenario.method == "queue" else _("By wishes")
    if scenario.demand != base.demand:
        label = ngettext("%(count)s on duty a day", "%(count)s on duty a day", scenario.demand)
        return label % {"count": scenario.demand}
    if scenario.on_call != base.on_call:
        return _("Without on-call")
    if scenario.top_weight != base.top_weight:
        return _("Top weight %(weight)s") % {"weight": scenario.top_weight}
    return scale_label(scenario.rest_days, scenario.weekends_apart, base)


@dataclass(frozen=True)
class Row:
    number: int
    label: str
    outcome: Outcome
    reason: str
    # The lengths of its two bars, in percent of the longest.
    missed: float
    given: float


@dataclass(frozen=True)
class Reach:
    label: str
    frontier: Frontier
    length: float


@dataclass(frozen=True)
class Report:
    base: Scenario
    rows: list[Row]
    reaches: list[Reach]
    demand_mark: float
    has_wanted: bool
    has_unwanted: bool


def report_of(run: Run) -> Report:
    comparison, wording = Comparison.model_validate(run.result), Wording(of_repair=False)
    base = comparison.outcomes[0].scenario
    errors = [
        (each.stats.wanted_missed, each.stats.unwanted_given) if each.stats else (0, 0)
        for each in comparison.outcomes
    ]
    longest = max(1, *map(max, errors))
    rows = [
        Row(
            number=number,
            label=scenario_label(outcome.scenario, base),
            outcome=outcome,
            reason=" ".join(line for each in outcome.reasons for line in wording.reason(each)),
            missed=100 * missed / longest,
            given=100 * given / longest,
        )
        for number, (outcome, (missed, given)) in enumerate(
            zip(comparison.outcomes, errors, strict=True), 1
        )
    ]
    widest = max(1, base.demand, *(each.demand for each in comparison.frontiers))
    reaches = [
        Reach(
            scale_label(each.rest_days, each.weekends_apart, base), each, 100 * each.demand / widest
        )
        for each in comparison.frontiers
    ]
    demand_mark = 100 * base.demand / widest
    return Report(base, rows, reaches, demand_mark, comparison.has_wanted, comparison.has_unwanted)
