from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from common.web import form_page, posted, reporting, whole_number
from people.models import Role
from people.roles import Request, allow
from people.unit.turns import one_at_a_time
from scheduling.models import Roster
from scheduling.setup.asking import asks_first
from scheduling.setup.checklist import is_moving_in
from scheduling.setup.closing import ClosingForm
from scheduling.setup.ordering import put_in_order, with_one_moved
from scheduling.setup.rosters import services
from scheduling.setup.rosters.forms import (
    MembersForm,
    NewRosterForm,
    RosterForm,
    SplitForm,
)
from scheduling.setup.rosters.founding import found_roster
from scheduling.setup.rosters.keepers import keepers_by_roster
from scheduling.setup.rosters.splitting import split_off
from scheduling.setup.rosters.starting_points import STARTING_POINTS
from scheduling.setup.strength import scarcest_first, strengths


@allow(Role.ADMIN)
def roster_list(request: Request) -> HttpResponse:
    listed = strengths()
    rosters, suggested = [each.roster for each in listed], scarcest_first(listed)
    keepers = keepers_by_roster(rosters)
    context = {
        "rosters": [(each, keepers[each.roster.pk]) for each in listed],
        "suggested": suggested if suggested != rosters else None,
        "starting_points": STARTING_POINTS,
        "is_moving_in": is_moving_in(),
    }
    return render(request, "setup/rosters.html", context)


@allow(Role.ADMIN)
@asks_first
def add_roster(request: Request, start: str) -> HttpResponse:
    if start not in STARTING_POINTS:
        raise Http404
    return form_page(
        request,
        NewRosterForm(posted(request), start=STARTING_POINTS[start]),
        save=lambda form: found_roster(form=form, actor=request.user),
        then=reverse("rosters"),
        done=_("Saved."),
        template="setup/new_roster.html",
        title=STARTING_POINTS[start].title,
        intro=_("Everything here can be changed later."),
    )


@allow(Role.ADMIN)
@asks_first
def edit_roster(request: Request, roster_id: int) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id)
    is_unused = roster.name and not roster.months.exclude(current=None).exists()
    return form_page(
        request,
        RosterForm(posted(request), instance=roster),
        save=lambda form: services.save_roster(form=form, actor=request.user),
        then=reverse("rosters"),
        done=_("Saved."),
        template="setup/roster.html",
        title=str(roster),
        intro=_("A member matches one tick in each group that has any."),
        delete_url=is_unused and reverse("remove_roster", args=[roster.pk]),
        roster=roster,
        named=roster.memberships.select_related("person__rank").order_by(
            "part", "person__war_name"
        ),
    )


@require_POST
@allow(Role.ADMIN)
def preview_members(request: Request) -> HttpResponse:
    """Who would be in the roster, while its form is being filled in. It saves nothing."""
    roster = Roster.objects.filter(pk=whole_number(request.GET.get("roster"))).first()
    form = MembersForm(request.POST, instance=roster)
    return render(request, "setup/_members.html", {"form": form})


@allow(Role.ADMIN)
@asks_first
def split_roster(request: Request, roster_id: int) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id)

    def split(form: SplitForm) -> None:
        chosen = {"first_name": None} | form.cleaned_data
        split_off(source=roster, actor=request.user, **chosen)

    return form_page(
        request,
        SplitForm(posted(request), roster=roster),
        save=split,
        then=reverse("rosters"),
        done=_("Saved."),
        title=_("Move posts to a new roster"),
        intro=_(
            "It starts with the same rules, members and keepers. Published months stay as they are."
        ),
    )


@allow(Role.ADMIN)
@asks_first
def close_roster(request: Request, roster_id: int) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id)
    return form_page(
        request,
        ClosingForm(posted(request), record=roster),
        save=lambda form: services.close_roster(
            roster=roster, day=form.cleaned_data["retired_from"], actor=request.user
        ),
        then=reverse("rosters"),
        done=_("Saved."),
        title=_("Close %(name)s") % {"name": roster},
    )


@require_POST
@allow(Role.ADMIN)
@asks_first
def remove_roster(request: Request, roster_id: int) -> HttpResponse:
    with reporting(request, _("Removed.")):
        if roster := Roster.objects.filter(pk=roster_id).first():
            services.remove_roster(roster=roster, actor=request.user)
    return redirect("rosters")


@require_POST
@allow(Role.ADMIN)
@one_at_a_time
def order_rosters(request: Request) -> HttpResponse:
    if "suggested" in request.POST:
        order = scarcest_first(strengths())
    else:
        moved_id, before_id = (whole_number(request.POST.get(name)) for name in ("move", "before"))
        order = with_one_moved(list(Roster.objects.all()), moved_id=moved_id, before_id=before_id)
    put_in_order(records=order, actor=request.user)
    return redirect("rosters")
