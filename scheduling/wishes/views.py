from datetime import date

from django.contrib import messages
from django.core.exceptions import PermissionDenied, ValidationError
from django.http import Http404, HttpResponse, HttpResponseBadRequest, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import timezone
from django.utils.http import urlencode
from django.utils.translation import gettext as _

from common.dates import last_of_month, short_day
from people.models import Person, Role
from people.roles import Request, allow
from preferences.models import Window, Wish
from preferences.selectors import marks_of
from preferences.services import set_wish
from scheduling.models import MonthKey, Notice
from scheduling.notices.services import mark_seen
from scheduling.roster.addresses import month_among
from scheduling.roster.granted import own_crews
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.stored import live_months, months_on
from scheduling.wishes.calendar import board_of, calendar_of

READ_HERE = [Notice.Kind.WISHES_OPEN, Notice.Kind.DEADLINE_NEAR]


@allow(Role.SOLDIER)
def current_wishes(request: Request) -> HttpResponse:
    months = list(live_months().filter(current=None))
    month = next((m for m in months if m.window.accepts_wishes), months[0] if months else None)
    return redirect("wishes", month.first_day) if month else render(request, "wishes/none.html")


@allow(Role.SOLDIER)
def own_wishes(request: Request, key: MonthKey) -> HttpResponse:
    return _wishes(request, key, request.user)


@allow(Role.SERGEANT)
def wishes_for(request: Request, key: MonthKey, person_id: int) -> HttpResponse:
    """A keeper types in a paper form, for a member of their own rosters alone."""
    person = get_object_or_404(Person.objects.soldiers(), pk=person_id)
    kept = list(months_on(key.first_day).filter(roster__in=rosters_kept_by(request.user)))
    shared = [crew.month.key for crew in own_crews(kept, person)]
    if not shared:
        raise PermissionDenied if months_on(key.first_day).exists() else Http404
    return _wishes(request, key if key in shared else shared[0], person)


def _wishes(request: Request, key: MonthKey, person: Person) -> HttpResponse:
    for_on_call = "on_call" in request.GET
    if request.method == "POST":
        window = get_object_or_404(Window, last_day=last_of_month(key.first_day))
        return _tap(request, window, person, for_on_call)
    months = list(months_on(key.first_day))
    month = month_among(months, key)
    mark_seen(person=request.user, month__window=month.window_id, kind__in=READ_HERE)
    crews = own_crews(months, person)
    by_wishes = [crew for crew in crews if not crew.month.rules.is_queue]
    collecting = Window.objects.filter(is_open=True, deadline__gt=timezone.now())
    context = {
        "month": month,
        "person": person,
        "queues": [crew.month for crew in crews if crew.month.rules.is_queue],
        "is_published": any(each.current_id for each in months),
        "other_windows": collecting.exclude(pk=month.window_id).order_by("first_day"),
    }
    if not by_wishes:
        if crews:
            context["queue_url"] = f"{reverse('queue')}?roster={crews[0].month.roster_id}"
        return render(request, "wishes/not_asked.html", context)
    context |= {
        **calendar_of(by_wishes, person, for_on_call=for_on_call)._asdict(),
        "rosters": [crew.month.roster for crew in by_wishes],
        "for_on_call": for_on_call,
        "mode": request.GET.get("mode", Wish.Kind.WANTED),
        "editable": month.window.accepts(on_behalf=person != request.user),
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
        outcome = {"day": short_day(day), "mark": kind.label if kind else _("cleared")}
        saved, message = True, _("Saved: %(day)s, %(mark)s.") % outcome
    if request.headers.get("Accept") == "application/json":
        return JsonResponse({"saved": saved, "message": message, **board_of(window, marks)})
    messages.add_message(request, messages.SUCCESS if saved else messages.ERROR, message)
    address = f"{request.path}?{urlencode({'mode': mode})}"
    return redirect(f"{address}&on_call" if for_on_call else address)
