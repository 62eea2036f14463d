"""The queue, which everyone may read, and the page on which its first dates are typed."""

from datetime import date, timedelta
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import Max
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _

from common.web import form_page, page_of, posted, whole_number
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Month, Roster, Rules
from scheduling.queue.forms import ChosenDayForm, LastDutiesForm
from scheduling.queue.last_duties import save_last_duties
from scheduling.queue.rosters import queue_rosters
from scheduling.queue.standings import standings
from scheduling.queue.turns import call_of
from scheduling.roster.colours import TITLES
from scheduling.roster.crew import Crew
from scheduling.roster.keepers import oversees
from scheduling.roster.members import member_ids, members_of
from scheduling.roster.picker import pick_roster
from scheduling.roster.snapshot import Snapshot
from scheduling.roster.stored import month_of
from scheduling.tally.last_served import LastDays, last_served

PLACES_A_PAGE = 25


def queue(request: Request) -> HttpResponse:
    picker = pick_roster(request, queue_rosters(), whole_unit=False)
    roster = picker.chosen
    if roster is None:
        return render(request, "queue/queue.html")
    next_day = _next_day_to_fill(roster)
    form = ChosenDayForm({"day": request.GET.get("day") or next_day})
    day = form.cleaned_data["day"] if form.is_valid() else next_day
    month = month_of(roster.pk, day)
    further = (month.rules if month else roster.rules or Rules()).further_colours
    last_days = last_served(roster.pk, before=day, further=further)
    queues = standings(roster, last_days, day, further)
    page = page_of(request, range(max(map(len, queues.values()))), PLACES_A_PAGE)
    shown = slice(page.start_index() - 1, page.end_index())
    is_overseer = oversees(request.user, roster.pk)
    context = {
        "picker": picker,
        "roster": roster,
        "form": form,
        "day": day,
        "eve": day - timedelta(1),
        "morrow": day + timedelta(1),
        "page": page,
        "is_overseer": is_overseer,
        "queues": [
            {
                "title": TITLES[colour],
                "rows": queues[colour][shown],
                "own": next((each for each in queues[colour] if each.person == request.user), None),
            }
            for colour in queues
        ],
        **_the_days_call(request, month, day, last_days, reads_drafts=is_overseer),
    }
    return render(request, "queue/queue.html", context, status=400 if form.errors else 200)


def _next_day_to_fill(roster: Roster) -> date:
    """Tomorrow, unless the unit's old roster runs on beyond it."""
    typed: date = roster.last_duties.aggregate(latest=Max("date", default=date.min))["latest"]
    return max(clock.today(), typed) + timedelta(1)


def _the_days_call(
    request: Request, month: Month | None, day: date, last_days: LastDays, *, reads_drafts: bool
) -> dict[str, Any]:
    if month is None or not month.rules.is_queue:
        return {}
    version = month.current or (month.draft if reads_drafts else None)
    if version is None:
        return {}
    crew = Crew(month, only=_ever_in(month), heeds_drafts=month.current is None)
    posts = [post for post in crew.staffing.posts if crew.staffing.demand(post.pk, day)]
    context: dict[str, Any] = {"month": month, "version": version, "posts": posts}
    if posts:
        asked = whole_number(request.GET.get("post"))
        post = next((each for each in posts if each.pk == asked), posts[0])
        context["post"], context["hours"] = post, crew.staffing.hours(post.pk, day)
        context["call"] = call_of(crew, version, day, post, last_days)
    return context


def _ever_in(month: Month) -> set[int]:
    """The ids of all who may be in its queue, so that a small roster does not read a large unit."""
    snapshot = Snapshot([month])
    members = member_ids([snapshot.criteria[month.roster_id]])
    return members | snapshot.rostered[month.pk] | snapshot.history.changed_ids


@allow(*STAFF)
def last_duties(request: Request, roster_id: int) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id)
    if not oversees(request.user, roster.pk):
        raise PermissionDenied
    page = page_of(request, matching(members_of(roster), request.GET.get("q", "")))

    def save(form: LastDutiesForm) -> None:
        save_last_duties(roster=roster, days=form.days, actor=request.user)

    return form_page(
        request,
        LastDutiesForm(posted(request), roster=roster, people=page),
        save=save,
        then=request.get_full_path(),
        done=_("Saved."),
        template="queue/last_duties.html",
        roster=roster,
        page=page,
    )
