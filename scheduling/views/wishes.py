from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.dates import WEEKDAYS
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from people.clock import days_between
from people.models import Person, Role
from people.web import Request, allow
from preferences.models import Window, Wish
from preferences.selectors import marks_of, wanted_day_too_near
from preferences.services import set_wish
from scheduling.dates import last_of_month, short_day, weeks_of
from scheduling.models import Month, Notice
from scheduling.selectors.crew import Crew
from scheduling.selectors.rosters import live_months
from scheduling.selectors.wishes import closed_days, contested_days
from scheduling.services.notices import mark_seen
from scheduling.views.common import get_month, to_month

READ_HERE = [Notice.Kind.WISHES_OPEN, Notice.Kind.DEADLINE_NEAR]


@allow(Role.SOLDIER)
def current_wishes(request: Request) -> HttpResponse:
    months = list(live_months().filter(current=None))
    month = next((m for m in months if m.window.accepts_wishes), months[0] if months else None)
    return to_month(month, "wishes") if month else render(request, "wishes/none.html")


@allow(Role.SOLDIER)
def own_wishes(request: Request, first_day: date) -> HttpResponse:
    return _wishes(request, first_day, request.user)


@allow(Role.SERGEANT)
def wishes_for(request: Request, first_day: date, person_id: int) -> HttpResponse:
    return _wishes(request, first_day, get_object_or_404(Person.objects.soldiers(), pk=person_id))


def _wishes(request: Request, first_day: date, person: Person) -> HttpResponse:
    for_on_call = "on_call" in request.GET
    if request.method == "POST":
        return _tap(
            request,
            get_object_or_404(Window, last_day=last_of_month(first_day)),
            person,
            for_on_call,
        )
    month = get_month(first_day)
    mark_seen(person=request.user, month=month, kind__in=READ_HERE)
    window, crew = month.window, Crew(month, only=[person.pk])
    board = _board(window, marks_of(window, person, for_on_call=for_on_call))
    closed = closed_days(crew, person, for_on_call=for_on_call)
    contested = contested_days(crew, for_on_call=for_on_call)
    weekdays = [str(name) for name in WEEKDAYS.values()]

    def cell(day: date) -> dict[str, Any]:
        return {
            **board["days"][day.isoformat()],
            "iso": day.isoformat(),
            "number": str(day.day),
            "weekday": weekdays[day.weekday()],
            "closed": closed.get(day),
            "contested": contested.get(day, 0),
            "red": day in crew.staffing.red_days,
        }

    others = Month.objects.filter(window__is_open=True, window__deadline__gt=timezone.now())
    reasons: dict[str, list[int]] = {}
    for day, reason in closed.items():
        reasons.setdefault(reason, []).append(day.day)
    context = {
        "month": month,
        "person": person,
        "weeks": [[day and cell(day) for day in week] for week in weeks_of(first_day)],
        "counters": board["counters"],
        "reasons": reasons.items(),
        "for_on_call": for_on_call,
        "mode": request.GET.get("mode", Wish.Kind.WANTED),
        "editable": window.accepts_wishes or (window.is_open and person != request.user),
        "other_months": others.select_related(None).exclude(pk=month.pk),
    }
    return render(request, "wishes/calendar.html", context)


def _tap(request: Request, window: Window, person: Person, for_on_call: bool) -> HttpResponse:
    """A day's button also tells the mark that it showed, so a repeated request does no harm."""
    tapped, _slash, shown = request.POST.get("day", "").partition("/")
    try:
        day, mode = date.fromisoformat(tapped), Wish.Kind(request.POST.get("mode", ""))
    except ValueError:
        return HttpResponseBadRequest(_("Choose want or avoid, then a day."))
    kind = None if shown == mode else mode
    try:
        marks = set_wish(
            window=window,
            person=person,
            day=day,
            kind=kind,
            for_on_call=for_on_call,
            actor=request.user,
        )
    except ValidationError as refusal:
        saved, message = False, refusal.messages[0]
        marks = marks_of(window, person, for_on_call=for_on_call)
    else:
        outcome = kind.label if kind else _("cleared")
        saved, message = (
            True,
            _("Saved: %(day)s, %(mark)s.") % {"day": short_day(day), "mark": outcome},
        )
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"saved": saved, "message": message, **_board(window, marks)})
    messages.add_message(request, messages.SUCCESS if saved else messages.ERROR, message)
    return redirect(f"{request.path}?{urlencode({'mode': mode})}{'&on_call' * for_on_call}")


def _board(window: Window, marks: dict[date, str]) -> dict[str, Any]:
    """All that a tap can change on the page."""
    kinds = list(marks.values())
    return {
        "days": {
            day.isoformat(): {
                "mark": marks.get(day, ""),
                "near": wanted_day_too_near(window, marks, day) is not None,
            }
            for day in days_between(window.first_day.replace(day=1), window.last_day)
        },
        "counters": {
            kind: sentence % {"used": kinds.count(kind), "limit": window.limit(kind)}
            for kind, sentence in (
                (Wish.Kind.WANTED.value, _("%(used)s of %(limit)s wanted")),
                (Wish.Kind.UNWANTED.value, _("%(used)s of %(limit)s avoided")),
            )
        },
    }
