"""A comparison as it is shown."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from scheduling.advice.wording import Wording
from scheduling.models import Month, Run
from scheduling.models.rules import scale_name
from scheduling.solver.advice.scenarios import Comparison, Frontier, Scenario, ScenarioResult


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
    outcome: ScenarioResult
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
    comparison = Comparison.model_validate(run.result)
    base = comparison.outcomes[0].scenario
    widest = max(1, base.demand, *(each.demand for each in comparison.frontiers))
    reaches = []
    for frontier in comparison.frontiers:
        label = scale_label(frontier.rest_days, frontier.weekends_apart, base)
        reaches.append(Reach(label, frontier, length=100 * frontier.demand / widest))
    return Report(
        base=base,
        rows=_rows(comparison.outcomes, base),
        reaches=reaches,
        demand_mark=100 * base.demand / widest,
        has_wanted=comparison.has_wanted,
        has_unwanted=comparison.has_unwanted,
    )


def _rows(outcomes: Sequence[ScenarioResult], base: Scenario) -> list[Row]:
    wording = Wording(of_repair=False)
    longest = max(1, *(max(_not_granted(outcome)) for outcome in outcomes))
    rows = []
    for number, outcome in enumerate(outcomes, 1):
        missed, given = _not_granted(outcome)
        lines = [line for reason in outcome.reasons for line in wording.reason(reason)]
        row = Row(
            number=number,
            label=scenario_label(outcome.scenario, base),
            outcome=outcome,
            reason=" ".join(lines),
            missed=100 * missed / longest,
            given=100 * given / longest,
        )
        rows.append(row)
    return rows


def _not_granted(outcome: ScenarioResult) -> tuple[int, int]:
    """The wanted days missed, and the duties on avoided days."""
    stats = outcome.stats
    return (stats.wanted_missed, stats.unwanted_given) if stats else (0, 0)
