"""Which rosters of a calendar month a page shows, and which of them its reader oversees."""

from dataclasses import dataclass

from django.http import Http404
from django.urls import reverse

from people.roles import Request
from scheduling.models import Month, MonthKey
from scheduling.roster.keepers import rosters_overseen_by
from scheduling.roster.picker import Picker, pick_roster
from scheduling.roster.stored import months_on


@dataclass(frozen=True)
class Scope:
    every_month: list[Month]
    picker: Picker
    overseen_ids: set[int]  # Of rosters.

    @property
    def months(self) -> list[Month]:
        chosen = self.picker.chosen
        return [month for month in self.every_month if chosen in (None, month.roster)]

    @property
    def published(self) -> list[Month]:
        return [month for month in self.months if month.current_id]

    @property
    def awaited(self) -> list[str]:
        """The names of the rosters that are not yet published."""
        return [str(month.roster) for month in self.months if not month.current_id]

    @property
    def overseen(self) -> list[Month]:
        return [month for month in self.months if month.roster_id in self.overseen_ids]

    @property
    def month(self) -> Month:
        """The one that stands for the page where only one can."""
        return (self.overseen or self.months)[0]

    @property
    def title(self) -> str:
        return str(self.month) if self.picker.chosen else self.month.name

    @property
    def has_staff_tabs(self) -> bool:
        return len(self.months) == 1 and bool(self.overseen)


def scope_of(request: Request, key: MonthKey, page: str) -> Scope:
    """The whole unit, unless the address or its query names one roster."""
    months = list(months_on(key.first_day))
    by_slug = {month.roster.slug: month.roster for month in months}
    if not months or (key.slug and key.slug not in by_slug):
        raise Http404
    picker = pick_roster(
        request,
        by_slug.values(),
        default=by_slug[key.slug] if key.slug else None,
        path=reverse(page, args=[key.first_day]),
    )
    overseen = rosters_overseen_by(request.user).values_list("pk", flat=True)
    return Scope(months, picker, set(overseen))
