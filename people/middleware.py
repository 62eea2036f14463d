from collections.abc import Callable

from django.http import HttpResponse
from django.utils import timezone, translation

from people.models import Unit
from people.web import Request

Handler = Callable[[Request], HttpResponse]


def unit_middleware(get_response: Handler) -> Handler:
    """Answer in the unit's time zone and the reader's language."""

    def middleware(request: Request) -> HttpResponse:
        request.unit = Unit.load()
        if request.user.is_authenticated and request.user.language:
            translation.activate(request.user.language)
        with timezone.override(request.unit.zone):
            return get_response(request)

    return middleware
