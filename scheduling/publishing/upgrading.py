"""Drafts and repairs that were waiting when the unit was upgraded."""

from django.db import transaction

from people.models import Unit
from scheduling.models import Run
from scheduling.publishing.planning import fingerprints, month_problem
from scheduling.publishing.proposals import Proposal, proposals
from scheduling.publishing.terms import last_run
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
            run = proposals(month).first() if month.current_id else last_run(month)
            if run and "upgraded" in run.options:
                _adopt(run)
        for run in upgraded:
            del run.options["upgraded"]
            run.save(update_fields=["options"])


def _adopt(run: Run) -> None:
    month = run.month
    if month.current_id:
        proposal = Proposal(month)
        run.fingerprint = runs.fingerprint(proposal.problem)
        run.options["as_of"] = proposal.as_of.isoformat()
    else:
        run.options |= fingerprints(month_problem(month))
    run.save(update_fields=["fingerprint", "options"])
