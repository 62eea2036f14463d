"""The Print page and its papers. What goes on the wall is open to everyone in the unit."""

from collections.abc import Callable

from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from people.models import Unit
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Roster, Swap
from scheduling.papers import (
    bulletin,
    days_since_pdf,
    grid_pdf,
    month_sheet,
    roster_pdf,
    spreadsheet,
    swap_form,
    wording,
)
from scheduling.papers.editions import edition_of, writes_notes
from scheduling.papers.forms import ChosenDaysForm, PrintedPeriodForm
from scheduling.papers.paper_pdf import as_pdf
from scheduling.papers.printouts import Printout, printout_of
from scheduling.roster.downloads import SPREADSHEETS, download
from scheduling.roster.keepers import oversees
from scheduling.roster.periods import Period
from scheduling.roster.picker import Picker, pick_roster

# What draws each, and what its file is called.
LAYOUTS = {
    "day": (roster_pdf.by_day, gettext_lazy("Roster")),
    "person": (grid_pdf.by_person, gettext_lazy("Roster by person")),
    "post": (month_sheet.by_post, gettext_lazy("Roster by post")),
    "days_since": (days_since_pdf.days_since, gettext_lazy("Days since the last duty")),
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
    edition = edition_of(day, roster, request.unit)
    printout = edition.printout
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
        "bulletin": bulletin.as_text(edition) if printout.months else "",
        "writes_notes": writes_notes(request.user, roster),
        "uncovered": [each for each in printout.uncovered_days if each.date >= today],
    }
    return render(request, "papers/print.html", context, status=status)


def roster_file(request: Request, layout: str) -> HttpResponse:
    draw, name = LAYOUTS[layout]
    return _file_of_days(request, draw, str(name), extension="pdf")


@allow(*STAFF)
def grid_file(request: Request, extension: str) -> HttpResponse:
    def write(printout: Printout, unit: Unit) -> bytes:
        return SPREADSHEETS[extension](spreadsheet.roster_table(printout), unit)

    return _file_of_days(request, write, _("Roster"), extension=extension)


def _file_of_days(
    request: Request, write: Callable[[Printout, Unit], bytes], name: str, *, extension: str
) -> HttpResponse:
    roster = pick_roster(request, Roster.objects.all()).chosen
    form = PrintedPeriodForm(request.GET, reader=request.user, roster=roster)
    if not form.is_valid():
        return paperwork(request, form)
    printout = printout_of(*form.period.ends, roster)
    title = wording.titled(name, printout)
    return download(write(printout, request.unit), title, *form.period.ends, extension=extension)


def swap_file(request: Request, swap_id: int) -> HttpResponse:
    """For its two parties, and for those who oversee its roster."""
    swap = get_object_or_404(Swap.objects.with_names(), pk=swap_id)
    is_reader = request.user in swap.parties or oversees(request.user, swap.month.roster_id)
    if swap.taker is None or not is_reader:
        raise Http404
    paper = swap_form.filled_form(swap, swap.taker, request.unit)
    title = f"{_('Swap form')} {swap.pk}"
    return download(as_pdf(paper, request.unit), title, swap.date, extension="pdf")


def blank_swap_file(request: Request) -> HttpResponse:
    paper = swap_form.blank_form(request.unit)
    return download(as_pdf(paper, request.unit), paper.title, extension="pdf")


def _leading_to_the_print_page(picker: Picker, path: str) -> Picker:
    """A refusal is shown at the file's own address, from which the links must lead away."""
    page = reverse("paperwork")
    choices = [each._replace(url=page + each.url.removeprefix(path)) for each in picker.choices]
    return Picker(picker.chosen, choices)
