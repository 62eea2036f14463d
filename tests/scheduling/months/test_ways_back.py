import pytest
from django.db import transaction

from people.models import AuditEntry, Person
from preferences.models import Window, Wish
from scheduling.models import DateDemand, Month, Rules, Stage, Strictness
from scheduling.roster.periods import Period
from scheduling.roster.stored import duties_of
from scheduling.tally.queries import accounts
from scheduling.worker.housekeeping import keep_house
from tests import factories
from tests.factories import days_of, fresh, june, record_absence, run_jobs
from tests.several_rosters import add_roster, month_of

MONTH = "/months/2027-06/"


def served_and_owed(unit):
    tally = accounts(Period(), {person.pk for person in unit.soldiers}).values()
    return sum(a.served.duties for a in tally), round(sum(a.share.duties for a in tally))


def test_a_month_opened_by_mistake_is_deleted_after_a_warning(unit, admin, apply_remedy):
    add_roster("Night")
    for soldier in unit.soldiers[2:]:
        record_absence(unit, soldier, june(9), june(9))
    month = factories.open_month(unit, closes_itself=True)
    for day in (3, 20):
        month.window.wishes.create(person=unit.soldiers[0], date=june(day), kind="wanted")
    apply_remedy(factories.solve_month(unit, month), "lower_demand")
    assert DateDemand.objects.exists()

    assert "2 wishes will be lost for good" in admin.get(f"{MONTH}delete/").text
    for _ in range(2):
        assert admin.post(f"{MONTH}delete/", {"window": month.window_id}).url == "/months/"
    for table in (Month, Window, Wish, DateDemand):
        assert not table.objects.exists()
    assert not Rules.objects.filter(roster=None).exists()
    assert factories.open_month(unit).stage == Stage.COLLECTING


def test_a_month_with_a_published_roster_is_not_deleted(unit, admin):
    night = add_roster("Night")
    factories.publish_rotation(unit, factories.open_month(unit))
    fields = {"window": month_of(night).window_id}
    page = admin.post("/months/2027-06-night/delete/", fields, follow=True)
    assert "Main guard is published, so the month cannot be deleted" in page.text
    assert Month.objects.count() == 2


def test_opening_a_month_twice_leads_to_it(unit, admin):
    fields = {"first_day": june(1), "deadline": "2027-05-25T23:59"}
    fields |= {"max_wanted": 3, "max_unwanted": 6, "wanted_gap": 5}
    assert [admin.post("/months/new/", fields).url for _ in range(2)] == [MONTH, MONTH]
    assert Window.objects.count() == 1


def test_a_shorter_rest_takes_effect_only_with_its_repair(
    unit, collecting, travel, client_of, apply_remedy, decide
):
    Rules.objects.update(method="queue", rest_days=5, weekend_caps=Strictness.OFF)
    month = factories.publish_rotation(unit, fresh(collecting))
    travel("2027-06-03 12:00")
    record_absence(unit, unit.soldiers[0], june(19), june(19))
    run_jobs()

    apply_remedy(month, "rest", times=2)
    assert AuditEntry.objects.filter(action="Applied a remedy").count() == 1
    assert "Rest scale: 24/120 →" in client_of(unit.sergeant).get(MONTH).text
    decide(month, "send_back")
    assert fresh(month).rules.rest_days == 5

    run_jobs()
    apply_remedy(month, "rest")
    decide(month)
    month = fresh(month)
    assert month.rules.rest_days < 5
    assert len(duties_of(month.current)) == 90
    rests = dict(month.current.assignments.values_list("date", "rest_hours"))
    assert (rests[june(3)], rests[june(4)]) == (120, 24 * month.rules.rest_days)


def test_a_remedy_goes_with_its_first_draft(unit, collecting, admin, sergeant, apply_remedy):
    Rules.objects.update(rest_days=3, weekend_caps=Strictness.OFF)
    Person.objects.filter(pk__in=[one.pk for one in unit.soldiers[11:]]).update(is_active=False)
    month = apply_remedy(factories.solve_month(unit, collecting), "least_rest")
    assert "no other way: — → 48" in admin.get(MONTH).text
    Rules.objects.update(top_weight=4)

    for client, way_back in ((sergeant, "send-back/"), (admin, "reopen/"), (admin, "remedy/undo/")):
        with transaction.atomic():
            client.post(MONTH + way_back, {"draft": month.draft_id, "note": "No"})
            after = fresh(month)
            found = after.rules.least_rest_hours, after.rules.top_weight, after.draft
            assert found == (None, 4, None), way_back
            transaction.set_rollback(True)


@pytest.mark.parametrize(("past", "first_day", "duties"), [("left_out", 7, 48), ("served", 1, 60)])
def test_days_that_passed_under_a_draft_are_confirmed_or_left_out(
    unit, drafted, travel, decide, past, first_day, duties
):
    travel("2027-06-06 12:00")
    assert "18 duties of this draft have begun" in decide(drafted).text
    assert fresh(drafted).current is None
    decide(drafted, past=past)
    assert min(duties_of(fresh(drafted).current)).date == june(first_day)
    assert served_and_owed(unit) == (duties, duties)
    keep_house()
    assert not fresh(drafted).runs.active().exists()


def test_the_guard_of_days_before_the_roster_can_be_entered(unit, collecting, travel, client_of):
    travel("2027-06-03 12:00")
    month = factories.publish_draft(unit, factories.solve_month(unit, collecting))
    sergeant = client_of(unit.sergeant)
    assert f"{MONTH}past-days/" in sergeant.get(MONTH).text
    late = sergeant.post(f"{MONTH}past-days/", {"starts_on": june(9)})
    assert "up to its first rostered day" in late.text

    place = f"/days/2027-06-01/{unit.guard.pk}/0/"
    assert place in sergeant.post(f"{MONTH}past-days/", {"starts_on": june(1)}, follow=True).text
    who = unit.soldiers[7]
    fields = {"base": month.current_id, "reason": "From the guard book"}
    sergeant.post(f"{place}confirm/?to={who.pk}", fields)
    assert days_of(month, who)[0] == 1
    assert served_and_owed(unit)[0] == 27 * 2 + 1


def test_a_past_duty_of_someone_who_was_away_is_asked_about(unit, published, travel, client_of):
    travel("2027-06-09 12:00")
    sergeant, sick = client_of(unit.sergeant), unit.soldiers[0]
    assert "past-days" not in sergeant.get(MONTH).text
    factories.record_absence(unit, sick, june(7), june(13))
    assert "past-days" in sergeant.get(MONTH).text
    listed = sergeant.get(f"{MONTH}past-days/").text
    assert f"/days/2027-06-07/{unit.guard.pk}/{sick.pk}/" in listed
    assert "/days/2027-06-13/" not in listed


def test_the_month_under_way_is_suggested_when_asked_for(unit, admin):
    for asked, suggested in (("2027-05-01", "2027-05-01"), ("nonsense", "2027-06-01")):
        assert f'value="{suggested}" selected' in admin.get(f"/months/new/?first_day={asked}").text
