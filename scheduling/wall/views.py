from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from common.address import for_others
from people.models import Role
from people.roles import Request, allow
from people.unit import clock
from scheduling.models import Roster
from scheduling.models.feed import Wall
from scheduling.roster.picker import pick_roster
from scheduling.viewing.days import months_between
from scheduling.wall.board import A_DAY, columns_of, type_size
from scheduling.wall.services import renew_wall, revoke_wall


@allow(Role.ADMIN)
def settings_page(request: Request) -> HttpResponse:
    picker = pick_roster(request, Roster.objects.serving(clock.today()))
    address = ""
    if wall := Wall.objects.first():
        path = reverse("wall_screen", args=[wall.secret]) + picker.query
        address = request.build_absolute_uri(for_others(request) + path)
    context = {"picker": picker, "address": address, "is_local": not for_others(request)}
    return render(request, "wall/settings.html", context)


@require_POST
@allow(Role.ADMIN)
def renew(request: Request) -> HttpResponse:
    if Wall.objects.exists():
        done = _("The address is ready. No earlier one works any more.")
    else:
        done = _("The address is ready.")
    renew_wall(actor=request.user)
    messages.success(request, done)
    return redirect("wall")


@require_POST
@allow(Role.ADMIN)
def revoke(request: Request) -> HttpResponse:
    revoke_wall(actor=request.user)
    messages.success(request, _("The wall screen is off. Its address no longer works."))
    return redirect("wall")


@login_not_required
@require_safe
def screen(request: Request, secret: str) -> HttpResponse:
    """In the unit's language, whatever the television's browser asks for."""
    get_object_or_404(Wall, secret=secret)
    now = clock.wall_time()
    roster = pick_roster(request, Roster.objects.all()).chosen
    months = months_between(now.date() - A_DAY, now.date() + A_DAY)
    with translation.override(request.unit.language):
        columns = columns_of([month for month in months if roster in (None, month.roster)], now)
        context = {"columns": columns, "type_size": type_size(columns), "now": now}
        response = render(request, "wall/screen.html", context)
    response["Content-Language"] = request.unit.language
    response["X-Robots-Tag"] = "noindex"
    return response
