"""Looking at a month: as a calendar, as a grid, and in figures."""

from datetime import date
from typing import Any

from django.http import HttpResponse
from django.shortcuts import redirect, render

from common.dates import weeks_of
from common.web import page_of, whole_number
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Month, MonthKey, Notice, Post, Version
from scheduling.notices.services import mark_seen
from scheduling.roster.addresses import overseen_month
from scheduling.roster.colours import LETTERS, TITLES
from scheduling.roster.crew import Crew, crews_of
from scheduling.roster.gaps import gaps_in
from scheduling.roster.granted import verdicts
from scheduling.roster.keepers import keeps, rosters_overseen_by
from scheduling.roster.legality import inherited_short_rests, waivers_in
from scheduling.roster.picker import pick_month
from scheduling.roster.stored import live_months, months_on
from scheduling.viewing.calendar import Glance
from scheduling.viewing.codes import codes_of
from scheduling.viewing.drawing import Pen
from scheduling.viewing.grid import (
    daily_totals,
    day_headings,
    day_rows,
    days_a_page,
    grid_rows,
    holders_of,
)
from scheduling.viewing.own import own_duties
from scheduling.viewing.scope import Scope, scope_of
from scheduling.viewing.statistics import ids_of, statistics_across

GRID_PAGE_SIZE = 100
FIGURES_PAGE_SIZE = 25
DAYS_LISTED_ON_A_PHONE = 7
READ_IN_THE_CALENDAR = [Notice.Kind.PUBLISHED, Notice.Kind.DUTY_TOMORROW]


def current_roster(request: Request) -> HttpResponse:
    month = (
        live_months().exclude(current=None).first() or Month.objects.exclude(current=None).last()
    )
    return redirect("roster", month.first_day) if month else render(request, "viewing/none.html")


def calendar(request: Request, key: MonthKey) -> HttpResponse:
    """The reader's own duties and wishes are those of every roster, whichever is chosen."""
    scope, person, today = scope_of(request, key, "roster"), request.user, clock.today()
    if not scope.published:
        return _no_roster(request, scope)
    month = scope.month
    mark_seen(person=person, month__window=month.window_id, kind__in=READ_IN_THE_CALENDAR)
    watched = [each for each in scope.overseen if each.current_id and each.last_day >= today]
    glance = Glance(scope.published, today, gaps_in(watched, since=today))
    mine = {duty.date: duty for duty in own_duties(person, month.first_day, month.last_day)}

    def cell(day: date) -> dict[str, object]:
        is_red = day in glance.red_days
        return {"date": day, "own": mine.get(day), "red": is_red, "summary": glance.summary(day)}

    cells = {day: cell(day) for day in month.days}
    to_come = [cells[day] for day in month.days if day >= today]
    published = Month.objects.exclude(current=None)
    if scope.picker.chosen:
        published = published.filter(roster=scope.picker.chosen)
    context = {
        **_heading(scope),
        "today": today,
        "weeks": [[day and cells[day] for day in week] for week in weeks_of(key.first_day)],
        "next_days": to_come[:DAYS_LISTED_ON_A_PHONE],
        "legend": glance.legend,
        "holidays": sorted((day, name) for day, name in glance.red_days.items() if name),
        "verdicts": verdicts(scope.every_month, person) if person.is_soldier else [],
        "earlier": published.filter(first_day__lt=key.first_day).last(),
        "later": published.filter(first_day__gt=key.first_day).first(),
    }
    return render(request, "viewing/calendar.html", context)


@allow(*STAFF)
def grid(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    overseen = months_on(month.first_day).filter(roster__in=rosters_overseen_by(request.user))
    context: dict[str, Any] = {"month": month, "picker": pick_month("grid", month, overseen)}
    version = month.current or month.draft
    if version is None:
        context |= {"title": month, "oversees": True, "has_staff_tabs": True}
        return render(request, "viewing/none.html", context)
    crew = Crew(month)
    posts = crew.staffing.posts
    only_post = crew.staffing.post.get(whole_number(request.GET.get("post")))
    pen = Pen(codes_of(posts), keeps(request.user, month.roster_id), only_post)
    context |= {
        "version": version,
        "pen": pen,
        "posts": [(post, pen.codes[post.pk]) for post in posts],
        "waivers": waivers_in(month, version),
        "short_rests": inherited_short_rests(crew, version),
    }
    if request.GET.get("by") == "post":
        context |= _by_post(request, crew, version, [only_post] if only_post else posts)
        return render(request, "viewing/grid_by_post.html", context)
    context |= _by_person(request, crew, version, only_post)
    return render(request, "viewing/grid_by_person.html", context)


def _by_person(
    request: Request, crew: Crew, version: Version, only_post: Post | None
) -> dict[str, Any]:
    people, posts = matching(crew.people, request.GET.get("q", "")), crew.staffing.posts
    if only_post:
        people, posts = holders_of(only_post, people, version), [only_post]
    page = page_of(request, people, GRID_PAGE_SIZE)
    rows = grid_rows(crew, version, list(page))
    further = crew.month.rules.further_colours
    return {
        "page": page,
        "days": day_headings(crew),
        "further_colours": [(LETTERS[each], TITLES[each]) for each in further],
        "has_on_call": any(post.is_on_call for post in crew.staffing.posts),
        "any_excused": any(row.is_ever_excused for row in rows),
        "rows": rows,
        "totals": daily_totals(crew, version, posts),
        "any_elsewhere": any(row.serves_elsewhere for row in rows),
    }


def _by_post(request: Request, crew: Crew, version: Version, posts: list[Post]) -> dict[str, Any]:
    page = page_of(request, crew.month.days, days_a_page(crew, posts))
    return {"page": page, "columns": posts, "rows": day_rows(crew, version, posts, list(page))}


def statistics(request: Request, key: MonthKey) -> HttpResponse:
    """Anyone reads the totals. People's own figures are for those who oversee their rosters."""
    scope = scope_of(request, key, "statistics")
    months = scope.published or [month for month in scope.overseen if month.draft_id]
    if not months:
        return _no_roster(request, scope)
    crews = crews_of(months)
    rosters = []
    for crew in crews:
        version = crew.month.current or crew.month.draft
        assert version
        rosters.append((crew, version))
    figures = statistics_across(rosters)
    context = {
        **_heading(scope),
        "figures": figures,
        "has_wishes": not all(month.rules.is_queue for month in months),
        "own": next((row for row in figures.rows if row.person == request.user), None),
    }
    if overseen := [crew for crew in crews if crew.month in scope.overseen]:
        members = figures.among(ids_of(overseen))
        found = matching([row.person for row in members.rows], request.GET.get("q", ""))
        listed = members.among({person.pk for person in found})
        context |= {"members": members, "page": page_of(request, listed.rows, FIGURES_PAGE_SIZE)}
    return render(request, "viewing/statistics.html", context)


def _heading(scope: Scope) -> dict[str, Any]:
    """What `viewing/month.html` reads."""
    return {
        "scope": scope,
        "month": scope.month,
        "title": scope.title,
        "picker": scope.picker,
        "oversees": bool(scope.overseen),
        "has_staff_tabs": scope.has_staff_tabs,
    }


def _no_roster(request: Request, scope: Scope) -> HttpResponse:
    return render(request, "viewing/none.html", _heading(scope))
