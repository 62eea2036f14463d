"""The words that several papers share."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from django.utils.formats import date_format
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext

from common.dates import last_of_month
from common.text import one_line
from people.models import Person
from people.unit import clock
from scheduling.papers.printouts import Printout
from scheduling.viewing.days import Day, Guard


def distinct_names(people: Iterable[Person]) -> dict[int, str]:
    """By id, rank and war name; with the service number where two people share them."""
    names = {person: str(person) for person in people}
    uses = Counter(name.casefold() for name in names.values())
    return {p.pk: name if uses[name.casefold()] == 1 else p.label for p, name in names.items()}


def period_name(first_day: date, last_day: date) -> str:
    if first_day.day == 1 and last_day == last_of_month(first_day):
        return capfirst(date_format(first_day, "YEAR_MONTH_FORMAT"))
    if first_day == last_day:
        return date_format(first_day)
    return f"{date_format(first_day)} – {date_format(last_day)}"


def red_letter() -> str:
    return pgettext("letter for red day", "R")


def roster_title(subject: object) -> str:
    return _("Duty roster · %(subject)s") % {"subject": subject}


def day_heading(day: Day) -> str:
    heading = f"{capfirst(date_format(day.date, 'l'))}, {date_format(day.date)}"
    return one_line(f"{heading} ({red_letter()}) {day.holiday}") if day.is_red else heading


def guard_heading(guard: Guard) -> str:
    return one_line(f"{guard.post} · {guard.hours}")


def why_empty(day: Day) -> str:
    if day.guards is None:
        return _("No roster is published for this day.")
    return _("There is no duty on this day.")


def empty_places(guard: Guard) -> list[str]:
    text = ngettext("%(places)s empty place", "%(places)s empty places", guard.missing)
    return [f"[{text % {'places': guard.missing}}]"] if guard.missing else []


def in_place_of(person: Person) -> str:
    return _("in place of %(person)s") % {"person": person}


def imprint(printout: Printout) -> str:
    """Which versions a paper shows, and when it was made: how to tell that it is out of date."""
    versions = [f"{capfirst(str(month))}: {month.current}" for month in printout.months]
    printed = _("Printed %(time)s") % {"time": date_format(clock.now(), "SHORT_DATETIME_FORMAT")}
    return " · ".join([*versions, printed])


def footer(printout: Printout) -> str:
    red_day = _("Red day")
    return f"{imprint(printout)} · ({red_letter()}) {red_day}"
