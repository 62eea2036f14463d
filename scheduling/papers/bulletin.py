"""The daily bulletin, which names the next guards: as a PDF, and as text to paste."""

from collections.abc import Iterator
from datetime import timedelta

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.text import one_line
from people.models import Unit
from scheduling.papers import pdf, wording
from scheduling.papers.printouts import Printout
from scheduling.papers.roster_pdf import Row, day_table
from scheduling.viewing.days import Day, Guard, Place

# Post, name, service number, full name.
WIDTHS = [0.22, 0.32, 0.12, 0.34]


def as_pdf(printout: Printout, unit: Unit) -> bytes:
    return pdf.document(
        unit=unit,
        title=_title(printout),
        body=[day_table(printout, day, _rows, WIDTHS) for day in printout.days],
        footer=wording.footer(printout),
        page_size=pdf.PORTRAIT,
    )


def as_text(printout: Printout, unit: Unit) -> str:
    blocks = [
        [line for line in (unit.parent_command, unit.name, _title(printout)) if line],
        *(_lines(printout, day) for day in printout.days),
        [wording.imprint(printout)],
    ]
    return "\n\n".join("\n".join(map(one_line, lines)) for lines in blocks)


def _title(printout: Printout) -> str:
    issued = printout.first_day - timedelta(1)
    return wording.titled(_("Daily bulletin of %(day)s") % {"day": date_format(issued)}, printout)


def _named(name: object, place: Place) -> str:
    return f"{name} ({wording.in_place_of(place.rostered)})" if place.rostered else str(name)


def _lines(printout: Printout, day: Day) -> Iterator[str]:
    yield wording.day_heading(day).upper()
    if not day.guards:
        yield wording.why_empty(day)
        return
    for section in printout.sections(day):
        if printout.is_grouped:
            yield f"— {section.roster} —"
        if section.guards is None:
            yield wording.not_published()
        for guard in section.guards or ():
            yield wording.guard_heading(guard)
            names = [_named(place.person.label, place) for place in guard.places]
            yield from (f"• {name}" for name in names + wording.empty_places(guard))


def _rows(guard: Guard) -> Iterator[Row]:
    post = wording.guard_heading(guard)
    for place in guard.places:
        person = place.person
        cells = (post, _named(person.short_name, place), person.service_number, person.full_name)
        yield [pdf.paragraph(cell) for cell in cells]
    for note in wording.empty_places(guard):
        yield [pdf.paragraph(post), pdf.paragraph(note)]
