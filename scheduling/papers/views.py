"""The Print page and its papers. What goes on the wall is open to everyone in the unit."""

from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.papers import bulletin, roster_pdf, spreadsheet
from scheduling.papers.forms import ChosenDaysForm, PrintedPeriodForm
from scheduling.papers.printouts import bulletin_of, printout_of
from scheduling.roster.downloads import SPREADSHEETS, download
from scheduling.roster.periods import Period

LAYOUTS = {"day": roster_pdf.by_day, "person": roster_pdf.by_person}


def paperwork(request: Request, refused: PrintedPeriodForm | None = None) -> HttpResponse:
    today, status = clock.today(), 400 if refused else 200
    chosen = ChosenDaysForm({"day": today, **request.GET.dict()})
    chosen.is_valid()
    day = chosen.cleaned_data.get("day") or today
    published = Period().months()
    month = Period(chosen.cleaned_data.get("month") or today).months().first() or published.last()
    if month is None:
        return render(request, "papers/print.html", status=status)
    printout = bulletin_of(day)
    whole_month = {"first_day": month.first_day, "last_day": month.last_day}
    context = {
        "month": month,
        "earlier": published.filter(first_day__lt=month.first_day).last(),
        "later": published.filter(first_day__gt=month.first_day).first(),
        "period": refused or PrintedPeriodForm(initial=whole_month, reader=request.user),
        "chosen": chosen,
        "day": day,
        "bulletin": bulletin.as_text(printout, request.unit) if printout.months else "",
        "uncovered": [each for each in printout.uncovered_days if each.date >= today],
    }
    return render(request, "papers/print.html", context, status=status)


def roster_file(request: Request, layout: str) -> HttpResponse:
    form = PrintedPeriodForm(request.GET, reader=request.user)
    if not form.is_valid():
        return paperwork(request, form)
    content = LAYOUTS[layout](printout_of(*form.period.ends), request.unit)
    return download(content, _("Roster"), *form.period.ends, extension="pdf")


@allow(*STAFF)
def grid_file(request: Request, extension: str) -> HttpResponse:
    form = PrintedPeriodForm(request.GET, reader=request.user)
    if not form.is_valid():
        return paperwork(request, form)
    table = spreadsheet.roster_table(printout_of(*form.period.ends))
    content = SPREADSHEETS[extension](table, request.unit)
    return download(content, table.name, *form.period.ends, extension=extension)


def bulletin_pdf(request: Request, day: date) -> HttpResponse:
    printout = bulletin_of(day)
    if not printout.months:
        raise Http404
    return download(
        bulletin.as_pdf(printout, request.unit), _("Daily bulletin"), day, extension="pdf"
    )
