"""The tally, which everyone may read."""

from collections.abc import Sequence

from django.http import HttpResponse
from django.shortcuts import render

from common.web import page_of
from people.models import Person
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from scheduling.models import OpeningBalance, Roster
from scheduling.roster.colours import TITLES
from scheduling.roster.downloads import SPREADSHEETS, download
from scheduling.roster.periods import Period, PeriodForm
from scheduling.roster.picker import pick_roster
from scheduling.tally.accounts import Account
from scheduling.tally.queries import accounts, colours_shown, counts_on_call, tallied_people
from scheduling.tally.spreadsheet import tally_table


def tally(request: Request) -> HttpResponse:
    picker = pick_roster(request, Roster.objects.all())
    form = PeriodForm(request.GET, roster=picker.chosen)
    if not form.is_valid():
        return render(request, "tally/tally.html", {"form": form, "picker": picker}, status=400)
    people, query = tallied_people(form.period), request.GET.get("q")
    page = page_of(request, matching(people, query) if query else people)
    own, *rows = _with_accounts([request.user, *page], form.period)
    openings = picker.chosen.opening_balances if picker.chosen else OpeningBalance.objects
    is_listed = picker.chosen is None or people.filter(pk=request.user.pk).exists()
    context = {
        "picker": picker,
        "form": form,
        "page": page,
        "rows": rows,
        "colours": [(colour, TITLES[colour]) for colour in colours_shown(form.period)],
        "has_on_call": counts_on_call(form.period),
        "own": own[1] if request.user.is_soldier and is_listed else None,
        "has_openings": form.period.first_day is None and openings.exists(),
    }
    return render(request, "tally/tally.html", context)


@allow(*STAFF)
def tally_spreadsheet(request: Request, extension: str) -> HttpResponse:
    roster = pick_roster(request, Roster.objects.all()).chosen
    form = PeriodForm(request.GET, roster=roster)
    if not form.is_valid():
        return tally(request)
    period = form.period
    table = tally_table(_with_accounts(list(tallied_people(period)), period), colours_shown(period))
    content = SPREADSHEETS[extension](table, request.unit)
    title = f"{table.name} {roster.name}" if roster else table.name
    return download(content, title, period.first_day, period.last_day, extension=extension)


def _with_accounts(people: Sequence[Person], period: Period) -> list[tuple[Person, Account]]:
    by_id = accounts(period, {person.pk for person in people})
    return [(person, by_id[person.pk]) for person in people]
