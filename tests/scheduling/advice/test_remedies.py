import pytest
from django.core.exceptions import ValidationError
from django.db import connection
from django.test.utils import CaptureQueriesContext

from people.models import AuditEntry, Person
from scheduling.advice.coverage.queries import last_check
from scheduling.advice.coverage.remedies import apply_remedy
from scheduling.advice.coverage.services import keep_checks_current
from scheduling.models import DateDemand, Post, Roster, Rules, Run, Stage, Strictness
from scheduling.publishing.repairing import needs_repair
from scheduling.roster.staffing import staffing_of
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs

MONTH = "/months/2027-06/"
HTMX = {"HX-Request": "true"}


def set_rules(month, **rules):
    Rules.objects.filter(pk=month.rules_id).update(**rules)


def offered(month):
    remedies = last_check(month).result["remedies"]
    return ["+".join(step["code"] for step in remedy) for remedy in remedies]


def apply(unit, month, code):
    number = offered(month).index(code) + 1
    apply_remedy(month=month, check_id=last_check(month).pk, number=number, actor=unit.sergeant)
    run_jobs()
    return fresh(month)


def test_an_impossible_month_names_its_cause_and_one_click_solves_it(unit, collecting, client_of):
    set_rules(collecting, rest_days=3, weekend_caps=Strictness.OFF)
    Person.objects.filter(pk__in=[one.pk for one in unit.soldiers[11:]]).update(is_active=False)
    impossible = factories.solve_month(unit, collecting)
    Rules.objects.exclude(roster=None).update(rest_days=3)
    client = client_of(unit.sergeant)
    page = client.get(MONTH).text
    assert "need 12 different soldiers and you have 11." in page
    for remedy in ("Do without on-call.", "Let rest fall to 48 hours", "Add 1 soldier."):
        assert remedy in page
    check, rest = last_check(impossible).pk, offered(impossible).index("least_rest") + 1
    client.post(f"{MONTH}remedy/", {"check": check, "remedy": rest})
    run_jobs()
    assert factories.publish_draft(unit, impossible).rules.least_rest_hours == 48
    assert Roster.main().standing_rules().least_rest_hours is None
    assert AuditEntry.objects.get(action="Applied a remedy").detail.startswith("Let rest fall")


def test_on_call_is_dropped_for_this_month_only(unit, collecting):
    collecting.special_loads.create(person=unit.soldiers[0], duties=3, on_call_days=2)
    for soldier in unit.soldiers[2:]:
        record_absence(unit, soldier, june(9), june(9))
    month = apply(unit, factories.solve_month(unit, collecting), "drop_on_call")
    staffing = staffing_of(factories.publish_draft(unit, month))
    assert not any(staffing.demand(unit.reserve.pk, day) for day in month.days)
    assert month.special_loads.get().on_call_days == 0
    assert Post.objects.get(pk=unit.reserve.pk).on_working_days == 1


def test_weekends_in_a_row_can_be_published_even_when_pins_cause_them(unit, collecting):
    set_rules(
        collecting, rest_days=1, weekends_apart=Strictness.ALWAYS, weekend_caps=Strictness.OFF
    )
    for day in (5, 12):
        collecting.pins.create(person=unit.soldiers[0], post=unit.guard, date=june(day))
    month = factories.solve_month(unit, collecting)
    assert offered(month) == ["unpin", "weekends_apart"]
    assert apply(unit, month, "weekends_apart").rules.weekends_apart == Strictness.IF_POSSIBLE
    assert {5, 12} <= set(factories.days_of(factories.publish_draft(unit, month), unit.soldiers[0]))


def test_only_the_clashing_pin_and_load_are_removed(unit, collecting, client_of):
    for day in (3, 4, 20):
        collecting.pins.create(person=unit.soldiers[0], post=unit.guard, date=june(day))
    for soldier, duties in ((1, 12), (2, 3)):
        collecting.special_loads.create(person=unit.soldiers[soldier], duties=duties)
    month = factories.solve_month(unit, collecting)
    page = client_of(unit.admin).get(MONTH).text
    assert "The load of S2 Soldier01 asks for 12 duties, and only 10 fit" in page
    month = apply(unit, month, "unpin+free_loads")
    assert month.stage == Stage.REVIEW
    assert (month.pins.count(), month.special_loads.get().duties) == (2, 3)


