"""One person's duties as an iCalendar feed."""

from datetime import date, datetime, timedelta

from django.utils.crypto import salted_hmac
from icalendar import Calendar, Event, Timezone

from common.text import one_line
from people.models import Person, Unit
from people.unit import clock
from scheduling.models import Assignment
from scheduling.papers.wording import in_place_of, roster_title
from scheduling.roster.periods import Period

YEAR = timedelta(days=366)
REFRESH = "PT1H"


def personal_calendar(person: Person, unit: Unit) -> bytes:
    """From a year ago on. A duty that they lose is left out, which removes it from their phone."""
    today = clock.today()
    assignments = list(
        Assignment.objects.filter(
            version__in=Period(today - YEAR).months().values("current"), person=person
        )
        .select_related("post", "version", "rostered__rank")
        .defer("version__loads", "version__vacated")
        .order_by("date")
    )
    calendar = Calendar()
    calendar.add("prodid", "-//Escala//Duty roster//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", one_line(roster_title(person)))
    calendar.add("x-published-ttl", REFRESH)
    days = [today, *(assignment.date for assignment in assignments)]
    calendar.add_component(_zone(unit, min(days), max(days)))
    for assignment in assignments:
        calendar.add_component(_event(assignment, unit))
    return bytes(calendar.to_ical())


def _zone(unit: Unit, first_day: date, last_day: date) -> Timezone:
    margin = timedelta(days=31)
    return Timezone.from_tzinfo(unit.zone, unit.time_zone, first_day - margin, last_day + margin)


def _event(assignment: Assignment, unit: Unit) -> Event:
    post, version = assignment.post, assignment.version
    start = datetime.combine(assignment.date, assignment.starts_at, unit.zone)
    event = Event()
    # Nobody has two duties on one day, so this names the event in every version and at any address.
    key = salted_hmac("calendar event", f"{assignment.person_id} {assignment.date}")
    event.add("uid", f"{key.hexdigest()}@escala")
    event.add("sequence", version.number)
    event.add("dtstamp", version.published_at)
    event.add("dtstart", start)
    # The guard changes by the wall clock, also on the night when the clocks change.
    event.add("dtend", start + timedelta(hours=assignment.hours))
    kind = post.get_kind_display()
    event.add("summary", one_line(post if post.name == kind else f"{kind}: {post}"))
    event.add("location", one_line(unit))
    if assignment.rostered and assignment.rostered_id != assignment.person_id:
        event.add("description", one_line(in_place_of(assignment.rostered)))
    return event
