"""Covering one place, or every uncovered duty of a month, with those on call."""

from itertools import islice

from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _

from common.web import reporting, whole_number
from people.models import Role
from people.roles import Request, allow
from people.unit import clock
from scheduling.edits import call_ups
from scheduling.edits import services as edits
from scheduling.edits.confirming import confirm_change
from scheduling.edits.options import Slot
from scheduling.edits.slot_pages import one_of_the_crew, slot_page, version_to_undo, way_back
from scheduling.models import MonthKey, Version
from scheduling.publishing.swap_checks import swap_warnings
from scheduling.roster.addresses import kept_month, month_url
from scheduling.roster.duties import Change

SUBSTITUTES_SHOWN = 8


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
    context = {"slot": slot, "on_call": on_call, "undo": version_to_undo(slot)}
    if slot.duty:
        context["warnings"] = swap_warnings(slot.month, Change(removed=(slot.duty,)))
    if not on_call:
        has_on_call = any(post.is_on_call for post in slot.staffing.posts)
        context["lacks_on_call"] = has_on_call and not slot.post.is_on_call
        context["substitutes"] = call_ups.legal_substitutes(slot, SUBSTITUTES_SHOWN)
        context["outgoing"] = list(islice(call_ups.outgoing_guard(slot), SUBSTITUTES_SHOWN))
    return render(request, "edits/cover.html", context)


def _call_up(request: Request, slot: Slot) -> HttpResponse:
    keep_on = "keep" in request.POST
    chosen = whole_number(request.POST.get("keep" if keep_on else "call"))
    substitute = one_of_the_crew(slot, chosen)
    with reporting(request, _("%(person)s covers this duty.") % {"person": substitute}):
        edits.call_up(
            slot=slot,
            base_id=whole_number(request.POST.get("base")),
            substitute=substitute,
            keep_on=keep_on,
            actor=request.user,
        )
    is_shown_on_today = (slot.date - clock.today()).days in (0, 1)
    return redirect("today" if is_shown_on_today else way_back(slot))


@allow(Role.SERGEANT)
def cover_with_on_call(request: Request, key: MonthKey) -> HttpResponse:
    month = kept_month(request, key)
    if month.current is None:
        raise Http404
    return confirm_change(
        request,
        {month: call_ups.cover_from_on_call(month)},
        kind=Version.Kind.CALL_UP,
        title=_("Cover with those on call"),
        intro=_("On each uncovered day, the most junior soldier on call steps in."),
        then=month_url("month", month),
    )
