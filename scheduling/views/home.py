from datetime import date

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from common.web import page_of
from people.models import Person
from people.roles import Request
from people.unit import clock
from scheduling.models import Notice, Post, Swap
from scheduling.roster.stored import duties_between, live_months
from scheduling.selectors.checklist import is_moving_in
from scheduling.selectors.notices import messages_of
from scheduling.services import notices

NEWS_SHOWN = 5


def home(request: Request) -> HttpResponse:
    person, today = request.user, clock.today()
    if person.is_admin and is_moving_in():
        return redirect("checklist")
    months = list(live_months())
    own = person.notices.select_related("month__window")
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
    return render(request, "home.html", context)


def _soldiers_part(person: Person, today: date) -> dict[str, object]:
    posts = Post.objects.in_bulk()
    duties = duties_between(today.replace(day=1), date.max, person=person)
    listed = [(duty, posts[duty.post_id]) for duty in duties]
    to_come = [(duty, post) for duty, post in listed if duty.date >= today]
    return {"duties": listed, "next": to_come[0] if to_come else None}


def notice_list(request: Request) -> HttpResponse:
    page = page_of(request, request.user.notices.select_related("month__window"), 20)
    messages = messages_of(page)
    notices.mark_seen(person=request.user)
    return render(request, "notices.html", {"page": page, "news": messages})


@require_POST
def acknowledge(request: Request, notice_id: int) -> HttpResponse:
    notices.acknowledge(notice=get_object_or_404(request.user.notices, pk=notice_id))
    return redirect("notices" if request.POST.get("from") == "notices" else "home")


def help_page(request: Request) -> HttpResponse:
    return render(request, "help/index.html")
