"""The switch between rosters that `partials/roster_picker.html` draws."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext as _

from common.web import whole_number
from scheduling.models import Month, Roster

MOST_IN_A_ROW = 5


class Choice(NamedTuple):
    label: str
    url: str
    is_current: bool


@dataclass(frozen=True)
class Picker:
    chosen: Roster | None  # None stands for the whole unit.
    choices: list[Choice]  # Empty where there is only one roster.

    @property
    def is_long(self) -> bool:
        return len(self.choices) > MOST_IN_A_ROW

    @property
    def query(self) -> str:
        """Carries the choice of roster to another page."""
        return f"?roster={self.chosen.pk}" if self.chosen else ""


def pick_roster(
    request: HttpRequest,
    rosters: Iterable[Roster],
    *,
    whole_unit: bool = True,
    default: Roster | None = None,
    path: str = "",
) -> Picker:
    """The roster that `?roster=<id>` names, if it is one of these.

    Otherwise it is the `default`, or the whole unit or, on a page that cannot show that, the first
    roster. The choices lead to `path`, or else to the page itself.
    """
    by_id = {roster.pk: roster for roster in rosters}
    chosen = by_id.get(whole_number(request.GET.get("roster")), default)
    if chosen is None and not whole_unit:
        chosen = next(iter(by_id.values()), None)
    if len(by_id) < 2:
        return Picker(chosen, [])
    path = path or request.path
    choices = [Choice(str(r), _address(request, path, r), r == chosen) for r in by_id.values()]
    if whole_unit:
        choices.insert(0, Choice(_("All rosters"), _address(request, path, None), chosen is None))
    return Picker(chosen, choices)


def pick_month(page: str, month: Month, months: Iterable[Month]) -> Picker:
    """Leads from one roster's `page` to the same page of these other rosters' months."""
    choices = [Choice(str(m.roster), reverse(page, args=[m]), m == month) for m in months]
    return Picker(month.roster, choices if len(choices) > 1 else [])


def _address(request: HttpRequest, path: str, roster: Roster | None) -> str:
    query = request.GET.copy()
    query.pop("page", None)
    query.pop("roster", None)
    if roster:
        query["roster"] = str(roster.pk)
    return f"{path}?{query.urlencode()}" if query else path