def test_a_remedy_is_refused_if_it_is_stale_or_was_not_offered(unit, collecting):
    for soldier in unit.soldiers[2:]:
        record_absence(unit, soldier, june(9), june(9))
    month = factories.solve_month(unit, collecting)
    check = last_check(month).pk
    for number in (0, offered(month).index("add_people") + 1, 99):
        with pytest.raises(ValidationError, match="not one of the remedies"):
            apply_remedy(month=month, check_id=check, number=number, actor=unit.admin)
    factories.add_person("Newcomer", 9000)
    with pytest.raises(ValidationError, match="The month has changed"):
        apply_remedy(month=month, check_id=check, number=1, actor=unit.admin)
    assert not month.demands.exists()


@pytest.mark.parametrize("code", ["extra_load", "lower_demand"])
def test_a_repair_beyond_one_extra_duty_each_has_remedies(
    unit, collecting, travel, client_of, code
):
    set_rules(collecting, rest_days=1, weekend_caps=Strictness.OFF)
    month = factories.publish_rotation(unit, collecting)
    travel("2027-06-18 12:00")
    for soldier in (0, 3, 6, 9, 12, 15, 1):  # Fourteen duties, for eleven others.
        record_absence(unit, unit.soldiers[soldier], june(19), june(30))
    run_jobs()
    page = client_of(unit.sergeant).get(MONTH).text
    assert "one extra duty each" in page
    draft = apply(unit, month, code).draft_id
    keep_house()
    assert fresh(month).draft_id == draft
    assert not needs_repair(factories.publish_draft(unit, month))
    assert not DateDemand.objects.filter(date__lt=june(19)).exists()


def test_the_check_runs_while_wishes_are_collected(unit, collecting, client_of):
    client = client_of(unit.sergeant)
    assert "Checking…" in client.get(MONTH).text
    assert not Run.objects.exists()
    keep_house()
    run_jobs()
    assert "The unit can cover this month." in client.get(MONTH).text

    for soldier in unit.soldiers[2:]:
        record_absence(unit, soldier, june(9), june(9))
    assert "The unit can cover this month." not in client.get(MONTH).text
    for _ in range(2):
        client.post(f"{MONTH}check/", headers=HTMX)
    run_jobs()
    page = client.get(f"{MONTH}check/", headers=HTMX).text
    assert "Wed 9 Jun needs 3 soldiers and you have 2 who can serve." in page
    assert Run.objects.count() == 1

    assert apply(unit, collecting, "lower_demand").stage == Stage.COLLECTING
    assert "The unit can cover this month." in client.get(MONTH).text


def test_taps_start_no_new_check_and_an_idle_round_builds_no_problem(unit, collecting, travel):
    keep_checks_current()
    first = last_check(collecting).pk
    collecting.window.wishes.create(person=unit.soldiers[0], date=june(9), kind="wanted")
    with CaptureQueriesContext(connection) as queries:
        keep_checks_current()
    assert not any("people_person" in query["sql"] for query in queries)
    travel("2027-05-20 15:00")
    keep_checks_current()
    assert last_check(collecting).pk == first


def test_old_advice_is_pruned_and_old_solves_are_not(unit, collecting, travel):
    keep_checks_current()
    factories.solve_month(unit, collecting)
    travel("2027-08-01 12:00")
    keep_house()
    assert [run.kind for run in Run.objects.all()] == [Run.Kind.SOLVE]


def test_a_shortened_rest_is_not_called_a_weekend_exception(unit, collecting, client_of):
    set_rules(collecting, least_rest_hours=24)
    for day in (1, 3):
        collecting.pins.create(person=unit.soldiers[0], post=unit.guard, date=june(day))
    keep_checks_current()
    run_jobs()
    assert "exceptions to the rules on weekends or rest" in client_of(unit.sergeant).get(MONTH).text
