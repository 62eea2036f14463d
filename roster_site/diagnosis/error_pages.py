"""Error pages that name the true cause. They must render with no database."""

import sys

from django.contrib.sessions.exceptions import SessionInterrupted
from django.db import DatabaseError, InternalError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from roster_site.diagnosis import disk
from roster_site.logs import chain

DATABASE_FAULTS = (OperationalError, InternalError)


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    """Django takes any failure to save a login for a bad request."""
    is_logged_out = isinstance(exception, SessionInterrupted)
    return _cannot_save(exception) or _page("403_csrf.html" if is_logged_out else "400.html", 400)


def server_error(request: HttpRequest) -> HttpResponse:
    return _cannot_save(sys.exception()) or _page("500.html", 500)


def _cannot_save(error: BaseException | None) -> HttpResponse | None:
    causes = list(chain(error))
    is_of_database = any(isinstance(cause, DATABASE_FAULTS) for cause in causes)
    is_of_storage = any(isinstance(cause, DatabaseError | OSError) for cause in causes)
    if any(map(disk.is_out_of_room, causes)) or (is_of_storage and disk.is_full()):
        return _page("disk_full.html", 503)
    return _page("503.html", 503) if is_of_database else None


def _page(template: str, status: int) -> HttpResponse:
    return HttpResponse(render_to_string(template), status=status)
