"""Hand edits of one place in the roster: replace, move, pin."""

from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.dates import weeks_of
from common.web import page_of, reporting, whole_number
from people.personnel.queries import matching
from people.roles import Request
from scheduling.edits import options
from scheduling.edits import services as edits
from scheduling.edits.confirming import confirm_change, unless_sole_keeper
from scheduling.edits.options import Slot
from scheduling.edits.slot_pages import one_of_the_crew, slot_page, version_to_undo, way_back
from scheduling.models import Version
from scheduling.roster.crew import people_of
from scheduling.roster.duties import Change
from scheduling.roster.stored import duties_of

OPTIONS_A_PAGE = 20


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
        "back": way_back(slot),
        "has_begun": slot.has_begun,
        "undo": version_to_undo(slot),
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
        change = slot.given_to(one_of_the_crew(slot, taker_id).pk, slot.origin_by_hand)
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
        then=way_back(slot),
    )


@require_POST
@slot_page
def pin(request: Request, slot: Slot) -> HttpResponse:
    pinned, base_id = "unpin" not in request.POST, whole_number(request.POST.get("base"))
    with reporting(request, _("Pinned. Solving again will keep it.") if pinned else _("Unpinned.")):
        edits.set_pinned(slot=slot, base_id=base_id, pinned=pinned, actor=request.user)
    return redirect(way_back(slot))


def _day_of_month(slot: Slot, text: str | None) -> date | None:
    return next((day for day in slot.month.days if day.isoformat() == text), None)
