"""The last duties that a queue starts from, typed or imported."""

from collections.abc import Mapping, Sequence
from datetime import date, timedelta

from django.db import transaction
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from people.audit.services import audit
from people.importing.directory import WHO, WHO_IS_NEEDED, with_people_once_each
from people.importing.plans import Plan
from people.importing.records import Record
from people.importing.schema import Field, Kind, Schema
from people.models import Area, Person, Unit
from people.unit import clock
from people.unit.rank_names import RankNames
from scheduling.models import LastDuty, Month, Roster
from scheduling.publishing.refreshing import refresh_months
from scheduling.publishing.solving import start_solve, what_is_missing
from scheduling.roster.colours import BLACK, BROWN, PURPLE, RED
from scheduling.roster.snapshot import SATURDAY

# The old roster may still run to the end of next month.
FURTHEST_AHEAD = timedelta(days=62)
LABELS = {
    BLACK: _("last black day"),
    RED: _("last red day"),
    BROWN: _("last brown day"),
    PURPLE: _("last purple day"),
}

_LAST = "(ultim[ao]|ult)?(servico|sv|dia)?(na|em)?(escala)?"
SCHEMA = Schema(
    fields=(
        *WHO,
        Field(
            BLACK,
            LABELS[BLACK],
            Kind.DAY,
            f"{_LAST}(pret[ao]|util)",
            "(last)?(black|week|working)(day)?(duty)?",
        ),
        Field(
            RED,
            LABELS[RED],
            Kind.DAY,
            f"{_LAST}vermelh[ao]",
            "(last)?(red|weekend)(day)?(duty)?",
        ),
        Field(
            BROWN,
            LABELS[BROWN],
            Kind.DAY,
            f"{_LAST}marrom",
            "(last)?brown(day)?(duty)?",
            in_template=False,
        ),
        Field(
            PURPLE,
            LABELS[PURPLE],
            Kind.DAY,
            f"{_LAST}rox[ao]",
            "(last)?purple(day)?(duty)?",
            in_template=False,
        ),
    ),
    needs=(WHO_IS_NEEDED, tuple(LABELS)),
    may_be_blank=tuple(LABELS),
)


def fault_of(day: date, colour: str) -> str:
    """Why this cannot be a last duty, if so. Any weekday may have been a holiday."""
    if day > clock.today() + FURTHEST_AHEAD:
        return gettext("This day is too far ahead to be a last duty. Check the year.")
    if colour in (BLACK, BROWN) and day.weekday() >= SATURDAY:
        return gettext("This day falls on a weekend, so it is a red day.")
    return ""


def stored_last_duties(roster: Roster) -> dict[tuple[int, str], LastDuty]:
    """By person id and colour."""
    return {(row.person_id, row.colour): row for row in roster.last_duties.all()}


def plan_last_duties(roster: Roster, records: Sequence[Record], ranks: RankNames) -> Plan[LastDuty]:
    """A date replaces the stored one of its colour, and a blank cell changes nothing."""
    plan, stored = Plan[LastDuty](), stored_last_duties(roster)
    for record, person in with_people_once_each(records, ranks, plan.faults):
        for colour, label in LABELS.items():
            if colour not in record.values:
                continue
            if cause := fault_of(record.values[colour], colour):
                plan.faults.append(record.fault(colour, cause))
                continue
            row = stored.get((person.pk, colour)) or LastDuty(roster=roster, colour=colour)
            row.person = person
            plan.put(row, {"date": record.values[colour]}, f"{person.label}, {label}")
    return plan


@transaction.atomic
def save_last_duties(
    *, roster: Roster, days: Mapping[tuple[Person, str], date | None], actor: Person
) -> None:
    """`days` go by person and colour. None removes a date, and what is left out stays."""
    Unit.lock()
    stored, lines = stored_last_duties(roster), []
    for (person, colour), day in days.items():
        row = stored.get((person.pk, colour))
        before = row.date if row else None
        if day == before:
            continue
        if day:
            roster.last_duties.update_or_create(
                person=person, colour=colour, defaults={"date": day}
            )
        elif row:
            row.delete()
        lines.append(f"{person.label}, {LABELS[colour]}: {before or '—'} → {day or '—'}")
    if lines:
        action, detail = gettext_noop("Changed the last duties"), "\n".join(lines)
        audit(actor=actor, area=Area.ROSTERS, action=action, subject=roster, detail=detail)
        reorder_drafts(roster=roster, actor=actor)
        refresh_months()


def reorder_drafts(*, roster: Roster, actor: Person | None) -> None:
    """Solve again what was drafted in the old order. The caller holds the unit's lock."""
    for month in Month.objects.filter(roster=roster, current=None, window__is_open=False):
        is_drafted = month.draft_id or month.runs.rostering().active().exists()
        if month.rules.is_queue and is_drafted and not what_is_missing(month):
            start_solve(month=month, actor=actor)
