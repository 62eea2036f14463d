"""Why not my day? The address names no person: it is always about the reader's own wish."""

from datetime import date
from typing import NamedTuple

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from common.web import reporting
from people.models import Role
from people.roles import Request, allow
from preferences.selectors import Marked, wishes_by_person
from scheduling.advice.why_not.answers import NamedDuty, answer_lines, duties_named
from scheduling.advice.why_not.queries import Case, cases_of, refusals_among
from scheduling.advice.why_not.services import ask_why
from scheduling.models import MonthKey, Run
from scheduling.roster.addresses import get_month
from scheduling.solver.advice.questions import Answer


class Reply(NamedTuple):
    case: Case
    lines: list[str]  # Empty until it is worked out.


@allow(Role.SOLDIER)
def why_not(request: Request, day: date) -> HttpResponse:
    wish = _own_wish(request, day, for_on_call="on_call" in request.GET)
    cases = cases_of(request.user, wish)
    if not cases:
        raise Http404
    refusals = refusals_among(cases)
    if not refusals:
        return redirect("roster", day)
    if request.method == "POST":
        with reporting(request):
            ask_why(person=request.user, wish=wish)
        return redirect(request.get_full_path())
    duties = duties_named(request.user, refusals[0].month)
    replies = [_reply(case, duties) for case in refusals]
    unanswered = [reply.case.inquiry for reply in replies if not reply.lines]
    context = {
        "wish": wish,
        "replies": replies,
        "is_working": any(run and run.is_active for run in unanswered),
        "can_ask": None in unanswered,
        "has_failed": any(run and not run.is_active for run in unanswered),
    }
    return render(
        request, "advice/_answer.html" if request.htmx else "advice/why_not.html", context
    )


def _own_wish(request: Request, day: date, *, for_on_call: bool) -> Marked:
    window, person = get_month(MonthKey(day.replace(day=1))).window, request.user
    for wish in wishes_by_person(window, only=[person.pk])[person.pk]:
        if (wish.date, wish.for_on_call) == (day, for_on_call):
            return wish
    raise Http404


def _reply(case: Case, duties: list[NamedDuty]) -> Reply:
    if on_record := case.on_record():
        return Reply(case, [on_record])
    if case.inquiry and case.inquiry.state == Run.State.DONE:
        return Reply(case, answer_lines(case, Answer.model_validate(case.inquiry.result), duties))
    return Reply(case, [])
