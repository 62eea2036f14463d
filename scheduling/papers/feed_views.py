"""A soldier's duties in their phone's calendar."""

from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils import translation
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from common.address import for_others
from people.models import Role
from people.roles import Request, allow
from scheduling.models import Feed
from scheduling.papers import feeds
from scheduling.papers.ical import personal_calendar
from scheduling.roster.downloads import download


@never_cache
@allow(Role.SOLDIER)
def feed(request: Request) -> HttpResponse:
    context = {}
    if own := Feed.objects.filter(person=request.user).first():
        path = reverse("feed_file", args=[own.secret])
        address = request.build_absolute_uri(for_others(request) + path)
        context = {"address": address, "subscription": f"webcal://{address.partition('://')[2]}"}
    return render(request, "papers/feed.html", context)


@require_POST
@allow(Role.SOLDIER)
def renew_feed(request: Request) -> HttpResponse:
    feeds.renew_feed(person=request.user)
    messages.success(request, _("Your address is ready. No earlier one works any more."))
    return redirect("feed")


@require_POST
@allow(Role.SOLDIER)
def revoke_feed(request: Request) -> HttpResponse:
    feeds.revoke_feed(person=request.user)
    messages.success(request, _("Your address no longer works."))
    return redirect("feed")


@login_not_required
@require_safe
def feed_file(request: Request, secret: str) -> HttpResponse:
    live = Feed.objects.filter(person__is_active=True, person__is_soldier=True)
    person = get_object_or_404(live, secret=secret).person
    with translation.override(person.language or request.unit.language):
        return download(personal_calendar(person, request.unit), _("Roster"), extension="ics")
