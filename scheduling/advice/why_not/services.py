"""Working out in the background why a wish was not granted."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.utils.translation import gettext as _

from people.models import Person, Unit
from preferences.selectors import Marked
from scheduling.advice.why_not.queries import Case, cases_of, refusals_among, wish_key
from scheduling.models import Run
from scheduling.runs import services as runs

MOST_WAITING = 10  # In the whole unit, so that a repair never queues behind a crowd.
SECONDS = 60


@transaction.atomic
def ask_why(*, person: Person, wish: Marked) -> None:
    """Each wish is worked out once in each roster, and a soldier asks about one wish at a time."""
    Unit.lock()
    refusals = refusals_among(cases_of(person, wish))
    cases = [case for case in refusals if not (case.on_record() or case.inquiry)]
    if not cases:
        return
    waiting = Run.objects.active().filter(kind=Run.Kind.WHY_NOT)
    if waiting.filter(requested_by=person).exists():
        raise ValidationError(_("Your last question is still being worked out. Ask again shortly."))
    if waiting.count() >= MOST_WAITING:
        raise ValidationError(_("Many people are asking just now. Ask again in a minute."))
    for case in cases:
        _start_inquiry(case)


def _start_inquiry(case: Case) -> None:
    assert case.solve, "without one, the answer is on record"
    kind = "on_call" if case.wish.for_on_call else "duty"
    question = {
        "person": str(case.person.pk),
        "date": case.wish.date.isoformat(),
        "wanted": case.wish.wanted,
        "kind": kind if case.month.window.separate_on_call else None,
        "roster": case.solve.result["roster"],
        "breaches": case.solve.result["breaches"],
        "loads": case.month.versions.get(number=1).loads,
    }
    # The problem is copied as text: `runs.queue` would read and write it again, within the request.
    run = Run.objects.create(
        month=case.month,
        kind=Run.Kind.WHY_NOT,
        problem=case.solve.problem,
        fingerprint=case.solve.fingerprint,
        requested_by=case.person,
        time_limit=SECONDS,
        options={"wish": wish_key(case.wish), "question": question},
    )
    transaction.on_commit(lambda: runs.send(run.pk))


def keep_only_the_answer(run: Run, answer: dict[str, Any]) -> None:
    """A copy of the month for every question would soon outweigh all other data."""
    Run.objects.filter(pk=run.pk).update(problem="", options={"wish": run.options["wish"]})
