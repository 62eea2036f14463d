from datetime import date, datetime, timedelta
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone

from people.models import Person, Role
from people.roles import Request, allow
from people.unit import clock
from preferences.models import Window
from scheduling.home.desk import Desk
from scheduling.home.needs import most_urgent_first, needs_from_elsewhere
from scheduling.models import Method, Month, Notice, Swap
from scheduling.notices.wording import Message, messages_of
from scheduling.roster.granted import own_crews
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.setup.checklist import is_moving_in, steps
from scheduling.viewing.days import days_of, is_unrelieved
from scheduling.viewing.own import own_duties

NEWS_SHOWN = 5
NEWS_AT_HOME = [Notice.Kind.SWAP, Notice.Kind.PUBLISHED, Notice.Kind.SHORT_REST]


def home(request: Request) -> HttpResponse:
    person, now = request.user, clock.wall_time()
    if person.is_admin and is_moving_in():
        return redirect("checklist")
    context = {"now": now, "today": now.date(), "news": _news(person)}
    if person.is_soldier:
        context |= _soldiers_part(person, now)
    if person.is_staff:
        context |= _staffs_part(person, now)
    return render(request, "home/home.html", context)


def _news(person: Person) -> list[Message]:
    """Changes stay until acknowledged or past. The rest leave once read, old or overtaken."""
    unseen = person.notices.news().filter(kind__in=NEWS_AT_HOME)[:NEWS_SHOWN]
    messages = messages_of([*person.notices.unacknowledged(), *unseen])
    return [message for message in messages if not message.is_outdated]


def _soldiers_part(person: Person, now: datetime) -> dict[str, Any]:
    first_day = now.date().replace(day=1)
    duties = own_duties(person, first_day - timedelta(1))
    return {
        "duties": [duty for duty in duties if duty.date >= first_day],
        "under_way": next((duty for duty in duties if duty.start <= now < duty.end), None),
        "next": next((duty for duty in duties if duty.start > now), None),
        "swaps_to_answer": Swap.objects.to_answer(person).count(),
        "collecting": _collecting(person, now.date()),
    }


def _collecting(person: Person, today: date) -> list[tuple[Window, int]]:
    """The windows in which this person is asked for wishes, each with how many they marked."""
    months = Month.objects.filter(window__is_open=True, window__deadline__gte=timezone.now())
    crews = own_crews(months.filter(last_day__gte=today, rules__method=Method.WISHES), person)
    windows = dict.fromkeys(crew.month.window for crew in crews)
    return [(window, window.wishes.filter(person=person).count()) for window in windows]


def _staffs_part(person: Person, now: datetime) -> dict[str, Any]:
    desk, today, eve = Desk(person, now), now.date(), now.date() - timedelta(1)
    under_way = [month for month in desk.months if month.first_day <= today]
    return {
        "needs": most_urgent_first([*desk.needs(), *needs_from_elsewhere(person)]),
        "clock_is_in_doubt": clock_is_in_doubt(),
        "months": desk.months,
        "kept": desk.kept_ids,
        "day": days_of(under_way, today, today, desk.gaps)[0],
        "outgoing": eve if is_unrelieved(eve, now) else None,
    }


@allow(Role.ADMIN)
def checklist(request: Request) -> HttpResponse:
    """It is the admin's Home until the first month, so it carries the computer's warnings too."""
    listed = steps()
    context = {
        "steps": listed,
        "next": next((step for step in listed if not step.is_done), None),
        "needs": most_urgent_first(needs_from_elsewhere(request.user)),
        "clock_is_in_doubt": clock_is_in_doubt(),
    }
    return render(request, "setup/checklist.html", context)
