from collections import Counter

from people.models import Qualification
from scheduling.models import Notice, Post, Rules, Run, Version
from scheduling.roster.stored import duties_of
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import days_of, fresh, june, record_absence, run_jobs

MONTH = "/months/2027-06/"


def leave_one_for(unit, day):
    """Soldier 3 is the one, whom the rotation has on guard on the 20th."""
    *others, last = unit.soldiers[:3] + unit.soldiers[4:]
    for soldier in others:
        soldier.absences.create(first_day=june(day), last_day=june(day))
    record_absence(unit, last, june(day), june(day))  # The month follows them all at once.


def test_an_impossible_day_keeps_no_other_from_its_repair(
    unit, published, sergeant, decide, travel, client_of
):
    leave_one_for(unit, 20)
    record_absence(unit, unit.soldiers[0], june(7), june(7))
    run_jobs()
    page = sergeant.get(MONTH).text
    assert "2 places stay empty" in page
    assert page.count("may fill these places, by moving others") == 1
    assert "Sun 20 Jun needs 3 soldiers and you have 1" in page

    assert "Publish it with 2 empty places" in decide(published).text
    assert fresh(published).current.number == 1
    decide(published, with_gaps="on")
    month = fresh(published)
    assert [len(duties_of(month.current, date=june(n))) for n in (7, 20)] == [3, 1]
    assert 7 not in days_of(month, unit.soldiers[0])

    run_jobs()
    runs = Run.objects.count()
    for day in (21, 22, 23):
        travel(f"2027-05-{day} 12:00")
        keep_house()
    assert (Run.objects.count(), fresh(month).draft) == (runs, None)
    assert not Notice.objects.filter(kind=Notice.Kind.NO_ROSTER).exists()
    assert client_of(unit.sergeant).get(MONTH).text.count("Empty place") == 2

    factories.add_person("Newcomer", 9000)
    travel("2027-05-23 14:00")
    keep_house()
    run_jobs()
    assert len(duties_of(fresh(month).draft, date=june(20), post=unit.guard)) == 2


def test_a_first_roster_is_published_with_gaps_only_on_purpose(unit, collecting, sergeant, decide):
    leave_one_for(unit, 20)
    month = factories.solve_month(unit, collecting)
    assert "Cover what can be covered" in sergeant.get(MONTH).text
    for _ in range(2):
        sergeant.post(f"{MONTH}solve/", {"partly": ""})
    run_jobs()
    assert Run.objects.rostering().count() == 2
    assert "Guard (1), Reserve (1)" in sergeant.get(MONTH).text

    decide(month, past="served")
    assert fresh(month).current is None
    decide(month, with_gaps="on")
    assert len(duties_of(fresh(month).current)) == 88
    assert "Uncovered duties" in sergeant.get(MONTH).text


def test_among_equal_repairs_whoever_is_behind_goes_next(unit, published, decide):
    held = Counter(duty.person_id for duty in duties_of(published.current, post=unit.guard))
    behind = {person.pk for person in unit.soldiers if held[person.pk] < max(held.values())}
    for day, number in ((7, 0), (17, 12)):
        record_absence(unit, unit.soldiers[number], june(day), june(day))
        run_jobs()
        decide(published)
        month = fresh(published)
        assert month.current.kind == Version.Kind.REPAIR
        guard = {d.person_id for d in duties_of(month.current, post=unit.guard, date=june(day))}
        assert guard - {unit.soldiers[number + 1].pk} <= behind


def test_staff_are_told_of_a_new_place_that_nobody_can_take(unit, published, set_demand, sergeant):
    visit = Post.objects.create(
        name="Visit",
        on_working_days=0,
        on_red_days=0,
        qualification=Qualification.objects.create(name="Interpreter"),
    )
    set_demand(visit, june(15), 1)
    run_jobs()
    assert fresh(published).draft is None
    assert "may fill these places, by moving others" in sergeant.get(MONTH).text
    assert unit.sergeant.notices.get().kind == Notice.Kind.NO_ROSTER


def test_a_wish_wins_no_extra_duty_for_someone_who_is_well_ahead(unit, published):
    Rules.objects.update(evens_out_months=True)
    eager = unit.soldiers[9]  # Five duties, where the share is three and a third.
    published.window.wishes.create(person=eager, date=june(13), kind="wanted")
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    run_jobs()
    assert len(duties_of(fresh(published).draft, person=eager, post=unit.guard)) == 5
