"""Reads what a unit holds, in the shape of a release's `facts.json`.

When a model changes, change how its facts are read here, never the pinned file.
"""

import csv
import json
from collections import defaultdict
from io import StringIO

from django.apps import apps
from icalendar import Calendar

PERSON = "person__service_number"

# For each kind of fact, its model and the fields that make a row.
STORED = {
    "unit": ("people.Unit", "name parent_command force time_zone language region"),
    "people": ("people.Person", "service_number full_name war_name rank__code joined_on left_on"),
    "logins": (
        "people.Person",
        "service_number username password is_active is_soldier is_sergeant is_admin",
    ),
    "qualifications": ("people.Qualification", "name people__service_number"),
    "absences": ("people.Absence", f"{PERSON} first_day last_day reason note"),
    "posts": ("scheduling.Post", "name kind starts_at qualification__name ranks__code"),
    "red_days": ("scheduling.RedDay", "date name"),
    "date_demands": ("scheduling.DateDemand", "date post__name demand"),
    "months": ("scheduling.Month", "first_day window__is_open window__deadline current draft"),
    "versions": (
        "scheduling.Version",
        "id month__first_day number kind parent reason published_at published_by__service_number",
    ),
    "wishes": ("preferences.Wish", f"{PERSON} date kind for_on_call"),
    "swaps": (
        "scheduling.Swap",
        "id state giver__service_number taker__service_number date post__name return_date",
    ),
    "pins": ("scheduling.Pin", f"{PERSON} date post__name"),
    "special_loads": ("scheduling.SpecialLoad", f"{PERSON} month__first_day duties on_call_days"),
    "prior_duties": ("scheduling.PriorDuty", f"{PERSON} date"),
    "opening_tally": ("scheduling.OpeningBalance", f"{PERSON} black red on_call"),
    "notices": ("scheduling.Notice", f"id {PERSON} kind acknowledged_at"),
    # Since release 2.
    "rosters": (
        "scheduling.Roster",
        "name slug place first_month retired_from sections only_named ranks__code",
    ),
    "rules": (
        "scheduling.Rules",
        "roster__slug month__first_day month__roster__slug method rest_days least_rest_hours "
        "weekends_apart weekend_caps around_absences colours red_first favours_refused_wishes",
    ),
    "members": ("scheduling.Membership", f"roster__slug {PERSON} part"),
    "keepers": ("scheduling.Keeper", f"{PERSON} rosters__slug"),
    "post_hours": ("scheduling.Post", "roster__slug name code hours rest_hours retired_from"),
    "earlier_hours": ("scheduling.EarlierHours", "post__name until starts_at hours rest_hours"),
    "duty_hours": (
        "scheduling.Assignment",
        f"version date {PERSON} starts_at hours rest_hours rests_by_day",
    ),
    "last_duties": ("scheduling.LastDuty", f"roster__slug {PERSON} colour date"),
    "opening_colours": ("scheduling.OpeningBalance", f"roster__slug {PERSON} brown purple"),
    "feasts": ("scheduling.RedDay", "date is_feast"),
    "weekly": (
        "scheduling.WeeklyUnavailability",
        f"{PERSON} weekdays first_day last_day lowers_share note",
    ),
    "imposed": ("scheduling.ImposedDuty", f"{PERSON} name date starts_at hours rest_hours"),
    "no_shows": ("scheduling.NoShow", f"{PERSON} date post__name"),
    "offers": ("scheduling.Swap", "id offered_to__service_number"),
    "ranks_held": ("people.RankHeld", f"{PERSON} since rank__code"),
    "qualifications_held": (
        "people.QualificationHeld",
        f"{PERSON} since qualification__name is_held",
    ),
    "stationery": ("scheduling.Stationery", "since header title opening fixed_rows signatures"),
    "bulletins": ("scheduling.Bulletin", "day roster__slug number notes"),
    "wall": ("scheduling.Wall", "secret"),
}
ASSIGNMENT = f"date post__name {PERSON} rostered__service_number origin pinned waiver"


def rows_of(model, fields):
    """Rows as JSON would give them back, in an order that no database decides."""
    rows = apps.get_model(model).objects.values_list(*fields.split())
    as_json = sorted(json.dumps(row, default=str) for row in rows)
    return [json.loads(row) for row in as_json]


def stored(names):
    return {name: rows_of(*STORED[name]) for name in names}


def rosters():
    """The assignments of every version, by its id."""
    by_version = defaultdict(list)
    for version_id, *assignment in rows_of("scheduling.Assignment", f"version {ASSIGNMENT}"):
        by_version[str(version_id)].append(assignment)
    return dict(by_version)


def spreadsheet(client, address):
    """The rows of a CSV download, headings first."""
    response = client.get(address, follow=True)
    assert response.status_code == 200, address
    text = response.getvalue().decode("utf-8-sig")
    return list(csv.reader(StringIO(text), delimiter=";"))


def events(client, address):
    """The id, sequence number, start and end of each event in a calendar feed."""
    response = client.get(address, follow=True)
    assert response.status_code == 200, address
    calendar = Calendar.from_ical(response.getvalue())
    return sorted(
        [str(event["uid"]), int(event["sequence"]), event.start.isoformat(), event.end.isoformat()]
        for event in calendar.events
    )
