"""Units of several forces, entered through the pages, then solved and published."""

from collections import defaultdict

import pytest

from people.models import Force, Person, Unit
from people.unit.ranks import install_ranks
from scheduling.models import Assignment, Month, Part
from scheduling.roster.gaps import gaps_in
from scheduling.roster.snapshot import SATURDAY
from tests import factories
from tests.factories import JUNE, SmallUnit
from tests.scheduling.setup.pages import add_roster, ids, ranks, send
from tests.several_rosters import short_rests


@pytest.fixture
def unit(db, travel):
    """Only its staff, who have no ranks yet."""
    Unit.objects.update_or_create(pk=1, defaults={"name": "Invented unit", "language": "en"})
    chief = Person.objects.create(
        service_number="1", war_name="Chief", is_soldier=False, is_admin=True, is_sergeant=True
    )
    return SmallUnit(admin=chief, sergeant=chief, soldiers=[], guard=None, reserve=None)


def enlist(force, strength):
    install_ranks(force=force)
    codes = [code for code, count in strength.items() for _ in range(count)]
    return [factories.add_person(f"Name{n}", 100 + n, code) for n, code in enumerate(codes)]


def add_post(admin, roster, name, people=1, **fields):
    demand = {"on_working_days": people, "on_red_days": people, "starts_at": "08:00"}
    page = send(admin, f"/posts/new/?roster={roster.pk}", name=name, **demand | fields)
    assert page.status_code == 302, page.context["form"].errors


def publish_june(unit):
    """Returns each person's duties, once nobody is short of rest and no place is empty."""
    factories.solve_month(unit, factories.open_month(unit))
    for month in Month.objects.all():
        factories.publish_draft(unit, month)
    assert (short_rests(), gaps_in(Month.objects.all(), since=JUNE)) == ([], [])
    duties = defaultdict(list)
    for duty in Assignment.objects.published().select_related("person", "post"):
        duties[duty.person].append(duty)
    return duties


def test_an_air_force_section_with_red_days_only_and_evening_classes(admin, unit):
    sergeants = enlist(Force.AIR_FORCE, {"3S": 20})
    roster = add_roster(admin, "officer", "Duty sergeant")
    send(admin, "/people/several/", person=ids(sergeants[:2]), roster=roster.pk, part=Part.RED_ONLY)
    student = sergeants[-1]
    send(admin, "/absences/weekly/new/", person=student.pk, weekdays=[1, 3], first_day=JUNE)
    duties = publish_june(unit)
    assert roster.name == ""
    assert all(duty.date.weekday() >= SATURDAY for s in sergeants[:2] for duty in duties[s])
    assert duties[student]
    assert {duty.date.weekday() for duty in duties[student]}.isdisjoint({1, 3})


def test_a_navy_station_with_a_reserve_who_earns_no_rest_and_short_watches(admin, unit):
    people = enlist(Force.NAVY, {"2ºSG": 5, "MN": 12, "1ºTen": 4})
    sergeants = add_roster(admin, "officer", "Petty officer", ranks=ranks("2ºSG"))
    add_post(admin, sergeants, "Reserve", kind="on_call", rest_hours=0)
    watches = add_roster(admin, "turns", "Watch", ranks=ranks("MN"), hours=4, rest_days=1)
    add_post(admin, watches, "Third watch", starts_at="15:00", hours=4)
    add_roster(admin, "officer", "Officer", ranks=ranks("1ºTen"))
    duties = publish_june(unit)
    assert sum(len(duties[sergeant]) for sergeant in people[:5]) == 60
    assert {duty.hours for sailor in people[5:17] for duty in duties[sailor]} == {4}


def test_a_fire_station_where_leaders_and_drivers_rest_longer(admin, unit):
    people = enlist(Force.FIRE_BRIGADE, {"2º Sgt": 5, "Cb": 6, "Sd": 13})
    crew = add_roster(
        admin, "other", "Crew", rest_days=3, on_working_days_0=3, on_red_days_0=3, method="queue"
    )
    send(admin, f"/posts/{crew.posts.get().pk}/", ranks=ranks("Sd"))
    send(admin, f"/people/several/?rank={ranks('Cb')[0]}", everyone="on", qualification="Driver")
    driver = people[5].qualifications.get()
    add_post(admin, crew, "Leader", ranks=ranks("2º Sgt"), rest_hours=96)
    add_post(admin, crew, "Driver", qualification=driver.pk, rest_hours=96)
    rests = {who.rank.code: own[0].rest_hours for who, own in publish_june(unit).items()}
    assert rests == {"2º Sgt": 96, "Cb": 96, "Sd": 72}


def test_a_us_navy_staff_whose_department_heads_stand_weekday_day_watches(admin, unit):
    heads = enlist(Force.US_NAVY, {"LCDR": 4, "LT": 8, "LTJG": 6})[:4]
    roster = add_roster(admin, "turns", None)
    send(admin, f"/posts/{roster.posts.last().pk}/", ranks=ranks("LT", "LTJG"))
    send(admin, "/people/several/", person=ids(heads), roster=roster.pk, part=Part.BLACK_ONLY)
    duties = publish_june(unit)
    stood = {(d.post.name, d.date.weekday() < SATURDAY) for head in heads for d in duties[head]}
    assert stood == {("Day turn", True)}
