from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from common.web import posted
from people.models import Person
from people.roles import STAFF, Request, allow
from scheduling.models import Month, MonthKey
from scheduling.months.afresh.forms import AfreshForms
from scheduling.publishing.amendments import amendment_by, as_if_amended
from scheduling.publishing.repairing import start_afresh
from scheduling.publishing.terms import Terms, last_run, terms_of
from scheduling.roster.addresses import overseen_month, to_month
from scheduling.roster.locking import locked
from scheduling.roster.staffing import staffing_of


@allow(*STAFF)
def afresh(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    if month.current_id is None or staffing_of(month).is_over:
        messages.error(request, _("Only the days to come of a published month can be made afresh."))
        return to_month(month)
    forms = AfreshForms(posted(request), month)
    if forms.is_valid():
        try:
            _start(month, forms, request.user)
        except ValidationError as refusal:
            messages.error(request, " ".join(refusal.messages))
        return to_month(month)
    if request.method == "GET":
        terms = _unfinished_terms(month)
        with as_if_amended(month, terms.amendment, terms.as_of) as amended:
            forms.start_from(amended)
    return render(request, "months/afresh.html", {"month": month, "forms": forms})


@transaction.atomic
def _start(month: Month, forms: AfreshForms, actor: Person) -> None:
    month = locked(month)
    start_afresh(month=month, actor=actor, amendment=amendment_by(month, forms.save))


def _unfinished_terms(month: Month) -> Terms:
    """Those of a try that waits or found no roster, so that nothing is typed twice."""
    run = last_run(month)
    was_discarded = run and run.result.get("stats") and month.draft_id is None
    terms = terms_of(run)
    return terms if terms.is_afresh and not was_discarded else Terms()
