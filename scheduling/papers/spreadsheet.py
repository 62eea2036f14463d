"""The roster, laid out for a spreadsheet."""

from django.utils.translation import gettext as _

from common.dates import short_day
from scheduling.models import Roster
from scheduling.models.hours import HOURS_A_DAY
from scheduling.papers.printouts import Printout
from scheduling.papers.wording import colour_mark, guard_heading
from scheduling.roster.spreadsheets import Spreadsheet, person_cells, person_headings
from scheduling.viewing.days import Guard


def roster_table(printout: Printout) -> Spreadsheet:
    """A row for each person; with several rosters, for each person in each of them."""
    days = [day for day in printout.days if day.guards is not None]
    roster_heading = [_("Roster")] if printout.is_grouped else []
    headings = [*roster_heading, *person_headings()]
    dates = [f"{short_day(day.date)} {colour_mark(printout, day)}".strip() for day in days]
    rows = []
    for grid in printout.grids:
        roster_cell = [str(grid.roster)] if printout.is_grouped else []
        for person, served in grid.served.items():
            posts = (_cell(served.get(day.date), grid.roster) for day in days)
            on_call = sum(guard.post.is_on_call for guard in served.values())
            totals = (len(served) - on_call, on_call)
            rows.append([*roster_cell, *person_cells(person), *posts, *totals])
    return Spreadsheet(
        name=_("Roster"),
        headings=[*headings, *dates, _("Duties"), _("On call")],
        rows=rows,
        name_columns=len(roster_heading) + 2,
        shaded_columns={n for n, day in enumerate(days, start=len(headings)) if day.is_red},
    )


def _cell(guard: Guard | None, roster: Roster) -> str:
    """A whole day in a unit's only roster needs no hours."""
    if guard is None:
        return ""
    is_plain = guard.hours.length == HOURS_A_DAY and not roster.name
    return guard.post.name if is_plain else guard_heading(guard)
