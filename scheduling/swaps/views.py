from datetime import date

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import page_of, reporting, whole_number
from people.models import Person, Role
from people.personnel.queries import matching
from people.roles import Request, allow
from people.unit import clock
from scheduling.models import Assignment, Month, Notice, Post, Swap
from scheduling.models.version import AssignmentQuerySet
from scheduling.notices.services import mark_seen
from scheduling.notices.wording import swap_lines
from scheduling.roster.addresses import month_of_post, require_keeper
from scheduling.roster.duties import Duty
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.legality import referee_of
from scheduling.roster.locking import stale
from scheduling.roster.stored import as_duties, duties_of
from scheduling.swaps import services as swaps
from scheduling.swaps.partners import likely_partners, partners

CANDIDATES_A_PAGE = 120


@allow(Role.SOLDIER, Role.SERGEANT)
def swap_list(request: Request) -> HttpResponse:
    person, posts = request.user, Post.objects.in_bulk()
    mark_seen(person=person, kind=Notice.Kind.SWAP)
    visible = Swap.objects.with_names()
    visible = visible.involving(person) | visible.filter(month__roster__in=rosters_kept_by(person))
    page = page_of(request, visible.exclude(pk__in=visible.pending()), 10)
    duties = as_duties(_to_come(person.pk).order_by("date"))
    context = {
        "pending": [(swap, swap_lines(swap)) for swap in visible.pending()],
        "settled": [(swap, swap_lines(swap)) for swap in page],
        "page": page,
        "duties": [(duty, posts[duty.post_id]) for duty in duties],
    }
    return render(request, "swaps/list.html", context)


@allow(Role.SOLDIER, Role.SERGEANT)
def new_swap(request: Request, day: date, person_id: int) -> HttpResponse:
    """A soldier asks about a duty of their own; the sergeant enters a swap for anyone else."""
    if person_id != request.user.pk and not request.user.is_sergeant:
        raise PermissionDenied
    held = as_duties(_to_come(person_id).filter(date=day))
    if not held:
        messages.error(request, _("That duty can no longer be swapped."))
        return redirect("swaps")
    month = month_of_post(held[0].post_id, day)
    if person_id != request.user.pk:
        require_keeper(request, month)
    if request.method == "POST":
        return _propose(request, month, held[0])
    # Large units are searched a part at a time, which keeps the page quick.
    people = matching(likely_partners(month, held[0]), request.GET.get("q", ""))
    page = page_of(request, people, CANDIDATES_A_PAGE)
    referee = referee_of(month, month.current, [person_id, *(person.pk for person in page)])
    crew = referee.crew
    context = {
        "duty": held[0],
        "giver": crew.person[person_id],
        "post": crew.staffing.post[held[0].post_id],
        "page": page,
        "partners": [
            (partner, [(own, crew.staffing.post[own.post_id]) for own in partner.in_return])
            for partner in partners(referee, held[0], page)
        ],
    }
    return render(request, "swaps/new.html", context)


def _to_come(person_id: int) -> AssignmentQuerySet:
    return Assignment.objects.published().to_come(clock.wall_time()).filter(person=person_id)


def _propose(request: Request, month: Month, duty: Duty) -> HttpResponse:
    taker_id, _slash, return_day = request.POST.get("with", "").partition("/")
    taker = get_object_or_404(Person, pk=whole_number(taker_id))
    theirs = {own.date.isoformat(): own for own in duties_of(month.current, person=taker)}
    returned, own_duty = theirs.get(return_day), duty.person_id == request.user.pk
    done = _("Asked. Your colleague has a notice.") if own_duty else _("The swap is in the roster.")
    with reporting(request, done):
        if return_day and not returned:
            raise stale()
        if own_duty:
            swaps.ask(month=month, duty=duty, taker=taker, returned=returned)
        else:
            swaps.enter(month=month, duty=duty, taker=taker, returned=returned, actor=request.user)
    return redirect("swaps")


@require_POST
@allow(Role.SOLDIER)
def answer(request: Request, swap_id: int) -> HttpResponse:
    get_object_or_404(Swap, pk=swap_id, taker=request.user)
    accepted = "accept" in request.POST
    with reporting(
        request, _("Accepted. Now it is up to the sergeant.") if accepted else _("Declined.")
    ):
        swaps.answer(swap_id=swap_id, accepted=accepted)
    return redirect("swaps")


@require_POST
@allow(Role.SOLDIER)
def withdraw(request: Request, swap_id: int) -> HttpResponse:
    get_object_or_404(Swap, pk=swap_id, giver=request.user)
    with reporting(request, _("Withdrawn.")):
        swaps.withdraw(swap_id=swap_id)
    return redirect("swaps")


@require_POST
@allow(Role.SERGEANT)
def decide(request: Request, swap_id: int) -> HttpResponse:
    require_keeper(request, get_object_or_404(Swap, pk=swap_id).month)
    approved = "approve" in request.POST
    with reporting(request, _("The swap is in the roster.") if approved else _("Refused.")):
        if approved:
            swaps.approve(swap_id=swap_id, actor=request.user)
        else:
            swaps.refuse(swap_id=swap_id)
    return redirect("swaps")
