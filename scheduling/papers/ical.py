"""One person's duties as an iCalendar feed."""

from datetime import date, datetime, timedelta
from typing import NamedTuple

from django.db.models import Max, Sum
from django.utils import timezone
from django.utils.crypto import salted_hmac
from icalendar import Calendar, Event, Timezone

from common.text import one_line
from people.models import Person, Unit
from people.personnel.history import History
from people.unit import clock
from scheduling.models import Assignment, Hours, ImposedDuty
from scheduling.papers.wording import in_place_of, roster_title
from scheduling.roster.periods import Period

YEAR = timedelta(days=366)
REFRESH = "PT1H"


class Revision(NamedTuple):
    sequence: int
    made_at: datetime


def personal_calendar(person: Person, unit: Unit) -> bytes:
    """From a year ago on. A duty that they lose is left out, which removes it from their phone."""
    today = clock.today()
    period = Period(today - YEAR)
    assignments = list(
        Assignment.objects.filter(version__in=period.months().values("current"), person=person)
        .select_related("post", "version__month__roster", "rostered__rank")
        .defer("version__loads", "version__vacated")
        .order_by("date")
    )
    imposed = list(person.imposed_duties.filter(date__gte=today - YEAR))
    revisions = _revisions(period)
    history = History({each.rostered_id for each in assignments if each.rostered_id})
    calendar = Calendar()
    calendar.add("prodid", "-//Escala//Duty roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", one_line(roster_title(person)))
    calendar.add("x-published-ttl", REFRESH)
    days = [today, *(each.date for each in assignments), *(each.date for each in imposed)]
    calendar.add_component(_zone(unit, min(days), max(days)))
    for assignment in assignments:
        revision = revisions[assignment.date.replace(day=1)]
        calendar.add_component(_rostered_event(assignment, revision, unit, history))
    for duty in imposed:
        calendar.add_component(_imposed_event(duty, unit))
    return bytes(calendar.to_ical())


def _zone(unit: Unit, first_day: date, last_day: date) -> Timezone:
    margin = timedelta(days=31)
    return Timezone.from_tzinfo(unit.zone, unit.time_zone, first_day - margin, last_day + margin)


def _revisions(period: Period) -> dict[date, Revision]:
    """By calendar month. All rosters' versions count, so it rises wherever a duty moves to."""
    months = period.months().order_by().values_list("first_day")
    totals = months.annotate(Sum("current__number"), Max("current__published_at"))
    return {first_day: Revision(versions, latest) for first_day, versions, latest in totals}


def _rostered_event(
    assignment: Assignment, revision: Revision, unit: Unit, history: History
) -> Event:
    # Nobody has two duties on one day, so this names the event in every version and roster.
    name = f"{assignment.person_id} {assignment.date}"
    event = _event(name, revision, assignment.date, assignment.timing, unit)
    post, roster = assignment.post, assignment.version.month.roster
    kind = post.get_kind_display()
    event.add("summary", one_line(post if post.name == kind else f"{kind}: {post}"))
    event.add("location", one_line(unit))
    remarks = [roster.name] if roster.name else []
    if assignment.rostered and assignment.rostered_id != assignment.person_id:
        remarks.append(in_place_of(history.on(assignment.rostered, assignment.date)))
    if remarks:
        event.add("description", one_line(" · ".join(remarks)))
    return event


def _imposed_event(duty: ImposedDuty, unit: Unit) -> Event:
    """It has no versions to count, so once changed it is another event."""
    name = f"imposed {duty.person_id} {duty.date} {duty.starts_at} {duty.hours} {duty.name}"
    event = _event(name, Revision(0, timezone.now()), duty.date, duty.timing, unit)
    event.add("summary", one_line(duty.name))
    return event


def _event(name: str, revision: Revision, day: date, hours: Hours, unit: Unit) -> Event:
    event = Event()
    event.add("uid", f"{salted_hmac('calendar event', name).hexdigest()}@escala")
    event.add("sequence", revision.sequence)
    event.add("dtstamp", revision.made_at)
    # The guard changes by the wall clock, also on the night when the clocks change.
    event.add("dtstart", hours.start(day).replace(tzinfo=unit.zone))
    event.add("dtend", hours.end(day).replace(tzinfo=unit.zone))
    return event
