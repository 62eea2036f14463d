"""The daily bulletin, which names the next guards: as a PDF, and as text to paste."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _
from reportlab.platypus import Flowable

from common.text import one_line
from people.models import Unit
from scheduling.papers import pdf, wording
from scheduling.papers.printouts import Printout
from scheduling.papers.roster_pdf import day_table
from scheduling.viewing.days import Day, Place

# Post, name, service number, full name.
WIDTHS = [0.22, 0.32, 0.12, 0.34]


def as_pdf(printout: Printout, unit: Unit) -> bytes:
    return pdf.document(
        unit=unit,
        title=_title(printout),
        body=[day_table(day, list(_rows(day)), WIDTHS) for day in printout.days],
        footer=wording.footer(printout),
        page_size=pdf.PORTRAIT,
    )


def as_text(printout: Printout, unit: Unit) -> str:
    blocks = [
        [line for line in (unit.parent_command, unit.name, _title(printout)) if line],
        *map(_lines, printout.days),
        [wording.imprint(printout)],
    ]
    return "\n\n".join("\n".join(map(one_line, lines)) for lines in blocks)


def _title(printout: Printout) -> str:
    issued = printout.first_day - timedelta(1)
    return _("Daily bulletin of %(day)s") % {"day": date_format(issued)}


def _named(name: object, place: Place) -> str:
    return f"{name} ({wording.in_place_of(place.rostered)})" if place.rostered else str(name)


def _lines(day: Day) -> Iterator[str]:
    yield wording.day_heading(day).upper()
    if not day.guards:
        yield wording.why_empty(day)
    for guard in day.guards or ():
        yield wording.guard_heading(guard)
        names = [_named(place.person.label, place) for place in guard.places]
        yield from (f"• {name}" for name in names + wording.empty_places(guard))


def _rows(day: Day) -> Iterator[list[Flowable | str]]:
    for guard in day.guards or ():
        post = wording.guard_heading(guard)
        for place in guard.places:
            person = place.person
            cells = (post, _named(person, place), person.service_number, person.full_name)
            yield [pdf.paragraph(cell) for cell in cells]
        for note in wording.empty_places(guard):
            yield [pdf.paragraph(post), pdf.paragraph(note)]
