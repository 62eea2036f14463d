"""The menu. It only hides what a role cannot use; each view checks the role itself."""

from functools import cache
from typing import Any, NamedTuple

from django.http import HttpRequest
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from people.models import Person, Role
from people.roles import STAFF
from scheduling.models import Roster
from scheduling.queue.rosters import queue_rosters

EVERYONE = tuple(Role)
SOLDIER, SERGEANT, ADMIN = (Role.SOLDIER,), (Role.SERGEANT,), (Role.ADMIN,)
TABS_ON_A_PHONE = 4
ROSTER_PAGES = ("roster", "day", "why_not", "replace", "move", "confirm_edit")


_url_of = cache(reverse)


class Entry(NamedTuple):
    page: str
    label: object
    icon: str
    roles: tuple[Role, ...]
    also: tuple[str, ...] = ()  # Pages elsewhere that light this entry up.
    needs: str = ""  # What the unit must have for it to be shown: see `_features`.

    @property
    def url(self) -> str:
        return _url_of(self.page)


SECTIONS = {
    "": [
        Entry("home", _("Home"), "house", EVERYONE),
        Entry("today", _("Today"), "shield-check", STAFF, ("cover", "wall")),
        Entry("months", _("Months"), "calendar-range", STAFF),
        Entry("current_wishes", _("Wishes"), "hand-index", SOLDIER, ("wishes",)),
        Entry("current_roster", _("Roster"), "calendar3", EVERYONE, ROSTER_PAGES),
        Entry("swaps", _("Swaps"), "arrow-left-right", SOLDIER + SERGEANT),
        Entry("tally", _("Tally"), "grid-3x3", EVERYONE),
        Entry("queue", _("Queue"), "list-ol", EVERYONE, needs="a queue"),
        Entry("paperwork", _("Print"), "printer", STAFF),
    ],
    _("Unit"): [
        Entry("people", _("People"), "people", STAFF),
        Entry("absences", _("Absences"), "person-dash", STAFF),
        Entry("rosters", _("Set up rosters"), "collection", ADMIN, needs="several rosters"),
        Entry("posts", _("Posts"), "geo-alt", ADMIN, ("qualification", "new_qualification")),
        Entry("calendar", _("Calendar"), "calendar-event", ADMIN),
        Entry("rules", _("Rules"), "sliders", ADMIN, needs="one roster"),
        Entry("unit", _("Unit settings"), "building", ADMIN, ("checklist",)),
        Entry("audit", _("Audit log"), "journal-text", ADMIN),
        Entry("status", _("Status"), "activity", ADMIN),
    ],
    _("You"): [
        Entry("notices", _("Notices"), "bell", EVERYONE),
        Entry("account", _("Account"), "person-circle", EVERYONE),
        Entry("help", _("Help"), "question-circle", EVERYONE),
    ],
}

MONTH_TABS = [
    ("month", _("Overview"), STAFF),
    ("grid", _("Grid"), STAFF),
    ("roster", _("Calendar"), EVERYONE),
    ("statistics", _("Statistics"), EVERYONE),
    ("what_if", _("What if"), STAFF),
    ("history", _("History"), STAFF),
    ("month_settings", _("Settings"), STAFF),
]


def menu(request: HttpRequest) -> dict[str, Any]:
    person = getattr(request, "user", None)
    if not isinstance(person, Person):
        return {}
    held = person.roles
    features = _features()
    allowed = {
        title: [e for e in entries if held.intersection(e.roles) and e.needs in features]
        for title, entries in SECTIONS.items()
    }
    current = _current_entry(request, [entry for entries in allowed.values() for entry in entries])
    return {
        "menu": [(title, entries) for title, entries in allowed.items() if entries],
        "tabs": allowed[""][:TABS_ON_A_PHONE],
        "month_tabs": [(page, label) for page, label, roles in MONTH_TABS if held & {*roles}],
        "current_entry": current,
        "unseen_notices": lambda: person.notices.news().count(),
    }


def _features() -> set[str]:
    """What the unit has that brings an entry into the menu."""
    features = {"", "several rosters" if Roster.objects.count() > 1 else "one roster"}
    if queue_rosters().exists():
        features.add("a queue")
    return features


def _current_entry(request: HttpRequest, entries: list[Entry]) -> Entry | None:
    name = request.resolver_match and request.resolver_match.url_name
    named = (entry for entry in entries if name in (entry.page, *entry.also))
    above = (e for e in entries if e.page != "home" and request.path.startswith(e.url))
    return next(named, None) or next(above, None)
