import time
from datetime import date
from functools import partial
from threading import Event

import pytest
from django.core.exceptions import ValidationError
from django.db import transaction

from people.models import AuditEntry
from preferences.models import Window, Wish
from preferences.selectors import marks_of, silent_soldiers
from preferences.services import set_wish
from scheduling.months import services as months
from tests import factories
from tests.factories import june
from tests.racing import race

WANTED, UNWANTED = Wish.Kind


@pytest.fixture
def mark(unit, collecting):
    def mark_day(day, kind, **options):
        options = {"person": unit.soldiers[0], "actor": unit.soldiers[0]} | options
        set_wish(window=collecting.window, day=june(day), kind=kind, **options)

    return mark_day


def marked(unit, month):
    marks = marks_of(month.window, unit.soldiers[0], for_on_call=False)
    return {day.day: kind for day, kind in marks.items()}


def test_a_day_can_be_marked_changed_and_cleared(unit, collecting, mark):
    mark(1, WANTED)
    mark(1, WANTED)
    mark(2, UNWANTED)
    assert marked(unit, collecting) == {1: WANTED, 2: UNWANTED}
    mark(1, UNWANTED)
    mark(2, None)
    assert marked(unit, collecting) == {1: UNWANTED}


@pytest.mark.parametrize(("kind", "days"), [(WANTED, [1, 6, 11]), (UNWANTED, [1, 2, 3, 4, 5, 6])])
def test_one_day_past_the_limit_is_refused(unit, collecting, mark, kind, days):
    for day in days:
        mark(day, kind)
    with pytest.raises(ValidationError, match=f"is {len(days)}"):
        mark(20, kind)
    assert sorted(marked(unit, collecting)) == days


def test_a_refused_change_keeps_the_old_mark(unit, collecting, mark):
    mark(10, WANTED)
    mark(14, UNWANTED)
    with pytest.raises(ValidationError, match="5 days apart"):
        mark(14, WANTED)
    assert marked(unit, collecting) == {10: WANTED, 14: UNWANTED}


def test_after_the_deadline_only_the_sergeant_enters_wishes(unit, collecting, mark, travel):
    travel("2027-05-26 12:00")
    with pytest.raises(ValidationError, match="closed"):
        mark(1, WANTED)
    mark(1, WANTED, actor=unit.sergeant)
    assert marked(unit, collecting) == {1: WANTED}
    assert AuditEntry.objects.first().actor == unit.sergeant


def test_nobody_enters_wishes_once_the_month_is_closed(unit, collecting, mark):
    months.close_month(month=collecting, actor=unit.admin)
    with pytest.raises(ValidationError, match="closed"):
        mark(1, WANTED, actor=unit.sergeant)


def test_a_day_of_another_month_is_refused(unit, collecting):
    soldier = unit.soldiers[0]
    with pytest.raises(ValidationError, match="not in this month"):
        set_wish(
            window=collecting.window,
            person=soldier,
            actor=soldier,
            day=date(2027, 7, 1),
            kind=WANTED,
        )


def test_on_call_wishes_need_a_window_that_keeps_them_apart(unit, collecting, mark):
    with pytest.raises(ValidationError, match="no separate"):
        mark(1, WANTED, for_on_call=True)
    collecting.window.separate_on_call = True
    collecting.window.save()
    mark(1, WANTED, for_on_call=True)
    mark(1, UNWANTED)
    assert marks_of(collecting.window, unit.soldiers[0], for_on_call=True) == {june(1): WANTED}


def test_those_who_marked_nothing_are_listed(unit, collecting, mark):
    mark(1, WANTED)
    assert list(silent_soldiers(collecting.window)) == unit.soldiers[1:]


@pytest.mark.django_db(transaction=True)
def test_racing_taps_cannot_pass_the_limit(unit, collecting, mark):
    assert race(*(partial(mark, day, WANTED) for day in (1, 6, 11, 16, 21, 26))) == 3
    assert len(marked(unit, collecting)) == 3


@pytest.mark.django_db(transaction=True)
def test_a_month_does_not_close_under_a_tap(unit, collecting, mark):
    is_marked, events = Event(), []

    @transaction.atomic
    def tap():
        mark(1, WANTED)
        is_marked.set()
        time.sleep(0.3)
        events.append("saved")

    def close():
        is_marked.wait()
        Window.objects.update(is_open=False)
        events.append("closed")

    assert race(tap, close) == 2
    assert events == ["saved", "closed"]


def test_repeating_the_tap_that_reached_the_limit_is_no_error(unit, collecting, mark):
    for day in (1, 9, 17, 17):
        mark(day, WANTED)
    assert marked(unit, collecting) == {1: WANTED, 9: WANTED, 17: WANTED}


def test_next_month_collects_wishes_while_this_one_is_live(unit, published, travel, client_of):
    travel("2027-06-15 12:00")
    july = factories.open_month(unit, date(2027, 7, 1))
    client = client_of(unit.soldiers[0])
    client.post("/months/2027-07/wishes/", {"mode": "wanted", "day": "2027-07-09/"})
    assert marks_of(july.window, unit.soldiers[0], for_on_call=False) == {date(2027, 7, 9): WANTED}
    home = client.get("/").text
    assert "Saturday, June 19" in home
    assert "Wishes for July 2027" in home


def test_days_are_shaded_by_how_many_want_their_three_places(unit, collecting, client_of):
    for day, takers in {1: 1, 2: 2, 3: 3, 4: 4}.items():
        for soldier in unit.soldiers[:takers]:
            collecting.window.wishes.create(person=soldier, date=june(day), kind=WANTED)
    weeks = client_of(unit.soldiers[9]).get("/months/2027-06/wishes/").context["weeks"]
    assert [day["contested"] for day in weeks[0] if day] == [0, 1, 1, 2, 0]
