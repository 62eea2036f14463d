"""The roster, laid out for a spreadsheet."""

from django.utils.translation import gettext as _

from common.dates import short_day
from scheduling.papers.printouts import Printout
from scheduling.papers.wording import red_letter
from scheduling.roster.spreadsheets import Spreadsheet, person_cells, person_headings


def roster_table(printout: Printout) -> Spreadsheet:
    days = [day for day in printout.days if day.guards is not None]
    headings = person_headings()
    dates = [short_day(day.date) + (f" ({red_letter()})" if day.is_red else "") for day in days]
    rows = []
    for person, served in printout.posts_by_person.items():
        posts = (served[day.date].name if day.date in served else "" for day in days)
        on_call = sum(post.is_on_call for post in served.values())
        rows.append([*person_cells(person), *posts, len(served) - on_call, on_call])
    return Spreadsheet(
        name=_("Roster"),
        headings=[*headings, *dates, _("Duties"), _("On call")],
        rows=rows,
        name_columns=2,
        shaded_columns={n for n, day in enumerate(days, start=len(headings)) if day.is_red},
    )
