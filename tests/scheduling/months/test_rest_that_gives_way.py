from scheduling.models import ImposedDuty, Notice, Rules, Strictness
from scheduling.publishing.repairing import needs_repair
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs
from tests.several_rosters import short_rests

MONTH = "/months/2027-06/"


def test_a_first_roster_shortens_the_fewest_rests_and_says_so(
    unit, collecting, sergeant, client_of, decide
):
    Rules.objects.update(least_rest_hours=24)
    for soldier in unit.soldiers[8:]:  # Eight are left for the nine places of three days.
        record_absence(unit, soldier, june(8), june(10))
    month = factories.solve_month(unit, collecting)
    assert "no other way</dt><dd>24</dd>" in sergeant.get(f"{MONTH}settings/").text
    assert sergeant.get(MONTH).text.count("24 h of rest, where 48 h are owed") == 1

    decide(month)
    [(earlier, later)] = short_rests()
    assert (earlier.date, later.date) == (june(8), june(10))
    assert Notice.objects.get(kind=Notice.Kind.SHORT_REST).person == later.person
    told = client_of(later.person).get("/").text
    assert "Only 24 h of rest, where 48 h are owed: Tue 8 Jun, Thu 10 Jun." in told
    assert not needs_repair(fresh(month))


def test_a_rest_shortened_by_a_repair_is_no_gap_until_it_is_too_short(
    unit, collecting, travel, client_of, decide
):
    Rules.objects.update(rest_days=5, least_rest_hours=48, weekend_caps=Strictness.OFF)
    month = factories.publish_rotation(unit, fresh(collecting))
    travel("2027-06-29 12:00")
    record_absence(unit, unit.soldiers[15], june(30), june(30))
    run_jobs()
    assert "Shortened rests" in client_of(unit.sergeant).get(MONTH).text
    decide(month)
    keep_house()
    [(_, later)] = short_rests()
    assert later.date == june(30)
    assert not needs_repair(fresh(month))

    ImposedDuty.objects.create(person=later.person, date=june(29), name="Parade", hours=2)
    assert needs_repair(fresh(month))


def test_as_a_remedy_it_takes_effect_only_with_its_repair(
    unit, collecting, travel, apply_remedy, decide
):
    Rules.objects.update(rest_days=5, weekend_caps=Strictness.OFF)
    month = factories.publish_rotation(unit, fresh(collecting))
    travel("2027-06-29 12:00")
    record_absence(unit, unit.soldiers[15], june(30), june(30))
    run_jobs()
    assert apply_remedy(month, "least_rest").rules.least_rest_hours is None
    decide(month)
    assert fresh(month).rules.least_rest_hours == 96
    assert not needs_repair(fresh(month))
    assert Notice.objects.filter(kind=Notice.Kind.SHORT_REST).count() == 1
