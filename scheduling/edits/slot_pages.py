"""What the pages about one place in the roster share."""

from collections.abc import Callable
from datetime import date

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from people.models import Person, Role
from people.roles import Request, View, allow
from scheduling.edits.options import Slot
from scheduling.edits.undoing import KEEPERS_OWN, version_that_gave
from scheduling.models import Origin, Version
from scheduling.roster.addresses import month_of_post, month_url, require_keeper
from scheduling.roster.crew import Crew
from scheduling.roster.locking import stale
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of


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


def way_back(slot: Slot) -> str:
    if slot.month.current_id:
        return reverse("day", args=[slot.date])
    return month_url("grid", slot.month)


def version_to_undo(slot: Slot) -> Version | None:
    """The keeper's own change that gave the place to its holder."""
    if slot.duty is None or slot.duty.origin == Origin.SOLVER:
        return None
    version = version_that_gave(slot.month, slot.duty)
    return version if version and version.kind in KEEPERS_OWN else None


def one_of_the_crew(slot: Slot, person_id: int) -> Person:
    person = Crew(slot.month).person.get(person_id)
    if person is None:
        raise Http404
    return person
