"""A change of set-up that destroys something first says what, and asks."""

from functools import wraps
from hashlib import sha256
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse, HttpResponseRedirect
from django.shortcuts import render

from people.roles import Request, View
from people.unit.turns import one_at_a_time
from scheduling.setup.losses import Holdings, Loss, losses_between

NOT_SENT_AGAIN = ("csrfmiddlewaretoken", "agreed")


def asks_first(view: View) -> View:
    """Try a POST out, and keep its work only if nothing is lost or the admin has agreed.

    A yes covers the very losses that were shown. If they have changed since, it asks again.
    """

    @wraps(view)
    def asking(request: Request, **arguments: Any) -> HttpResponse:
        if request.method != "POST":
            return view(request, **arguments)
        before = Holdings.read()
        with transaction.atomic():
            response = view(request, **arguments)
            if not isinstance(response, HttpResponseRedirect):
                return response
            losses = losses_between(before, Holdings.read())
            if not losses or request.POST.get("agreed") == _digest(losses):
                return response
            transaction.set_rollback(True)
        return _ask(request, losses, back=response.url)

    return one_at_a_time(asking)


def _digest(losses: list[Loss]) -> str:
    return sha256(repr(losses).encode()).hexdigest()


def _ask(request: Request, losses: list[Loss], back: str) -> HttpResponse:
    list(messages.get_messages(request))  # Reading drops the "Saved." of the trial.
    sent = [(name, values) for name, values in request.POST.lists() if name not in NOT_SENT_AGAIN]
    context = {"losses": losses, "agreed": _digest(losses), "sent": sent, "back": back}
    return render(request, "setup/losses.html", context | {"messages": ()})
