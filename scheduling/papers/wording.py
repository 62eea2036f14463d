"""The words that several papers share."""

from collections.abc import Iterator
from datetime import date
from itertools import groupby

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from common.dates import last_of_month
from common.text import one_line
from people.models import Person
from people.unit import clock
from scheduling.models import Month, Roster
from scheduling.papers.printouts import Printout
from scheduling.roster.colours import LETTERS, RED, TITLES
from scheduling.viewing.days import Day, Guard


def period_name(first_day: date, last_day: date) -> str:
    if first_day.day == 1 and last_day == last_of_month(first_day):
        return capfirst(date_format(first_day, "YEAR_MONTH_FORMAT"))
    if first_day == last_day:
        return date_format(first_day)
    return f"{date_format(first_day)} – {date_format(last_day)}"


def colour_mark(printout: Printout, day: Day) -> str:
    """Its colour's letter in brackets, for printers that have none. A black day has no mark."""
    further = printout.further_days.get(day.date)
    colour = further or (RED if day.is_red else None)
    return f"({LETTERS[colour]})" if colour else ""


def roster_title(subject: object) -> str:
    return _("Duty roster · %(subject)s") % {"subject": subject}


def titled(title: str, printout: Printout) -> str:
    """With the name of the roster, where one was chosen."""
    return f"{title} · {printout.roster}" if printout.roster and printout.roster.name else title


def period_title(printout: Printout) -> str:
    return titled(roster_title(period_name(printout.first_day, printout.last_day)), printout)


def full_date(day: date) -> str:
    return f"{capfirst(date_format(day, 'l'))}, {date_format(day)}"


def printed_now() -> str:
    return _("Printed %(time)s") % {"time": date_format(clock.now(), "SHORT_DATETIME_FORMAT")}


def day_heading(day: Day, printout: Printout) -> str:
    return one_line(f"{full_date(day.date)} {colour_mark(printout, day)} {day.holiday}")


def guard_heading(guard: Guard) -> str:
    return one_line(f"{guard.post} · {guard.hours}")


def why_empty(day: Day) -> str:
    if day.lacks_roster:
        return _("No roster is published for this day.")
    return _("There is no duty on this day.")


def outline(printout: Printout, day: Day) -> Iterator[Roster | Guard | str]:
    """What stands under a day's heading: each roster's name, then its guards or why it has none."""
    if not day.guards:
        yield why_empty(day)
        return
    is_under_a_name = False  # From then on, a roster with no name would pass for the one above.
    for section in printout.sections(day):
        if printout.is_grouped and (is_under_a_name or not section.names_itself):
            is_under_a_name = True
            yield section.roster
        if section.guards is None:
            yield _("Not published yet.")
        else:
            yield from section.guards


def names_at(guard: Guard) -> list[str]:
    return [str(place.person) for place in guard.places] + empty_places(guard)


def empty_places(guard: Guard) -> list[str]:
    text = ngettext("%(places)s empty place", "%(places)s empty places", guard.missing)
    return [f"[{text % {'places': guard.missing}}]"] if guard.missing else []


def in_place_of(person: Person) -> str:
    return _("in place of %(person)s") % {"person": person}


def imprint(printout: Printout) -> str:
    """Which versions a paper shows, and when it was made: how to tell that it is out of date."""
    versions = []
    for name, months in groupby(printout.months, key=lambda month: month.name):
        versions.append(f"{capfirst(name)}: {', '.join(map(_version, months))}")
    return " · ".join([*versions, printed_now()])


def _version(month: Month) -> str:
    return f"{month.roster} ({month.current})" if month.roster.name else str(month.current)


def footer(printout: Printout) -> str:
    key = [f"({LETTERS[RED]}) " + _("Red day")]
    for colour in sorted(set(printout.further_days.values())):
        key.append(f"({LETTERS[colour]}) {TITLES[colour]}")
    return " · ".join([imprint(printout), *key])
