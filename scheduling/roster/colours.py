"""The colours of days. Where they are counted, brown lies within black and purple within red."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date, timedelta

from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from scheduling.models import Month, Part, RedDay
from scheduling.roster.snapshot import SATURDAY
from scheduling.solver.problem import Colour

BLACK, RED, BROWN, PURPLE = "black", "red", "brown", "purple"
WITHIN = {PURPLE: RED, BROWN: BLACK}
TITLES = {
    BLACK: _("Black days"),
    RED: _("Red days"),
    BROWN: _("Brown days"),
    PURPLE: _("Purple days"),
}
LETTERS = {
    RED: pgettext_lazy("letter for red day", "R"),
    BROWN: pgettext_lazy("letter for brown day", "B"),
    PURPLE: pgettext_lazy("letter for purple day", "P"),
}
PARTS_IN = {
    BLACK: (Part.EVERY_DAY, Part.BLACK_ONLY),
    RED: (Part.EVERY_DAY, Part.RED_ONLY),
    BROWN: (Part.EVERY_DAY, Part.BLACK_ONLY),
    PURPLE: (Part.EVERY_DAY, Part.RED_ONLY),
}
FEASTS_APART_DAYS = 14  # Christmas and New Year go to different people.


class Palette:
    """The colour of any day, from one query."""

    def __init__(self) -> None:
        declared = dict(RedDay.objects.values_list("date", "is_feast"))
        self.holidays = set(declared)
        self.feasts = {day for day, is_feast in declared.items() if is_feast}

    def colour_of(self, day: date, further: Collection[str]) -> str:
        """For a roster that counts these `further` colours. Brown is the eve of a red day."""
        if self._is_red(day):
            return PURPLE if PURPLE in further and day in self.feasts else RED
        return BROWN if BROWN in further and self._is_red(day + timedelta(1)) else BLACK

    def by_colour(self, days: Iterable[date], further: Collection[str]) -> dict[str, list[date]]:
        coloured = defaultdict(list)
        for day in days:
            coloured[self.colour_of(day, further)].append(day)
        return coloured

    def further_days(self, month: Month) -> dict[str, list[date]]:
        """The month's days of each further colour that it counts, the most important first."""
        further = month.rules.further_colours
        days = self.by_colour(month.days, further)
        return {colour: days[colour] for colour in further}

    def _is_red(self, day: date) -> bool:
        return day.weekday() >= SATURDAY or day in self.holidays


def solver_colours(month: Month, *, of_repair: bool = False) -> tuple[Colour, ...]:
    """A repair by wishes moves nobody for the sake of a brown day, but still parts the feasts."""
    if not month.rules.further_colours:
        return ()
    colours = []
    for colour, days in Palette().further_days(month).items():
        is_heeded = colour == PURPLE or month.rules.is_queue or not of_repair
        apart_days = FEASTS_APART_DAYS if colour == PURPLE else 0
        heeded = tuple(days) if is_heeded else ()
        colours.append(Colour(id=colour, days=heeded, apart_days=apart_days))
    return tuple(colours)
