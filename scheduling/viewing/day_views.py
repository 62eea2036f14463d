"""Who serves on one day, and Today."""

from collections.abc import Sequence
from datetime import date, timedelta

from django.http import HttpResponse
from django.shortcuts import render

from people.roles import STAFF, Request, allow
from people.unit import clock
from scheduling.models import Month
from scheduling.roster.gaps import gaps_in
from scheduling.roster.keepers import rosters_overseen_by
from scheduling.roster.picker import Picker, pick_roster
from scheduling.viewing.days import days_of, is_unrelieved, months_between, office_day_off


def one_day(request: Request, day: date) -> HttpResponse:
    picker, months = _pick(request, months_between(day, day))
    context = {
        "picker": picker,
        "day": days_of(months, day, day, gaps=None if request.user.is_staff else ())[0],
        "today": clock.today(),
        "eve": day - timedelta(1),
        "morrow": day + timedelta(1),
    }
    return render(request, "viewing/day.html", context)


@allow(*STAFF)
def today(request: Request) -> HttpResponse:
    now = clock.wall_time()
    day = now.date()
    eve, morrow = day - timedelta(1), day + timedelta(1)
    picker, months = _pick(request, months_between(day, date.max))
    overseen = set(rosters_overseen_by(request.user))
    gaps = gaps_in([m for m in months if m.current_id and m.roster in overseen], since=day)
    under_way = [month for month in months if month.first_day <= morrow]
    office_day, off_duty = office_day_off(day, picker.chosen)
    context = {
        "picker": picker,
        "days": days_of(under_way, day, morrow, gaps),
        "today": day,
        "gaps": gaps,
        "outgoing": eve if is_unrelieved(eve, now, picker.chosen) else None,
        "first_to_repair": next((gap for gap in gaps if not gap.has_begun), None),
        "office_day": office_day,
        "off_duty": off_duty,
    }
    return render(request, "viewing/today.html", context)


def _pick(request: Request, months: Sequence[Month]) -> tuple[Picker, list[Month]]:
    """Of these months, those of the roster that the reader chose, or all."""
    picker = pick_roster(request, [month.roster for month in months])
    return picker, [month for month in months if picker.chosen in (None, month.roster)]
