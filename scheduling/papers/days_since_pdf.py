"""The days since each person's last duty, laid out as the US Army's DA Form 6."""

from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from reportlab.lib import colors

from people.models import Unit
from scheduling.models import Month
from scheduling.papers import pdf, wording
from scheduling.papers.grid_pdf import BLANK, HEADING_ROWS, NAME_WIDTH, grid_table
from scheduling.papers.printouts import Printout
from scheduling.queue.days_since import Colours, Count, count_days
from scheduling.roster.stored import credited_duties
from scheduling.tally.last_served import last_served

NO_DUTY_YET = "–"


def days_since(printout: Printout, unit: Unit) -> bytes:
    """Of a unit with both methods, it has the rosters that go by queue."""
    months = [month for month in printout.months if month.rules.is_queue] or printout.months
    return pdf.document(
        unit=unit,
        title=wording.titled(_("Days since the last duty"), printout),
        body=[_month_of(printout, month, unit) for month in months],
        footer=wording.footer(printout),
        page_size=pdf.landscape(unit),
    )


def _month_of(printout: Printout, month: Month, unit: Unit) -> pdf.Part:
    further = month.rules.further_colours
    last_days = last_served(month.roster_id, before=month.starts_on, further=further)
    colours = Colours(last_days, month.first_day, month.last_day, further)
    duties = credited_duties(month.current)
    counts = count_days(printout.crews[month.pk], duties, last_days, colours)
    days = printout.days_of(month)
    rows: list[list[object]] = []
    style: list[tuple[object, ...]] = [("FONT", (1, HEADING_ROWS), (-1, -1), pdf.REGULAR, 7.5, 11)]
    people = printout.history.by_seniority(counts, days[0].date)
    for line, person in enumerate(people, start=HEADING_ROWS):
        cells = [counts[person].get(day.date) for day in days]
        rows.append([pdf.fitted(str(person), NAME_WIDTH), *map(_mark, cells)])
        for column, count in enumerate(cells, start=1):
            if count and count.post:
                style.append(("BACKGROUND", (column, line), (column, line), colors.black))
                style.append(("TEXTCOLOR", (column, line), (column, line), colors.white))
    key = _(
        "Each colour is counted apart, and the highest number goes next. "
        "A dark cell is a duty. %(away)s = away, and the count goes on. %(none)s = no duty yet."
    ) % {"away": _away_letter(), "none": NO_DUTY_YET}
    caption = f"{month.roster}: {key}" if printout.is_grouped else key
    return grid_table(printout, unit, caption=caption, days=days, rows=rows, style=style)


def _mark(count: Count | None) -> object:
    if count and count.post:
        return pdf.drawable(count.post.short_code)
    if count is None or not count.takes_part:
        return BLANK
    if count.is_away:
        return _away_letter()
    return NO_DUTY_YET if count.days is None else count.days


def _away_letter() -> str:
    return pgettext("letter for away", "A")
