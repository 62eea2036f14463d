from typing import Any

from django import template

from scheduling.advice.coverage.queries import current_check
from scheduling.advice.coverage.services import can_check
from scheduling.advice.wording import Wording, is_applicable
from scheduling.models import Month, Run
from scheduling.publishing.terms import last_run
from scheduling.solver.advice.steps import Diagnosis
from scheduling.solver.result import Reason

register = template.Library()


@register.inclusion_tag("advice/_check.html")
def coverage_check(month: Month) -> dict[str, Any]:
    """The state of the month's check. Until it is done, the reasons of the solve that failed."""
    check, wording = current_check(month), Wording(of_repair=bool(month.current_id))
    done = check and check.state == Run.State.DONE
    diagnosis = Diagnosis.model_validate(check.result) if check and done else None
    reasons = diagnosis.reasons if diagnosis and diagnosis.reasons else _last_reasons(month)
    return {
        "month": month,
        "check": check,
        "is_due": check is None and can_check(month),
        "diagnosis": diagnosis,
        "reasons": [wording.reason(reason) for reason in reasons],
        "remedies": [
            {"steps": [wording.step(step) for step in remedy], "applicable": is_applicable(remedy)}
            for remedy in (diagnosis.remedies if diagnosis else ())
        ],
    }


def _last_reasons(month: Month) -> tuple[Reason, ...]:
    if month.window.is_open:
        return ()
    run = last_run(month)
    reasons = run.result.get("reasons", ()) if run else ()
    return tuple(map(Reason.model_validate, reasons))
