from datetime import date

from django.http import HttpResponse
from django.shortcuts import redirect, render

from people.models import Person
from people.roles import Request
from people.unit import clock
from scheduling.models import Notice, Post, Swap
from scheduling.notices.wording import messages_of
from scheduling.roster.stored import duties_between, live_months
from scheduling.setup.checklist import is_moving_in

NEWS_SHOWN = 5


def home(request: Request) -> HttpResponse:
    person, today = request.user, clock.today()
    if person.is_admin and is_moving_in():
        return redirect("checklist")
    months = list(live_months())
    own = person.notices.select_related("month__window", "month__roster")
    unseen = own.filter(seen_at=None, kind__in=[Notice.Kind.SWAP, Notice.Kind.PUBLISHED])
    context = {
        "today": today,
        "months": months,
        "news": messages_of([*own.unacknowledged(), *unseen[:NEWS_SHOWN]]),
    }
    if person.is_soldier:
        context |= _soldiers_part(person, today)
        context["collecting"] = [
            (month, month.window.wishes.filter(person=person).count())
            for month in months
            if month.window.accepts_wishes
        ]
    if person.is_sergeant:
        context["swaps_to_approve"] = Swap.objects.filter(state=Swap.State.ACCEPTED).count()
    return render(request, "home/home.html", context)


def _soldiers_part(person: Person, today: date) -> dict[str, object]:
    posts = Post.objects.in_bulk()
    duties = duties_between(today.replace(day=1), date.max, person=person)
    listed = [(duty, posts[duty.post_id]) for duty in duties]
    to_come = [(duty, post) for duty, post in listed if duty.date >= today]
    return {"duties": listed, "next": to_come[0] if to_come else None}


def help_page(request: Request) -> HttpResponse:
    return render(request, "home/help/index.html")
