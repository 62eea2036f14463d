from datetime import date
from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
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
from scheduling.roster.addresses import month_of_post, require_keeper
from scheduling.roster.consent import swaps_to_approve
from scheduling.roster.duties import Duty
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.locking import stale
from scheduling.roster.stored import as_duties
from scheduling.swaps import services as swaps
from scheduling.swaps.partners import Partner, PartnerSearch, likely_partners

CANDIDATES_A_PAGE = 120


@allow(Role.SOLDIER, Role.SERGEANT)
def swap_list(request: Request) -> HttpResponse:
    person, posts = request.user, Post.objects.in_bulk()
    mark_seen(person=person, kind=Notice.Kind.SWAP)
    kept = set(rosters_kept_by(person).values_list("pk", flat=True))
    listed = Swap.objects.with_names().select_related("month__roster")
    visible = listed.involving(person) | listed.filter(month__roster__in=kept)
    settled = visible.exclude(pk__in=visible.pending())
    duties = as_duties(_to_come(person.pk).order_by("date"))
    context = {
        "offers": listed.open_to(person),
        "pending": visible.pending(),
        "to_answer": set(Swap.objects.to_answer(person)),
        "to_approve": set(swaps_to_approve(person)),
        "kept": kept,
        "page": page_of(request, settled.with_version_number(), 10),
        "today": clock.today(),
        "duties": [(duty, posts[duty.post_id]) for duty in duties],
    }
    return render(request, "swaps/list.html", context)


@allow(Role.SOLDIER, Role.SERGEANT)
def new_swap(request: Request, day: date, person_id: int) -> HttpResponse:
    """A soldier asks about a duty of their own; the sergeant enters a swap for anyone else."""
    is_own = person_id == request.user.pk
    if not is_own and not request.user.is_sergeant:
        raise PermissionDenied
    held = as_duties(_to_come(person_id).filter(date=day))
    if not held:
        messages.error(request, _("That duty can no longer be swapped."))
        return redirect("swaps")
    duty = held[0]
    month = month_of_post(duty.post_id, day)
    if not is_own:
        require_keeper(request, month)
    if request.method == "POST":
        act = _offer if is_own and "offer" in request.POST else _propose
        act(request, month, duty)
        return redirect("swaps")
    # Large units are searched a part at a time, which keeps the page quick.
    people = matching(likely_partners(month, duty), request.GET.get("q", ""))
    page = page_of(request, people, CANDIDATES_A_PAGE)
    posts = Post.objects.in_bulk()
    context = {
        "duty": duty,
        "giver": Person.objects.select_related("rank").get(pk=person_id),
        "post": posts[duty.post_id],
        "page": page,
        "partners": _with_posts(PartnerSearch(month, duty, list(page)).partners(), posts),
    }
    return render(request, "swaps/new.html", context)


@allow(Role.SOLDIER)
def offered(request: Request, swap_id: int) -> HttpResponse:
    """One of those to whom a duty was offered takes it, for one of theirs or for nothing."""
    swap = get_object_or_404(Swap.objects.with_names(), pk=swap_id, offered_to=request.user)
    if request.method == "POST":
        with reporting(request, _("Accepted. Now it is up to the sergeant.")):
            returned = _returned(swap.month, request.user, request.POST.get("return", ""))
            swaps.take_offer(swap_id=swap_id, taker=request.user, returned=returned)
        return redirect("swaps")
    held = as_duties(_to_come(swap.giver_id).filter(date=swap.date, post=swap.post_id))
    if swap.state != Swap.State.OFFERED or not held:
        messages.error(request, _("This offer is no longer open."))
        return redirect("swaps")
    partners = PartnerSearch(swap.month, held[0], [request.user]).partners()
    context = {"swap": swap, "partners": _with_posts(partners, Post.objects.in_bulk())}
    return render(request, "swaps/offered.html", context)


def _with_posts(partners: list[Partner], posts: dict[int, Post]) -> list[tuple[Partner, Any]]:
    return [(p, [(own, posts[own.post_id]) for own in p.in_return]) for p in partners]


def _to_come(person_id: int) -> AssignmentQuerySet:
    return Assignment.objects.published().to_come(clock.wall_time()).filter(person=person_id)


def _returned(month: Month, taker: Person, day: str) -> Duty | None:
    """The taker's duty of that day in the month's roster. No day means a give-away."""
    if not day:
        return None
    for duty in as_duties(_to_come(taker.pk).filter(post__roster=month.roster_id)):
        if duty.date.isoformat() == day:
            return duty
    raise stale()


def _propose(request: Request, month: Month, duty: Duty) -> None:
    taker_id, _slash, return_day = request.POST.get("with", "").partition("/")
    taker = get_object_or_404(Person, pk=whole_number(taker_id))
    is_party = request.user.pk in (duty.person_id, taker.pk)
    done = _("Asked. Your colleague has a notice.") if is_party else _("The swap is in the roster.")
    with reporting(request, done):
        returned = _returned(month, taker, return_day)
        swaps.enter(month=month, duty=duty, taker=taker, returned=returned, actor=request.user)


def _offer(request: Request, month: Month, duty: Duty) -> None:
    able = PartnerSearch(month, duty, likely_partners(month, duty)).people()
    with reporting(request, _("Offered. Everyone who could take it has a notice.")):
        swaps.offer(month=month, duty=duty, to=able)


@require_POST
@allow(Role.SOLDIER)
def answer(request: Request, swap_id: int) -> HttpResponse:
    if get_object_or_404(Swap, pk=swap_id).parties[1:] != [request.user]:
        raise Http404
    accepted = "accept" in request.POST
    with reporting(
        request, _("Accepted. Now it is up to the sergeant.") if accepted else _("Declined.")
    ):
        swaps.answer(swap_id=swap_id, accepted=accepted)
    return redirect("swaps")


@require_POST
@allow(Role.SOLDIER)
def withdraw(request: Request, swap_id: int) -> HttpResponse:
    if get_object_or_404(Swap, pk=swap_id).parties[0] != request.user:
        raise Http404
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
