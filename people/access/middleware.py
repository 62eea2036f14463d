"""What holds for every request: the unit's time, the life of a login, and who gets past."""

import time
from collections.abc import Callable
from typing import Any

from django.contrib import auth, messages
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.views import redirect_to_login
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.utils import timezone, translation
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRefresh

from people.access.second_factor import has_app
from people.models import Unit
from people.roles import Request

LONGEST_LOGIN_SECONDS = 12 * 3600
# Keys in the session.
BEGAN_AT, SEEN_AT, GAVE_CODE = "began_at", "seen_at", "gave_code"

Handler = Callable[[Request], HttpResponse]


def unit_middleware(get_response: Handler) -> Handler:
    """Answer in the unit's time zone and the reader's language, and leave no copy behind."""

    def middleware(request: Request) -> HttpResponse:
        request.unit = Unit.load()
        if request.user.is_authenticated and request.user.language:
            translation.activate(request.user.language)
        with timezone.override(request.unit.zone):
            response = get_response(request)
        # On a shared computer, "back" must not show the last person's pages.
        response.setdefault("Cache-Control", "no-store")
        return response

    return middleware


def idle_middleware(get_response: Handler) -> Handler:
    """End a login that was left alone, or has lasted too long."""

    def middleware(request: Request) -> HttpResponse:
        session, now = request.session, time.time()
        if SEEN_AT in session:
            _end_or_renew(request, now)
        response = get_response(request)
        if session.modified and auth.SESSION_KEY in session and SEEN_AT not in session:
            session[BEGAN_AT] = session[SEEN_AT] = now  # Whichever view it was has logged in.
        return response

    return middleware


def _end_or_renew(request: Request, now: float) -> None:
    session = request.session
    idle = now - session[SEEN_AT]
    limit = request.unit.idle_minutes * 60 or LONGEST_LOGIN_SECONDS
    is_polling = request.htmx and request.method == "GET"
    if idle > limit or now - session[BEGAN_AT] > LONGEST_LOGIN_SECONDS:
        auth.logout(request)
        messages.error(request, _("You were logged out for safety. Log in again to go on."))
    elif idle > min(60, limit / 10) and not is_polling:  # Most requests need not write.
        session[SEEN_AT] = now


class GateMiddleware(LoginRequiredMiddleware):
    """Demands a login and then, of those who owe one, an authenticator code."""

    def process_view(self, request: Any, view: Any, *arguments: Any) -> HttpResponseBase | None:
        if not getattr(view, "login_required", True):
            return None
        detour = super().process_view(request, view, *arguments) or _ask_for_code(request)
        # A fragment of a page cannot show a form to log in.
        return HttpResponseClientRefresh() if detour and request.htmx else detour


def _ask_for_code(request: Request) -> HttpResponse | None:
    if not request.user.is_staff or request.session.get(GAVE_CODE):
        return None
    if has_app(request.user):
        step = "second_factor"
    elif request.unit.requires_second_factor:
        step = "add_second_factor"
    else:
        return None
    if request.resolver_match and request.resolver_match.url_name in (step, "logout"):
        return None
    return redirect_to_login(request.get_full_path() if request.method == "GET" else "/", step)
