"""The words of the daily bulletin, which names the next guards: as a paper, and as text."""

import textwrap
from collections.abc import Iterator

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from common.text import one_line
from scheduling.models import Roster
from scheduling.papers import stationery, wording
from scheduling.papers.editions import Edition
from scheduling.papers.paper import Block, Paper, Row
from scheduling.papers.printouts import Printout
from scheduling.viewing.days import Day, Guard, Place

NAMES_IN_A_ROW, LETTERS_IN_A_ROW = 30, 1000  # A page breaks only between rows.


def as_paper(edition: Edition) -> Paper:
    days = [_day_block(edition, day) for day in edition.printout.days]
    return Paper(
        letterhead=stationery.letterhead(edition.stationery, edition.unit),
        title=_title(edition),
        opening=stationery.lines_of(edition.stationery.opening),
        blocks=days + _closing_blocks(edition),
        signatures=stationery.signatures(edition.stationery, edition.unit),
        footer=wording.footer(edition.printout),
    )


def as_text(edition: Edition) -> str:
    header = stationery.letterhead(edition.stationery, edition.unit).lines
    parts = [[*filter(None, header), _title(edition)]]
    parts.append(stationery.lines_of(edition.stationery.opening))
    fixed = [": ".join(row.cells) for row in stationery.fixed_rows(edition.stationery)]
    for day in edition.printout.days:
        parts.append([*_day_lines(edition.printout, day), *(fixed if day.guards else ())])
    for block in _closing_blocks(edition):
        parts.append([block.heading.upper(), *(row.cells[0] for row in block.rows)])
    parts.append([wording.imprint(edition.printout)])
    return "\n\n".join("\n".join(map(one_line, lines)) for lines in parts if lines)


def _title(edition: Edition) -> str:
    name = edition.stationery.title or _("Daily bulletin")
    numbered, plain = _("%(name)s No. %(number)s, of %(day)s"), _("%(name)s of %(day)s")
    title = numbered if edition.number else plain
    words = {"name": name, "number": edition.number, "day": date_format(edition.day)}
    return wording.titled(title % words, edition.printout)


def _named(name: object, place: Place) -> str:
    return f"{name} ({wording.in_place_of(place.rostered)})" if place.rostered else str(name)


def _day_lines(printout: Printout, day: Day) -> Iterator[str]:
    yield wording.day_heading(day, printout).upper()
    for part in wording.outline(printout, day):
        if isinstance(part, Guard):
            yield wording.guard_heading(part)
            names = [_named(place.person.label, place) for place in part.places]
            yield from (f"• {name}" for name in names + wording.empty_places(part))
        else:
            yield f"— {part} —" if isinstance(part, Roster) else part


def _day_block(edition: Edition, day: Day) -> Block:
    rows = []
    for part in wording.outline(edition.printout, day):
        if isinstance(part, Guard):
            rows += _guard_rows(part, edition.stationery.has_full_names)
        else:
            rows.append(Row([str(part)], is_subheading=isinstance(part, Roster)))
    if day.guards:
        rows += stationery.fixed_rows(edition.stationery)
    return Block(wording.day_heading(day, edition.printout), rows, day.is_red)


def _guard_rows(guard: Guard, has_full_names: bool) -> list[Row]:
    post = wording.guard_heading(guard)
    lines = _a_line_each(guard) if has_full_names else _run_together(guard)
    return [Row([post, *cells], continues=number > 0) for number, cells in enumerate(lines)]


def _a_line_each(guard: Guard) -> Iterator[list[str]]:
    for place in guard.places:
        person = place.person
        yield [_named(person.short_name, place), person.stated_number, person.full_name]
    for note in wording.empty_places(guard):
        yield [note]


def _run_together(guard: Guard) -> Iterator[list[str]]:
    names = [_named(place.person, place) for place in guard.places] + wording.empty_places(guard)
    for start in range(0, len(names), NAMES_IN_A_ROW):
        yield [", ".join(names[start : start + NAMES_IN_A_ROW])]


def _closing_blocks(edition: Edition) -> list[Block]:
    notes = []
    for bulletin in edition.noted:
        lines = stationery.lines_of(bulletin.notes)
        if lines and bulletin.roster and edition.printout.is_grouped:
            notes.append(Row([str(bulletin.roster)], is_subheading=True))
        for line in lines:
            notes += [Row([part]) for part in textwrap.wrap(line, LETTERS_IN_A_ROW)]
    changes = [Row([line]) for line in edition.changes]
    blocks = [
        Block(_("Notes of the day"), notes),
        Block(_("Changes since the last bulletin"), changes),
    ]
    return [block for block in blocks if block.rows]
