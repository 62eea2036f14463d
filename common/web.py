"""What every view shares: forms, refusals and paging."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, TypeVar

from django import forms
from django.contrib import messages
from django.core.exceptions import ValidationError
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect, render

PAGE_SIZE = 50

Form = TypeVar("Form", bound=forms.BaseForm)


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def form_page(
    request: HttpRequest,
    form: Form,
    *,
    save: Callable[[Form], object],
    then: str,
    done: str = "",
    template: str = "form.html",
    **context: Any,
) -> HttpResponse:
    """Show a form; once it is valid, save it, say `done` and go to `then`.

    A service's refusal is shown on the form, with what was typed still there. `form.html` reads
    `title`, `intro`, `submit` and `delete_url` from the context.
    """
    if form.is_bound and form.is_valid():
        try:
            save(form)
        except ValidationError as refusal:
            form.add_error(None, refusal.messages)
        else:
            messages.success(request, done)
            return redirect(then)
    return render(request, template, {"form": form, "back": then, **context})


@contextmanager
def reporting(request: HttpRequest, done: str = "") -> Iterator[None]:
    """Tell the user that an action was done, or why a service refused it."""
    try:
        yield
    except ValidationError as refusal:
        messages.error(request, " ".join(refusal.messages))
    else:
        messages.success(request, done)


def page_of(
    request: HttpRequest, items: Sequence[Any] | QuerySet[Any], size: int = PAGE_SIZE
) -> Page[Any]:
    """The page that the address asks for; `partials/pager.html` links to the others."""
    return Paginator(items, size).get_page(request.GET.get("page"))


def whole_number(text: str | None) -> int:
    """An id from a query or form. Anything else gives 0, which no row has."""
    return int(text) if text and text.isdecimal() and len(text) < 10 else 0
