"""Drafts and repairs that were waiting when the unit was upgraded."""

from django.db import transaction

from people.models import Unit
from people.unit import clock
from scheduling.models import Run
from scheduling.publishing.planning import fingerprints, month_problem
from scheduling.publishing.repairing import proposal_problem, proposals
from scheduling.roster.stored import live_months
from scheduling.runs import services as runs


def adopt_upgraded_runs() -> None:
    """A new release words the same month as another problem. That is no change to solve for."""
    upgraded = Run.objects.light().filter(options__has_key="upgraded")
    if not upgraded.exists():
        return
    with transaction.atomic():
        Unit.lock()
        for month in live_months():
            if month.current_id:
                run = proposals(month).first()
            else:
                run = month.runs.filter(kind=Run.Kind.SOLVE).light().first()
            if run and "upgraded" in run.options:
                _adopt(run)
        for run in upgraded:
            del run.options["upgraded"]
            run.save(update_fields=["options"])


def _adopt(run: Run) -> None:
    month = run.month
    if month.current_id:
        now = clock.wall_time()
        run.fingerprint = runs.fingerprint(proposal_problem(month, now))
        run.options["as_of"] = now.isoformat()
    else:
        run.options |= fingerprints(month_problem(month))
    run.save(update_fields=["fingerprint", "options"])
