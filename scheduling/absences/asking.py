"""Forms that ask before they do something that the sender may not have meant."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.http import HttpResponse
from django.shortcuts import render

from common.web import Form, form_page
from people.roles import Request


@dataclass
class Question(Exception):  # noqa: N818 - it is no error
    """Raised to undo a change until its sender has said yes."""

    text: str
    points: list[str]
    yes: str
    other_way: str = ""  # A second button, if there is another way to go on.

    @property
    def key(self) -> str:
        """An answer holds only for what was shown."""
        return hashlib.sha256(repr((self.text, self.points)).encode()).hexdigest()[:16]

    @property
    def other_key(self) -> str:
        return f"{self.key}-other"


def answers_in(request: Request) -> list[str]:
    return request.POST.getlist("answer")


def asking_page(
    request: Request,
    form: Form,
    *,
    save: Callable[[Form], object],
    then: str,
    template: str = "absences/form.html",
    **context: Any,
) -> HttpResponse:
    """A `form_page` whose `save` may raise a `Question`."""
    try:
        return form_page(request, form, save=save, then=then, template=template, **context)
    except Question as question:
        asked = {"question": question, "answers": answers_in(request)}
        return render(request, template, {"form": form, "back": then, **context, **asked})


def question_page(request: Request, question: Question, *, title: str, back: str) -> HttpResponse:
    """For a button with no form of its own."""
    context = {"question": question, "title": title, "back": back}
    return render(request, "absences/question.html", context)
