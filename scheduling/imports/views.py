"""Importing a spreadsheet: send it, check the preview, confirm."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse, reverse_lazy
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters
from django_stubs_ext import StrOrPromise

from common.web import posted, reporting
from people.importing import forms
from people.importing.days import Order
from people.importing.records import Choices, Reading
from people.importing.template import blank_workbook
from people.models import Role
from people.roles import Request, allow
from scheduling.imports import services as imports
from scheduling.models import Roster
from scheduling.roster.downloads import download
from scheduling.setup.checklist import is_moving_in

MOST_RANK_QUESTIONS = 30


class Page(NamedTuple):
    importer: imports.Importer
    title: StrOrPromise
    intro: StrOrPromise
    then: StrOrPromise  # The address to go on to.


PEOPLE = Page(
    imports.PEOPLE,
    _("Import people"),
    _("Send the list as it is. It needs each person's service number, rank and name."),
    reverse_lazy("people"),
)
ABSENCES = Page(
    imports.ABSENCES,
    _("Import absences"),
    _("Each row needs a service number or a name, the first day and the last."),
    reverse_lazy("absences"),
)


@allow(Role.ADMIN)
def import_tallies(request: Request, roster_id: int | None = None) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id) if roster_id else Roster.main()
    page = Page(
        imports.tallies_of(roster),
        _titled(gettext("Import opening tallies"), roster),
        _("Each row needs a service number or a name, and the black and red days served so far."),
        reverse("tally", query={"roster": roster.pk} if roster.name else None),
    )
    return import_page(request, page)


@allow(Role.ADMIN)
def import_last_duties(request: Request, roster_id: int) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id)
    page = Page(
        imports.last_duties_of(roster),
        _titled(gettext("Import last duties"), roster),
        _("Each row needs a service number or a name, and the last black and red day served."),
        reverse("last_duties", args=[roster.pk]),
    )
    return import_page(request, page)


def _titled(title: str, roster: Roster) -> str:
    return f"{title} · {roster}" if roster.name else title


@allow(Role.ADMIN)
@never_cache
@sensitive_post_parameters()
def import_page(request: Request, page: Page) -> HttpResponse:
    schema = page.importer.schema
    if "template" in request.GET:
        return download(blank_workbook(schema), str(page.title), extension="xlsx")
    if "tables" in request.POST:
        with reporting(request):
            return _answered(request, page)
        return redirect(request.path)
    form = forms.UploadForm(schema, posted(request), request.FILES or None)
    if form.is_valid():
        return _preview(request, page, form.cleaned_data["file"], Choices())
    context = {"title": page.title, "intro": page.intro, "submit": _("Preview")}
    context |= {"back": str(page.then)}
    return render(request, "imports/upload.html", {"form": form, "schema": schema, **context})


def _answered(request: Request, page: Page) -> HttpResponse:
    packed = request.POST["tables"]
    tables = forms.unpack(packed)
    choices = forms.choices_from(request.POST, tables, page.importer.schema)
    if digest := request.POST.get("confirm"):
        try:
            plan = imports.store(
                importer=page.importer,
                tables=tables,
                choices=choices,
                digest=digest,
                actor=request.user,
            )
        except ValidationError as refusal:
            messages.error(request, refusal.messages[0])
        else:
            counts = {"added": len(plan.added), "changed": len(plan.changed)}
            done = gettext("Imported. Added: %(added)s. Changed: %(changed)s.")
            messages.success(request, done % counts)
            return redirect("checklist" if is_moving_in() else str(page.then))
    return _preview(request, page, packed, choices)


def _preview(request: Request, page: Page, packed: str, choices: Choices) -> HttpResponse:
    preview = imports.preview(importer=page.importer, tables=forms.unpack(packed), choices=choices)
    reading = preview.reading
    doubts = list(reading.rank_doubts)[:MOST_RANK_QUESTIONS]
    context = {
        "title": page.title,
        "packed": packed,
        "preview": preview,
        "plan": preview.plan,
        "reading": reading,
        "orders": Order.choices,
        "tables": [_table(reading, number) for number in range(len(reading.tables))],
        "odd_ranks": [
            (key, record, choices.ranks.get(key))
            for key, record in reading.odd_ranks.items()
            if key in doubts or key in choices.ranks
        ],
    }
    return render(request, "imports/preview.html", context)


def _table(reading: Reading, number: int) -> dict[str, Any]:
    table = reading.tables[number]
    columns = [
        (table.title(place), ", ".join([cell for cell in table.column(place) if cell][:2]), name)
        for place, name in enumerate(reading.matches[number])
    ]
    return {
        "table": table,
        "number": number,
        "chosen": number in reading.chosen,
        "columns": columns,
    }
