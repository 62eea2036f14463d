"""Why not my day? The address names no person: it is always about the reader's own wish."""

from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from common.web import reporting
from people.models import Role
from people.roles import Request, allow
from preferences.selectors import wishes_by_person
from scheduling.advice.why_not.queries import Case, answer_lines
from scheduling.advice.why_not.services import ask_why
from scheduling.models import MonthKey, Run
from scheduling.roster.addresses import get_month, to_month
from scheduling.solver.advice.questions import Answer


@allow(Role.SOLDIER)
def why_not(request: Request, day: date) -> HttpResponse:
    case = _own_case(request, day, for_on_call="on_call" in request.GET)
    if case.is_granted:
        return to_month(case.month, "roster")
    if request.method == "POST":
        with reporting(request):
            ask_why(case=case)
        return redirect(request.get_full_path())
    run, lines = case.inquiry, []
    if on_record := case.on_record():
        lines = [on_record]
    elif run and run.state == Run.State.DONE:
        lines = answer_lines(case, Answer.model_validate(run.result))
    context = {"month": case.month, "wish": case.wish, "run": run, "lines": lines}
    return render(
        request, "advice/_answer.html" if request.htmx else "advice/why_not.html", context
    )


def _own_case(request: Request, day: date, *, for_on_call: bool) -> Case:
    month, person = get_month(MonthKey(day.replace(day=1))), request.user
    wishes = wishes_by_person(month.window, only=[person.pk])[person.pk]
    wish = next((w for w in wishes if (w.date, w.for_on_call) == (day, for_on_call)), None)
    if wish is None or month.current_id is None:
        raise Http404
    return Case(month, person, wish)
