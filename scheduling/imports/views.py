"""Importing a spreadsheet: send it, check the preview, confirm."""

from collections.abc import Sequence
from typing import NamedTuple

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
from people.importing.records import Choices
from people.importing.tables import Table
from people.importing.template import blank_workbook
from people.models import Role
from people.roles import STAFF, Request, allow
from scheduling.imports import importers
from scheduling.imports import services as imports
from scheduling.imports.display import shown
from scheduling.models import MonthKey, Roster
from scheduling.roster.addresses import month_url, overseen_month
from scheduling.roster.downloads import download
from scheduling.roster.keepers import people_overseen_by
from scheduling.setup.checklist import is_moving_in


class Page(NamedTuple):
    importer: importers.Importer
    title: StrOrPromise
    intro: StrOrPromise
    then: StrOrPromise  # The address to go on to.
    rosters: Sequence[Roster] = ()  # Those to choose from, where there is a choice.


PEOPLE = Page(
    importers.PEOPLE,
    _("Import people"),
    _("Send the list as it is. It needs each person's rank and name."),
    reverse_lazy("people"),
)
ABSENCES = Page(
    importers.ABSENCES,
    _("Import absences"),
    _("Each row needs a service number or a name, the first day and the last."),
    reverse_lazy("absences"),
)


@allow(Role.ADMIN)
def import_tallies(request: Request, roster_id: int | None = None) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id) if roster_id else Roster.main()
    page = Page(
        importers.tallies_of(roster),
        _titled(gettext("Import opening tallies"), roster),
        _("Each row needs a service number or a name, and the black and red days served so far."),
        _tally_of(roster),
    )
    return _import(request, page)


@allow(Role.ADMIN)
def import_last_duties(request: Request, roster_id: int) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id)
    page = Page(
        importers.last_duties_of(roster),
        _titled(gettext("Import last duties"), roster),
        _("Each row needs a service number or a name, and the last black and red day served."),
        reverse("last_duties", args=[roster.pk]),
    )
    return _import(request, page)


@allow(Role.ADMIN)
def import_duties(request: Request, roster_id: int | None = None) -> HttpResponse:
    roster = get_object_or_404(Roster, pk=roster_id) if roster_id else Roster.main()
    page = Page(
        importers.duties_of(roster),
        _titled(gettext("Import last month's roster"), roster),
        _("As a list or a grid. It gives the last duties, the queue and the opening tally."),
        _tally_of(roster),
        rosters=list(Roster.objects.exclude(pk=roster.pk)),
    )
    return _import(request, page)


@allow(*STAFF)
def import_wishes(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    allowed = set(people_overseen_by(request.user).values_list("pk", flat=True))
    page = Page(
        importers.wishes_for(month.window, allowed),
        f"{gettext('Import wishes')} · {month.name}",
        _("A form's answers: who it is, the days wanted and the days to avoid."),
        month_url("month", month),
    )
    return _import(request, page)


def _tally_of(roster: Roster) -> str:
    return reverse("tally", query={"roster": roster.pk} if roster.name else None)


def _titled(title: str, roster: Roster) -> str:
    return f"{title} · {roster}" if roster.name else title


@allow(Role.ADMIN)
def import_page(request: Request, page: Page) -> HttpResponse:
    return _import(request, page)


@never_cache
@sensitive_post_parameters()
def _import(request: Request, page: Page) -> HttpResponse:
    schema = page.importer.schema
    if "template" in request.GET:
        return download(blank_workbook(schema), str(page.title), extension="xlsx")
    if "tables" in request.POST:
        with reporting(request):
            return _answered(request, page)
        return redirect(request.path)
    form = forms.UploadForm(schema, posted(request), request.FILES or None)
    if form.is_valid():
        return _preview(request, page, form.tables, form.packed, Choices())
    context = {
        "form": form,
        "schema": schema,
        "title": page.title,
        "intro": page.intro,
        "submit": _("Preview"),
        "back": str(page.then),
        "other_rosters": page.rosters,
    }
    return render(request, "imports/upload.html", context)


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
    return _preview(request, page, tables, packed, choices)


def _preview(
    request: Request, page: Page, tables: Sequence[Table], packed: str, choices: Choices
) -> HttpResponse:
    preview = imports.preview(importer=page.importer, tables=tables, choices=choices)
    context = {"title": page.title, "packed": packed, **shown(preview)}
    return render(request, "imports/preview.html", context)
