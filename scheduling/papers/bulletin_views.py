"""The daily bulletin's files, its notes, and the page on which the unit sets up its form."""

from base64 import b64encode
from dataclasses import replace
from datetime import date

from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from common.web import form_page, posted
from people.models import Role
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Bulletin, Roster
from scheduling.papers import bulletin, bulletin_services, stationery, wording
from scheduling.papers.bulletin_forms import NotesForm, StationeryForm
from scheduling.papers.editions import (
    edition_of,
    issues_bulletin,
    record_issue,
    stationery_on,
    writes_notes,
)
from scheduling.papers.numbering import Number, first_working_day
from scheduling.papers.paper import Block, Paper, Row
from scheduling.papers.paper_pdf import as_pdf
from scheduling.papers.word import as_docx
from scheduling.roster.downloads import download
from scheduling.roster.picker import pick_roster

WRITERS = {"pdf": as_pdf, "docx": as_docx}


def bulletin_file(request: Request, day: date, extension: str) -> HttpResponse:
    roster = pick_roster(request, Roster.objects.all()).chosen
    edition = edition_of(day, roster, request.unit)
    if not edition.printout.months:
        raise Http404
    content = WRITERS[extension](bulletin.as_paper(edition), edition.unit)
    if issues_bulletin(request.user, roster):
        record_issue(edition)
    title = wording.titled(_("Daily bulletin"), edition.printout)
    return download(content, title, day, extension=extension)


@allow(*STAFF)
def notes(request: Request, day: date) -> HttpResponse:
    roster = pick_roster(request, Roster.objects.all()).chosen
    if not writes_notes(request.user, roster):
        raise PermissionDenied
    stored = Bulletin.objects.filter(day=day, roster=roster).first()
    record = stored or Bulletin(day=day, roster=roster)
    has_number = roster is None and stationery_on(day).is_numbered
    form = NotesForm(posted(request), instance=record, has_number=has_number)
    of_roster = f"&roster={roster.pk}" if roster else ""
    return form_page(
        request,
        form,
        save=lambda form: bulletin_services.save_notes(form, request.user),
        then=f"{reverse('paperwork')}?day={day}{of_roster}#bulletin",
        done=_("Saved."),
        title=_("Notes of the day"),
        intro=f"{record} · {roster}" if roster and roster.name else record,
    )


@allow(Role.ADMIN)
def set_up(request: Request) -> HttpResponse:
    """The preview and the samples show what is typed, and store nothing."""
    today = clock.today()
    form = StationeryForm(
        posted(request),
        request.FILES or None,
        instance=stationery_on(today),
        unit=request.unit,
        numbered_day=first_working_day(today),
    )
    paper = None if form.errors else _sample(form, request)
    crest = b64encode(paper.letterhead.crest).decode() if paper else ""
    if request.htmx:
        context = {"form": form, "paper": paper, "crest": crest}
        return render(request, "papers/_preview.html", context)
    extension = request.POST.get("sample", "")
    if paper and extension in WRITERS:
        content = WRITERS[extension](paper, request.unit)
        return download(content, _("Sample bulletin"), extension=extension)
    return form_page(
        request,
        form,
        save=lambda form: bulletin_services.save_stationery(form, request.user),
        then=f"{reverse('paperwork')}#bulletin",
        done=_("Saved."),
        template="papers/set_up.html",
        paper=paper,
        crest=crest,
    )


def _sample(form: StationeryForm, request: Request) -> Paper:
    """The next bulletin in this form, with a made-up day if none of its own is published."""
    day, typed = form.numbered_day, form.instance
    values = form.cleaned_data if form.is_bound else form.initial
    number = Number(values["number"], day.year) if values.get("number") else None
    edition = replace(edition_of(day, None, request.unit), stationery=typed, number=number)
    if not typed.lists_changes:
        edition = replace(edition, changes=[])
    paper = bulletin.as_paper(edition)
    if any(each.guards for each in edition.printout.days):
        return paper
    example = Row([_("A post and its hours"), _("Those who serve at it")])
    day_block = Block(paper.blocks[0].heading, [example, *stationery.fixed_rows(typed)])
    return replace(paper, blocks=[day_block])
