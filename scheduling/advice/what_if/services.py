"""Comparing settings for a month, and adopting one."""

from collections.abc import Collection

from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from scheduling.advice.amending import amend_month, solve_afresh
from scheduling.advice.what_if.plans import as_it_is, plan_for, problem_to_vary
from scheduling.advice.what_if.queries import scenario_label
from scheduling.models import Month, Run
from scheduling.models.rules import Method
from scheduling.publishing.solving import what_is_missing
from scheduling.roster.locking import locked, month_changed
from scheduling.runs import services as runs
from scheduling.solver.advice.scenarios import Comparison, varied
from scheduling.solver.edits import without_wishes
from scheduling.solver.problem import Problem
from scheduling.solver.result import Status

SOLVES_OF_TIME = 4  # A comparison gets as long as this many ordinary solves.


@transaction.atomic
def start_comparison(
    *,
    month: Month,
    actor: Person,
    scales: Collection[int],
    demands: Collection[int],
    top_weights: Collection[int] = (),
    other_method: bool = False,
) -> Run:
    """It replaces the month's last comparison, finished or not."""
    month = locked(month)
    if missing := what_is_missing(month):
        raise ValidationError(missing)
    month.runs.filter(kind=Run.Kind.WHAT_IF).delete()
    problem = problem_to_vary(month)
    plan = plan_for(
        month, scales=scales, demands=demands, top_weights=top_weights, other_method=other_method
    )
    asked = {
        "scales": sorted(scales),
        "demands": sorted(demands),
        "top_weights": sorted(top_weights),
        "other_method": other_method,
    }
    return runs.queue(
        month=month,
        kind=Run.Kind.WHAT_IF,
        problem=problem,
        actor=actor,
        time_limit=SOLVES_OF_TIME * settings.SOLVE_SECONDS,
        options={"plan": plan.model_dump(mode="json"), "basis": _basis(problem), "asked": asked},
    )


def cancel_comparison(*, month: Month) -> None:
    runs.cancel(month.runs.filter(kind=Run.Kind.WHAT_IF))


@transaction.atomic
def adopt(*, month: Month, run_id: int, number: int, actor: Person) -> None:
    """Give the month the settings of one row. Rows are numbered from 1."""
    month = locked(month)
    if month.current_id:
        raise ValidationError(_("This month is published, so its settings are fixed."))
    run = month.runs.filter(pk=run_id, kind=Run.Kind.WHAT_IF, state=Run.State.DONE).first()
    if run is None:
        raise month_changed()
    outcomes, before = Comparison.model_validate(run.result).outcomes, problem_to_vary(month)
    base = outcomes[0].scenario
    if run.options["basis"] != _basis(before) or base != as_it_is(month):
        raise month_changed()
    outcome = dict(enumerate(outcomes, 1)).get(number)
    if outcome is None or outcome.status is Status.INFEASIBLE:
        raise ValidationError(_("That row cannot be adopted."))
    month.rules.top_weight = outcome.scenario.top_weight
    month.rules.method = outcome.scenario.method or Method.WISHES
    amend_month(month=month, before=before, after=varied(before, outcome.scenario, None))
    action, detail = gettext_noop("Adopted a what-if"), scenario_label(outcome.scenario, base)
    audit(actor=actor, area=Area.RULES, action=action, subject=month, detail=detail)
    run.delete()  # Its other rows start from settings that are gone.
    solve_afresh(month=month, actor=actor)


def _basis(problem: Problem) -> str:
    """Wishes may go on arriving: they do not make a row unfit to adopt."""
    return runs.fingerprint(without_wishes(problem))
