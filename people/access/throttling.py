"""What django-axes needs in order to pause one account at one address."""

from typing import Any

from axes.backends import AxesStandaloneBackend
from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.crypto import salted_hmac
from django.utils.translation import gettext_noop

from people.audit.services import audit
from people.models import Area, Person
from people.models.person import login_key


class ThrottledBackend(AxesStandaloneBackend, ModelBackend):
    """One backend for both steps, so that `auth.login` need not be told which."""

    def authenticate(self, request: Any, *args: Any, **credentials: Any) -> Any:
        AxesStandaloneBackend.authenticate(self, request, *args, **credentials)
        return ModelBackend.authenticate(self, request, *args, **credentials)


def account_key(request: HttpRequest, credentials: dict[str, Any] | None) -> str:
    """The same for a person's number and user name, however they are typed."""
    typed = (credentials or {}).get("username") or ""
    if person := _person(typed):
        return person.service_number
    # An unknown name is often a password typed in the wrong box.
    return salted_hmac("unknown-login", login_key(typed), algorithm="sha256").hexdigest()


def paused(
    request: HttpRequest, response: HttpResponse, credentials: dict[str, Any] | None
) -> HttpResponse:
    has_just_begun = getattr(request, "axes_failures_since_start", None)
    if has_just_begun and (person := _person(account_key(request, credentials))):
        action, address = gettext_noop("Too many wrong passwords"), request.META["REMOTE_ADDR"]
        audit(actor=None, area=Area.ACCESS, action=action, subject=person, detail=address)
    minutes = int(settings.AXES_COOLOFF_TIME.total_seconds() // 60)
    return render(request, "access/paused.html", {"minutes": minutes}, status=429)


def _person(login: str) -> Person | None:
    return Person.objects.answering_to(login).first()
