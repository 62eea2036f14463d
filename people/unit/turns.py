"""Forms that arrive together, as after a double click, take turns."""

from functools import wraps
from typing import Any

from django.db import transaction
from django.http import HttpResponse

from people.models import Unit
from people.roles import Request, View


def one_at_a_time(view: View) -> View:
    """A POST is validated and saved under the unit's lock, so it sees what its twin has done."""

    @wraps(view)
    def in_turn(request: Request, **arguments: Any) -> HttpResponse:
        if request.method != "POST":
            return view(request, **arguments)
        with transaction.atomic():
            Unit.lock()
            return view(request, **arguments)

    return in_turn
