"""Who is asking, and whether their role lets them in."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest, HttpResponse
from django_htmx.middleware import HtmxDetails

from people.models import Person, Role, Unit

STAFF = (Role.SERGEANT, Role.ADMIN)
View = Callable[..., HttpResponse]


class Request(HttpRequest):
    user: Person
    unit: Unit
    htmx: HtmxDetails


def allow(*roles: Role) -> Callable[[View], View]:
    """Let in only those who hold one of the roles. Middleware has demanded a login already."""

    def decorate(view: View) -> View:
        @wraps(view)
        def guarded(request: Request, *args: Any, **kwargs: Any) -> HttpResponse:
            if request.user.roles.isdisjoint(roles):
                raise PermissionDenied
            return view(request, *args, **kwargs)

        return guarded

    return decorate
