"""Builds small invented units for the tests."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache

from django.contrib.auth.hashers import make_password
from django.test import Client
from django.utils import timezone

from people.models import Force, Person, Rank, Unit
from people.unit.ranks import install_ranks
from preferences.models import Window
from scheduling.absences import services as availability
from scheduling.absences.forms import AbsenceForm
from scheduling.models import Month, Post, Roster, Rules, Run, Strictness, Version
from scheduling.months import services as months
from scheduling.publishing import publish
from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.duties import Duty
from scheduling.roster.stored import duties_of
from scheduling.worker import jobs

JUNE = date(2027, 6, 1)
PASSWORD = "a long invented password"


def june(day):
    return JUNE.replace(day=day)


@dataclass
class SmallUnit:
    admin: Person
    sergeant: Person
    soldiers: list[Person]  # Most senior first.
    guard: Post
    reserve: Post


@cache
def _hashed_password():
    return make_password(PASSWORD)


def add_person(name, number, rank="S2", **fields):
    return Person.objects.create(
        password=_hashed_password(),
        service_number=str(number),
        full_name=f"Invented {name}",
        war_name=name,
        rank=Rank.objects.get(code=rank),
        **fields,
    )


def logged_in(person):
    client = Client()
    client.force_login(person)
    return client


def small_unit(size=18, guards=2, on_call=1):
    """Rest is 24/48 and no other rule but the weekend cap holds, which leaves room to move."""
    Unit.objects.update_or_create(pk=1, defaults={"name": "Invented unit", "language": "en"})
    install_ranks(force=Force.AIR_FORCE)
    rules = Rules.objects.create(
        rest_days=2, weekends_apart=Strictness.OFF, evens_out_months=False, around_absences="off"
    )
    Roster.objects.create(rules=rules)
    return SmallUnit(
        admin=add_person("Admin", 1, "1T", username="admin", is_admin=True, is_soldier=False),
        sergeant=add_person(
            "Sergeant", 2, "2S", username="sergeant", is_sergeant=True, is_soldier=False
        ),
        soldiers=[add_person(f"Soldier{n:02}", 7000 + n, seniority=n + 1) for n in range(size)],
        guard=Post.objects.create(name="Guard", on_working_days=guards, on_red_days=guards),
        reserve=Post.objects.create(
            name="Reserve", kind=Post.Kind.ON_CALL, on_working_days=on_call, on_red_days=on_call
        ),
    )


def fresh(month):
    return Month.objects.get(pk=month.pk)


def open_month(unit, first_day=JUNE, **limits):
    window = Window(deadline=timezone.now() + timedelta(5), **limits)
    return months.open_month(first_day=first_day, window=window, actor=unit.admin)


def run_jobs():
    """Do what a worker would."""
    while run := Run.objects.filter(state=Run.State.QUEUED).last():
        jobs.execute(run.pk)


def solve_month(unit, month):
    months.close_month(month=month, actor=unit.admin)
    run_jobs()
    return fresh(month)


def publish_draft(unit, month):
    publish.publish_draft(month=month, draft_id=fresh(month).draft_id, actor=unit.sergeant)
    return fresh(month)


def rotation(unit, month):
    """Soldiers take turns in order. In June: 0 and 1 guard on the 1st with 2 on call, 3 and 4 on
    the 2nd with 5 on call, and so on; everyone's turn comes back each sixth day."""
    posts = [unit.guard] * unit.guard.on_working_days + [
        unit.reserve
    ] * unit.reserve.on_working_days
    return [
        Duty(
            day,
            post.pk,
            unit.soldiers[((day - JUNE).days * len(posts) + n) % len(unit.soldiers)].pk,
        )
        for day in month.days
        for n, post in enumerate(posts)
    ]


def draft_rotation(unit, month):
    Window.objects.filter(pk=month.window_id).update(is_open=False)
    duties = rotation(unit, month)
    loads = {}
    for duty in duties:
        own = loads.setdefault(str(duty.person_id), {"duty": [0, 0], "on_call": [0, 0]})
        kind = "duty" if duty.post_id == unit.guard.pk else "on_call"
        own[kind] = [own[kind][0] + 1] * 2
    set_draft(
        month=month,
        draft=store_version(month=month, duties=duties, kind=Version.Kind.SOLVED, loads=loads),
    )
    return fresh(month)


def publish_rotation(unit, month):
    return publish_draft(unit, draft_rotation(unit, month))


def days_of(month, person):
    """The days of the month on which a person is in the roster in force."""
    return sorted(duty.date.day for duty in duties_of(fresh(month).current, person=person))


def record_absence(unit, person, first_day, last_day, absence=None, **fields):
    data = {"person": person.pk, "first_day": first_day, "last_day": last_day, "reason": "medical"}
    form = AbsenceForm(data | fields, instance=absence)
    assert form.is_valid(), form.errors
    return availability.save_absence(form=form, actor=unit.admin)
