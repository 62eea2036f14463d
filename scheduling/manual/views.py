from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import get_language

from people.roles import Request
from scheduling.manual.chapters import CHAPTERS, address_of, chapter
from scheduling.manual.parts import PART_BY_PAGE


def contents(request: Request) -> HttpResponse:
    """The list of chapters or, with `?about=` and a route's name, the part on that page."""
    if part := PART_BY_PAGE.get(request.GET.get("about", "")):
        return redirect(address_of(part))
    chapters = [chapter(name, _language()) for name in CHAPTERS]
    return render(request, "manual/contents.html", {"chapters": chapters})


def read(request: Request, name: str) -> HttpResponse:
    if name not in CHAPTERS:
        raise Http404
    return render(request, "manual/chapter.html", {"chapter": chapter(name, _language())})


def _language() -> str:
    return "pt-br" if get_language() == "pt-br" else "en"
