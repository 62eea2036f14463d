"""The Print page and its papers. What goes on the wall is open to everyone in the unit."""

from datetime import date

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Roster
from scheduling.papers import bulletin, days_since_pdf, grid_pdf, roster_pdf, spreadsheet, wording
from scheduling.papers.forms import ChosenDaysForm, PrintedPeriodForm
from scheduling.papers.printouts import bulletin_of, printout_of
from scheduling.roster.downloads import SPREADSHEETS, download
from scheduling.roster.periods import Period
from scheduling.roster.picker import Picker, pick_roster

LAYOUTS = {
    "day": roster_pdf.by_day,
    "person": grid_pdf.by_person,
    "days_since": days_since_pdf.days_since,
}


def paperwork(request: Request, refused: PrintedPeriodForm | None = None) -> HttpResponse:
    today, status = clock.today(), 400 if refused else 200
    picker = pick_roster(request, Roster.objects.all())
    if refused:
        picker = _leading_to_the_print_page(picker, request.path)
    roster = picker.chosen
    chosen = ChosenDaysForm({"day": today, **request.GET.dict()})
    chosen.is_valid()
    day = chosen.cleaned_data.get("day") or today
    published = Period(roster_id=roster.pk if roster else None).months()
    asked = chosen.cleaned_data.get("month") or today
    month = published.filter(last_day__gte=asked).first() or published.last()
    if month is None:
        return render(request, "papers/print.html", {"picker": picker}, status=status)
    months = list(published.filter(first_day=month.first_day))
    printout = bulletin_of(day, roster)
    whole_month = {"first_day": month.first_day, "last_day": month.last_day}
    context = {
        "picker": picker,
        "month": month,
        "months": months,
        "has_queue": any(each.rules.is_queue for each in months),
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
    form = PrintedPeriodForm(request.GET, reader=request.user, roster=_chosen_roster(request))
    if not form.is_valid():
        return paperwork(request, form)
    printout, title = printout_of(*form.period.ends, form.roster), _("Roster")
    if layout == "days_since":
        title = _("Days since the last duty")
    content = LAYOUTS[layout](printout, request.unit)
    return download(content, wording.titled(title, printout), *form.period.ends, extension="pdf")


@allow(*STAFF)
def grid_file(request: Request, extension: str) -> HttpResponse:
    form = PrintedPeriodForm(request.GET, reader=request.user, roster=_chosen_roster(request))
    if not form.is_valid():
        return paperwork(request, form)
    printout = printout_of(*form.period.ends, form.roster)
    table = spreadsheet.roster_table(printout)
    content = SPREADSHEETS[extension](table, request.unit)
    title = wording.titled(table.name, printout)
    return download(content, title, *form.period.ends, extension=extension)


def bulletin_pdf(request: Request, day: date) -> HttpResponse:
    printout = bulletin_of(day, _chosen_roster(request))
    if not printout.months:
        raise Http404
    title = wording.titled(_("Daily bulletin"), printout)
    return download(bulletin.as_pdf(printout, request.unit), title, day, extension="pdf")


def _chosen_roster(request: Request) -> Roster | None:
    return pick_roster(request, Roster.objects.all()).chosen


def _leading_to_the_print_page(picker: Picker, path: str) -> Picker:
    """A refusal is shown at the file's own address, from which the links must lead away."""
    page = reverse("paperwork")
    choices = [each._replace(url=page + each.url.removeprefix(path)) for each in picker.choices]
    return Picker(picker.chosen, choices)
