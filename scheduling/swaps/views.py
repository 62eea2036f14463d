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
from scheduling.publishing.feasts import feast_warnings
from scheduling.roster.addresses import month_of_post, require_keeper
from scheduling.roster.colours import Palette
from scheduling.roster.consent import swaps_to_approve
from scheduling.roster.duties import Change, Duty
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.locking import stale
from scheduling.roster.stored import as_duties
from scheduling.swaps import services as swaps
from scheduling.swaps.forms import WaiverForm
from scheduling.swaps.partners import Partner, PartnerSearch, likely_partners

CANDIDATES_A_PAGE = 50


@allow(Role.SOLDIER, Role.SERGEANT)
def swap_list(request: Request) -> HttpResponse:
    person, posts = request.user, Post.objects.in_bulk()
    mark_seen(person=person, kind=Notice.Kind.SWAP)
    kept = set(rosters_kept_by(person).values_list("pk", flat=True))
    listed = Swap.objects.with_names().select_related("month__roster", "month__rules")
    visible = listed.involving(person) | listed.filter(month__roster__in=kept)
    settled = visible.exclude(pk__in=visible.pending())
    duties, palette = as_duties(_to_come(person.pk).order_by("date")), Palette()
    context = {
        "offers": listed.open_to(person),
        "pending": [(swap, _warnings(swap, palette)) for swap in visible.pending()],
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
        return act(request, month, duty)
    # Large units are searched a part at a time, which keeps the page quick.
    people = matching(likely_partners(month, duty), request.GET.get("q", ""))
    page = page_of(request, people, CANDIDATES_A_PAGE)
    with_waivers = not is_own and "waivers" in request.GET
    search = PartnerSearch(month, duty, list(page), with_waivers=with_waivers)
    posts = Post.objects.in_bulk()
    context = {
        "with_waivers": with_waivers,
        "duty": duty,
        "giver": Person.objects.select_related("rank").get(pk=person_id),
        "post": posts[duty.post_id],
        "page": page,
        "partners": _with_posts(search.partners(), posts),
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


def _warnings(swap: Swap, palette: Palette) -> list[str]:
    given = tuple(Duty(half.date, half.post_id, half.from_id) for half in swap.halves)
    taken = tuple(Duty(half.date, half.post_id, half.to_id) for half in swap.halves)
    return feast_warnings(swap.month, Change(given, taken), palette)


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


def _propose(request: Request, month: Month, duty: Duty) -> HttpResponse:
    """`with` is the taker's id and, after a slash, the day that they give in return."""
    chosen = request.POST.get("with", "")
    taker_id, _slash, return_day = chosen.partition("/")
    taker = get_object_or_404(Person, pk=whole_number(taker_id))
    form = WaiverForm(request.POST if "reason" in request.POST else None)
    is_party = request.user.pk in (duty.person_id, taker.pk)
    done = _("Asked. Your colleague has a notice.") if is_party else _("The swap is in the roster.")
    try:
        with reporting(request, done):
            swap = swaps.enter(
                month=month,
                duty=duty,
                taker=taker,
                returned=_returned(month, taker, return_day),
                actor=request.user,
                waiver=form.cleaned_data["reason"] if form.is_valid() else "",
            )
            if not is_party:  # A request shows them while it waits.
                for warning in _warnings(swap, Palette()):
                    messages.warning(request, warning)
    except swaps.WaiverNeededError as needed:
        context = {"swap": needed.swap, "breaches": needed.breaches, "form": form, "chosen": chosen}
        return render(request, "swaps/waiver.html", context)
    return redirect("swaps")


def _offer(request: Request, month: Month, duty: Duty) -> HttpResponse:
    able = PartnerSearch(month, duty, likely_partners(month, duty)).people()
    with reporting(request, _("Offered. Everyone who could take it has a notice.")):
        swaps.offer(month=month, duty=duty, to=able)
    return redirect("swaps")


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
