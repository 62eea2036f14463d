"""The sergeant's pages about one place in the roster: replace, move, pin, cover."""

from collections.abc import Callable
from datetime import date

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.dates import weeks_of
from common.web import page_of, reporting, whole_number
from people.models import Person, Role
from people.personnel.queries import matching
from people.roles import Request, View, allow
from people.unit import clock
from scheduling.edits import call_ups, options
from scheduling.edits import services as edits
from scheduling.edits.confirming import confirm_change, unless_sole_keeper
from scheduling.edits.options import Slot
from scheduling.edits.undoing import KEEPERS_OWN, version_that_gave
from scheduling.models import Origin, Version
from scheduling.publishing.swap_checks import swap_warnings
from scheduling.roster.addresses import month_of_post, month_url, require_keeper
from scheduling.roster.crew import Crew, people_of
from scheduling.roster.duties import Change
from scheduling.roster.locking import stale
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of

OPTIONS_A_PAGE = 20
SUBSTITUTES_SHOWN = 8


def slot_page(view: Callable[[Request, Slot], HttpResponse]) -> View:
    """Find the place that the address names. Person 0 stands for an empty place."""

    @allow(Role.SERGEANT)
    def page(request: Request, day: date, post_id: int, person_id: int) -> HttpResponse:
        month = month_of_post(post_id, day)
        require_keeper(request, month)
        version, post = month.current or month.draft, staffing_of(month).post.get(post_id)
        if post is None:
            raise Http404
        held = duties_of(version, date=day, post=post, person=person_id)
        if version is None or (person_id and not held):
            messages.error(request, stale().message)
            return redirect(month_url("grid", month))
        return view(request, Slot(month, version, day, post, held[0] if held else None))

    return page


def _back(slot: Slot) -> str:
    return (
        reverse("day", args=[slot.date]) if slot.month.current_id else month_url("grid", slot.month)
    )


def _to_undo(slot: Slot) -> Version | None:
    """The keeper's own change that gave the place to its holder."""
    if slot.duty is None or slot.duty.origin == Origin.SOLVER:
        return None
    version = version_that_gave(slot.month, slot.duty)
    return version if version and version.kind in KEEPERS_OWN else None


@slot_page
def replace(request: Request, slot: Slot) -> HttpResponse:
    others = [person for person in people_of(slot.month) if person.pk != slot.holder_id]
    candidates = matching(others, request.GET.get("q", ""))
    page = page_of(request, candidates, OPTIONS_A_PAGE)
    best = options.replacements(slot, slot.origin_by_hand, candidates, page.end_index())
    context = {
        "slot": slot,
        "page": page,
        "options": best[(page.number - 1) * OPTIONS_A_PAGE :],
        "back": _back(slot),
        "has_begun": slot.has_begun,
        "undo": _to_undo(slot),
    }
    return render(request, "edits/replace.html", context)


@slot_page
def move(request: Request, slot: Slot) -> HttpResponse:
    if slot.duty is None:
        raise Http404
    day = _day_of_month(slot, request.GET.get("day"))
    page = page_of(request, options.moves(slot, day), OPTIONS_A_PAGE) if day else None
    return render(
        request,
        "edits/move.html",
        {"slot": slot, "day": day, "page": page, "weeks": weeks_of(slot.month.first_day)},
    )


@slot_page
def confirm(request: Request, slot: Slot) -> HttpResponse:
    """`to` names who takes the place; with `day` and `post`, the holder moves there."""
    day, taker_id = _day_of_month(slot, request.GET.get("day")), whole_number(request.GET.get("to"))
    post_id = whole_number(request.GET.get("post"))
    if day and slot.duty and post_id in slot.staffing.post:
        there = duties_of(slot.version, date=day, post=post_id, person=taker_id)
        change = slot.moved_to(day, post_id, there[0] if there else None)
    elif taker_id:
        change = slot.given_to(_one_of_the_crew(slot, taker_id).pk, slot.origin_by_hand)
    elif slot.duty and slot.month.current_id and slot.has_begun:
        change = Change(removed=(slot.duty,))
    else:
        raise Http404
    own = [duty for duty in change.removed if duty.person_id == request.user.pk]
    is_own_to_come = any(not slot.staffing.has_begun(duty.post_id, duty.date) for duty in own)
    needs_consent = slot.month.current_id and is_own_to_come
    return confirm_change(
        request,
        {slot.month: change},
        kind=Version.Kind.EDIT,
        title=_("Hand edit"),
        obstacles=unless_sole_keeper(slot.month, request.user) if needs_consent else [],
        then=_back(slot),
    )


@require_POST
@slot_page
def pin(request: Request, slot: Slot) -> HttpResponse:
    pinned, base_id = "unpin" not in request.POST, whole_number(request.POST.get("base"))
    with reporting(request, _("Pinned. Solving again will keep it.") if pinned else _("Unpinned.")):
        edits.set_pinned(slot=slot, base_id=base_id, pinned=pinned, actor=request.user)
    return redirect(_back(slot))


@slot_page
def cover(request: Request, slot: Slot) -> HttpResponse:
    """Somebody did not show, or a place is empty."""
    if slot.month.current_id is None:
        raise Http404
    if request.method == "POST":
        return _call_up(request, slot)
    if slot.duty is None and slot.has_ended:
        return redirect("replace", slot.date, slot.post.pk, 0)
    on_call = call_ups.on_call_options(slot)
    context = {"slot": slot, "on_call": on_call, "undo": _to_undo(slot)}
    if slot.duty:
        context["warnings"] = swap_warnings(slot.month, Change(removed=(slot.duty,)))
    if not on_call:
        context["substitutes"] = call_ups.legal_substitutes(slot, SUBSTITUTES_SHOWN)
        context["outgoing"] = call_ups.outgoing_guard(slot)[:SUBSTITUTES_SHOWN]
    return render(request, "edits/cover.html", context)


def _call_up(request: Request, slot: Slot) -> HttpResponse:
    keep_on = "keep" in request.POST
    chosen = whole_number(request.POST.get("keep" if keep_on else "call"))
    substitute = _one_of_the_crew(slot, chosen)
    with reporting(request, _("%(person)s covers this duty.") % {"person": substitute}):
        edits.call_up(
            slot=slot,
            base_id=whole_number(request.POST.get("base")),
            substitute=substitute,
            keep_on=keep_on,
            actor=request.user,
        )
    return redirect("today" if 0 <= (slot.date - clock.today()).days <= 1 else _back(slot))


def _one_of_the_crew(slot: Slot, person_id: int) -> Person:
    person = Crew(slot.month).person.get(person_id)
    if person is None:
        raise Http404
    return person


def _day_of_month(slot: Slot, text: str | None) -> date | None:
    return next((day for day in slot.month.days if day.isoformat() == text), None)
