"""A month's own page, which shows the stage that it has reached."""

from datetime import date, timedelta
from typing import Any

from django.conf import settings
from django.http import HttpResponse
from django.shortcuts import render
from django_htmx.http import HttpResponseClientRefresh

from common.web import page_of
from people.models import Person
from people.personnel.queries import matching
from people.roles import STAFF, Request, allow
from scheduling.advice.wording import Wording
from scheduling.models import Month, MonthKey, Notice, Run, Stage
from scheduling.months.queries import (
    frame,
    left_empty_by_draft,
    steps_of,
    takes_wishes,
    why_wishes_stay_closed,
)
from scheduling.notices.services import mark_seen
from scheduling.publishing import solving
from scheduling.publishing.amendment_words import describe_amendment
from scheduling.publishing.amendments import read_amendment
from scheduling.publishing.looking_ahead import DAYS_AHEAD
from scheduling.publishing.shortened_rests import shortened_rests
from scheduling.publishing.swap_checks import swap_warnings
from scheduling.publishing.terms import last_run, terms_of
from scheduling.roster.addresses import overseen_month
from scheduling.roster.comparisons import change_made_by, compare
from scheduling.roster.crew import Crew
from scheduling.roster.gaps import cover_to_come, gaps_past
from scheduling.roster.leaps import clock_is_in_doubt
from scheduling.roster.members import members_of
from scheduling.setup.calendar.holidays import unticked_holidays
from scheduling.solver.result import Reason
from scheduling.viewing.statistics import statistics_of

READ_HERE = [Notice.Kind.TO_REVIEW, Notice.Kind.SENT_BACK, Notice.Kind.NO_ROSTER]
NAMES_A_PAGE = 24


@allow(*STAFF)
def overview(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    mark_seen(person=request.user, month=month, kind__in=READ_HERE)
    stage = month.stage
    context = frame(month, "month", request.user) | _progress(month)
    context["clock_is_in_doubt"] = clock_is_in_doubt()
    context["last_day_ahead"] = _last_day_ahead(month, context["run"])
    context["steps"], context["step"] = steps_of(month, stage)
    context["remedied"] = describe_amendment(read_amendment(month.remedies))
    if stage in (Stage.COLLECTING, Stage.REVIEW):
        context["unticked_holidays"] = unticked_holidays(month)
    if stage == Stage.COLLECTING:
        context |= _answers(request, month)
    elif stage == Stage.CLOSED:
        context |= _reopening(month) | {"missing": solving.what_is_missing(month)}
    elif stage == Stage.REVIEW:
        context |= _reopening(month) | _review(month)
    elif stage == Stage.PUBLISHED:
        context |= _upkeep(month, is_keeper=context["is_keeper"])
        context |= _proposal(month, context["run"])
    return render(request, f"months/stages/{stage}.html", context)


@allow(*STAFF)
def progress(request: Request, key: MonthKey) -> HttpResponse:
    month = overseen_month(request, key)
    if not month.is_being_solved:
        return HttpResponseClientRefresh()
    return render(request, "months/_progress.html", {"month": month, **_progress(month)})


def _progress(month: Month) -> dict[str, Any]:
    return {
        "run": last_run(month),
        "ahead": solving.ahead_of(month) if month.awaits_turn else [],
        "has_broker": bool(settings.REDIS_URL),
    }


def _last_day_ahead(month: Month, run: Run | None) -> date | None:
    """The last day known to be coverable, if the run could not look as far ahead as it tried."""
    days = run.result.get("looked_ahead") if run else None
    return None if days in (None, DAYS_AHEAD) else month.last_day + timedelta(days)


def _answers(request: Request, month: Month) -> dict[str, Any]:
    asked = [] if month.rules.is_queue else members_of(month.roster)
    answered = set(month.window.wishes.values_list("person", flat=True).distinct())
    silent = [person for person in asked if person.pk not in answered]
    query = request.GET.get("q", "")
    return {
        "takes_wishes": takes_wishes(month),
        "soldiers": len(asked),
        "answered": len(asked) - len(silent),
        "page": page_of(request, matching(asked, query) if query else silent, NAMES_A_PAGE),
        "missing": solving.what_is_missing(month),
    }


def _reopening(month: Month) -> dict[str, Any]:
    return {"takes_wishes": takes_wishes(month), "stay_closed": why_wishes_stay_closed(month)}


def _review(month: Month) -> dict[str, Any]:
    assert month.draft
    figures = None if month.rules.is_queue else statistics_of(Crew(month), month.draft)
    return {
        "figures": figures,
        "left_empty": left_empty_by_draft(month),
        "shortened": shortened_rests(month, month.draft),
    }


def _upkeep(month: Month, *, is_keeper: bool) -> dict[str, Any]:
    assert month.current
    crew = Crew(month)
    cover = cover_to_come(crew)
    unacknowledged = month.notices.unacknowledged().values("person")
    return {
        "is_over": crew.staffing.is_over,
        "has_on_call": any(post.is_on_call for post in crew.staffing.posts),
        "gaps": cover.gaps,
        "surplus": cover.has_surplus,
        "lacks_past_days": is_keeper and _lacks_past_days(month),
        "unaware": Person.objects.filter(pk__in=unacknowledged, is_active=True).by_seniority(),
    }


def _lacks_past_days(month: Month) -> bool:
    starts_late = month.starts_on > month.first_day or bool(month.starts_after)
    return starts_late or bool(gaps_past(month))


def _proposal(month: Month, run: Run | None) -> dict[str, Any]:
    """The repair or new roster that awaits approval, or why making one afresh found none."""
    terms = terms_of(run)
    context = {"is_afresh": terms.is_afresh, "amended": describe_amendment(terms.amendment)}
    if month.draft:
        change = change_made_by(month.draft)
        context["comparisons"] = compare(month.current, change)
        context["shortened"] = shortened_rests(month, month.draft, change)
        context["swap_warnings"] = swap_warnings(month, change)
        context["left_empty"] = left_empty_by_draft(month)
    elif run and terms.is_afresh:
        wording, reasons = Wording(of_repair=False), run.result.get("reasons", ())
        context["reasons"] = [wording.reason(Reason.model_validate(each)) for each in reasons]
    return context
