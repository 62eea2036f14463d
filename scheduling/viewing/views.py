"""Looking at a roster: as a calendar, by day, as a grid, and in figures."""

from datetime import date, timedelta

from django.db.models import Count
from django.http import HttpResponse
from django.shortcuts import render

from common.dates import weeks_of
from common.web import page_of
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Assignment, Month, MonthKey, Notice, Post
from scheduling.notices.services import mark_seen
from scheduling.roster.addresses import get_month, overseen_month, to_month
from scheduling.roster.commitments import as_commitments
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import gaps_in
from scheduling.roster.granted import verdicts
from scheduling.roster.legality import inherited_short_rests, waivers_in
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import duties_of, live_months
from scheduling.viewing.days import day_roster, office_day_off
from scheduling.viewing.grid import daily_totals, grid_rows
from scheduling.viewing.statistics import statistics_of

GRID_PAGE_SIZE = 100
READ_IN_THE_CALENDAR = [Notice.Kind.PUBLISHED, Notice.Kind.DUTY_TOMORROW]


def current_roster(request: Request) -> HttpResponse:
    month = (
        live_months().exclude(current=None).first() or Month.objects.exclude(current=None).last()
    )
    return to_month(month, "roster") if month else render(request, "viewing/none.html")


def calendar(request: Request, key: MonthKey) -> HttpResponse:
    month, person = get_month(key), request.user
    if month.current is None:
        return render(request, "viewing/none.html", {"month": month})
    mark_seen(person=person, month=month, kind__in=READ_IN_THE_CALENDAR)
    staffing, duties = staffing_of(month), duties_of(month.current, person=person)
    mine = {duty.date: staffing.post[duty.post_id] for duty in duties}
    serving = month.current.assignments.filter(post__kind=Post.Kind.DUTY)
    headcount = dict(serving.values_list("date").annotate(Count("id")))

    def cell(day: date) -> dict[str, object]:
        red = day in staffing.red_days
        return {"date": day, "post": mine.get(day), "red": red, "people": headcount.get(day, 0)}

    published = Month.objects.exclude(current=None)
    context = {
        "month": month,
        "today": clock.today(),
        "weeks": [[day and cell(day) for day in week] for week in weeks_of(key.first_day)],
        "holidays": sorted((day, name) for day, name in staffing.red_days.items() if name),
        "verdicts": verdicts(month.window, month.current, person),
        "earlier": published.filter(first_day__lt=key.first_day).last(),
        "later": published.filter(first_day__gt=key.first_day).first(),
    }
    return render(request, "viewing/calendar.html", context)


def one_day(request: Request, day: date) -> HttpResponse:
    context = {
        "day": day_roster(day),
        "today": clock.today(),
        "eve": day - timedelta(1),
        "morrow": day + timedelta(1),
    }
    return render(request, "viewing/day.html", context)


@allow(*STAFF)
def today(request: Request) -> HttpResponse:
    moment = clock.wall_time()
    now = moment.date()
    gaps = gaps_in(live_months().exclude(current=None), since=now)
    eve = now - timedelta(1)
    outgoing = as_commitments(Assignment.objects.published().filter(date=eve))
    is_relieved = all(duty.hours.end(eve) <= moment for duty in outgoing)
    office_day, off_duty = office_day_off(now)
    context = {
        "days": [day_roster(now), day_roster(now + timedelta(1))],
        "today": now,
        "gaps": gaps,
        "outgoing": None if is_relieved else eve,
        "first_to_repair": next((gap for gap in gaps if not gap.has_begun), None),
        "office_day": office_day,
        "off_duty": off_duty,
    }
    return render(request, "viewing/today.html", context)


@allow(*STAFF)
def grid(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    version = month.current or month.draft
    if version is None:
        return render(request, "viewing/none.html", {"month": month})
    crew = Crew(month)
    page = page_of(request, matching(crew.people, request.GET.get("q", "")), GRID_PAGE_SIZE)
    context = {
        "month": month,
        "version": version,
        "page": page,
        "days": [(day, day in crew.staffing.red_days) for day in month.days],
        "rows": grid_rows(crew, version, list(page)),
        "totals": daily_totals(crew, version),
        "waivers": waivers_in(month, version),
        "short_rests": inherited_short_rests(crew, version),
    }
    return render(request, "viewing/grid.html", context)


def statistics(request: Request, key: MonthKey) -> HttpResponse:
    month = get_month(key)
    version = month.current or (month.draft if request.user.is_staff else None)
    if version is None:
        return render(request, "viewing/none.html", {"month": month})
    crew = Crew(month)
    figures = statistics_of(crew, version)
    context = {
        "month": month,
        "figures": figures,
        "own": next((row for row in figures.rows if row.person == request.user), None),
    }
    if request.user.is_staff:
        found = {person.pk for person in matching(crew.people, request.GET.get("q", ""))}
        context["page"] = page_of(
            request, [row for row in figures.rows if row.person.pk in found], 25
        )
    return render(request, "viewing/statistics.html", context)
