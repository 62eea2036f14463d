from datetime import date

import pytest
from django.core.exceptions import ValidationError

from people.models import Absence
from scheduling.absences import services as availability
from scheduling.edits import services as edits
from scheduling.models import DateDemand, Notice, Origin, Post, Run, SpecialLoad, Version
from scheduling.publishing import repairing
from scheduling.publishing.returns import lost_duties
from scheduling.roster.comparisons import change_made_by
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from scheduling.worker import housekeeping
from tests.factories import days_of, fresh, june, publish_draft, record_absence, run_jobs


@pytest.fixture(autouse=True)
def _mid_june(published, travel):
    travel("2027-06-10 12:00")


def proposed(month):
    run_jobs()
    return change_made_by(fresh(month).draft)


def test_an_absence_prepares_a_repair_that_waits_for_approval(unit, published, client_of):
    soldier, sergeant = unit.soldiers[0], client_of(unit.sergeant)
    record_absence(unit, soldier, june(12), june(14))
    change = proposed(published)
    assert [duty.cell for duty in change.removed] == [(june(13), unit.guard.pk, soldier.pk)]
    assert len(change.added) == 1
    assert 13 in days_of(published, soldier)
    assert "Soldier00 cannot serve" in sergeant.get("/today/").text
    assert "it touches 2 people" in sergeant.get("/months/2027-06/").text

    publish_draft(unit, published)
    assert days_of(published, soldier) == [1, 7, 19, 25]
    assert "Uncovered" not in sergeant.get("/today/").text
    assert {notice.person_id for notice in Notice.objects.unacknowledged()} == change.person_ids


def test_an_absence_that_touches_no_duty_starts_nothing(unit, published):
    record_absence(unit, unit.soldiers[0], june(14), june(18))
    assert not Run.objects.exists()


def test_the_past_and_the_duty_under_way_stay(unit, published):
    soldier = unit.soldiers[9]  # On the 4th, 10th, 16th...
    record_absence(unit, soldier, june(1), june(17))
    assert [duty.date.day for duty in proposed(published).removed] == [16]


def test_a_duty_that_has_not_begun_today_is_repaired(unit, published, travel):
    travel("2027-06-10 06:00")
    record_absence(unit, unit.soldiers[9], june(10), june(10))
    assert [duty.date.day for duty in proposed(published).removed] == [10]
    travel("2027-06-10 09:30")
    with pytest.raises(ValidationError, match="has begun"):
        publish_draft(unit, published)


def test_an_absence_across_months_repairs_both(unit, published, july):
    record_absence(unit, unit.soldiers[0], june(24), date(2027, 7, 3))
    assert [duty.date for duty in proposed(published).removed] == [june(25)]
    assert [duty.date for duty in proposed(july).removed] == [date(2027, 7, 1)]


def test_next_months_duties_count_for_rest(unit, published, july):
    record_absence(unit, unit.soldiers[15], june(30), june(30))
    [cover] = proposed(published).added
    assert cover.person_id in {soldier.pk for soldier in unit.soldiers[6:9]}  # 27 June and 3 July


def test_solving_again_keeps_agreed_swaps(unit, published, slot_of):
    giver, taker = unit.soldiers[0], unit.soldiers[3]
    given, returned = slot_of(published, giver, 19).duty, slot_of(published, taker, 20).duty
    swaps.enter(month=published, duty=given, taker=taker, returned=returned, actor=unit.sergeant)
    for soldier in unit.soldiers[9:11]:
        record_absence(unit, soldier, june(11), june(30))
    assert proposed(published)
    month = publish_draft(unit, published)
    kept = duties_of(month.current, origin=Origin.SWAP)
    assert sorted((d.date.day, d.person_id) for d in kept) == [(19, taker.pk), (20, giver.pk)]


def test_a_deactivated_person_is_replaced_and_told_nothing(unit, published):
    soldier = unit.soldiers[0]
    availability.set_active(person=soldier, active=False, actor=unit.admin)
    run_jobs()
    publish_draft(unit, published)
    assert days_of(published, soldier) == [1, 7]
    assert not soldier.notices.filter(kind=Notice.Kind.CHANGED).exists()


def test_someone_with_a_special_load_takes_up_no_slack(unit, published):
    for soldier in unit.soldiers[9:11]:  # With 11, the only ones rested on the 13th.
        SpecialLoad.objects.create(month=published, person=soldier, duties=5)
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    assert [duty.person_id for duty in proposed(published).added] == [unit.soldiers[11].pk]


def test_a_cancelled_absence_takes_its_repair_with_it(unit, published):
    for _ in range(2):
        absence = record_absence(unit, unit.soldiers[0], june(13), june(13))
        assert proposed(published)
        availability.delete_absence(absence=absence, actor=unit.admin)
        assert fresh(published).draft is None


def test_a_discarded_repair_is_not_proposed_again(unit, published, client_of):
    record_absence(unit, unit.soldiers[0], june(13), june(13))
    run_jobs()
    client_of(unit.sergeant).post(
        "/months/2027-06/send-back/", {"draft": fresh(published).draft_id, "note": "No"}
    )
    housekeeping.keep_house()
    run_jobs()
    assert fresh(published).draft is None


def test_someone_back_early_is_offered_their_days(unit, published, client_of):
    soldier, admin = unit.soldiers[0], client_of(unit.admin)
    absence = record_absence(unit, soldier, june(11), june(30))
    run_jobs()
    publish_draft(unit, published)
    assert "Restore their days" not in admin.get("/absences/").text

    record_absence(unit, soldier, june(11), june(15), absence)
    assert "Restore their days" in admin.get("/absences/").text
    admin.post(f"/months/2027-06/give-back/{soldier.pk}/")
    run_jobs()
    month = publish_draft(unit, published)
    assert days_of(month, soldier) == [1, 7, 19, 25]
    original = month.versions.get(number=1)
    assert {d.cell for d in duties_of(month.current, date__gt=june(15))} == {
        d.cell for d in duties_of(original, date__gt=june(15))
    }


@pytest.mark.parametrize(("demand", "added", "removed"), [(3, 1, 0), (0, 0, 2)])
def test_a_change_of_demand_is_repaired_by_housekeeping(unit, published, demand, added, removed):
    DateDemand.objects.create(post=unit.guard, date=june(15), demand=demand)
    housekeeping.keep_house()
    change = proposed(published)
    assert (len(change.added), len(change.removed)) == (added, removed)
    assert publish_draft(unit, published).current.number == 2


def test_solving_the_rest_evens_out_a_hand_edit(unit, published, slot_of):
    relieved, burdened = unit.soldiers[0], unit.soldiers[9]
    slot = slot_of(published, relieved, 13)
    edits.apply_change(
        month=published,
        base_id=slot.version.pk,
        change=slot.given_to(burdened.pk, Origin.EDIT),
        kind=Version.Kind.EDIT,
        reason="",
        actor=unit.sergeant,
    )
    repairing.start_repair(month=published, actor=unit.sergeant, even_out=True)
    run_jobs()
    publish_draft(unit, published)
    assert len(days_of(published, relieved)) == len(days_of(published, burdened)) == 5
    assert 13 in days_of(published, burdened)


def test_the_reason_for_an_absence_stays_with_the_person_and_the_staff(unit, published, client_of):
    soldier = unit.soldiers[0]
    record_absence(unit, soldier, june(13), june(13), note="Invented ailment")
    substitute = proposed(published).added[0].person_id
    publish_draft(unit, published)
    assert "Invented ailment" in client_of(soldier).get("/account/").text
    assert "Invented ailment" in client_of(unit.sergeant).get("/absences/").text
    other = client_of(next(person for person in unit.soldiers if person.pk == substitute))
    for address in ("/", "/notices/", "/account/", "/days/2027-06-13/", "/months/2027-06/roster/"):
        assert not any(word in other.get(address).text for word in ("ailment", "Medical"))


def test_a_repair_never_turns_a_special_on_call_day_into_a_duty(unit, published):
    spared = unit.soldiers[2]  # On call on the 13th, and the only one left for the guard.
    SpecialLoad.objects.create(month=published, person=spared, duties=0, on_call_days=5)
    away = [unit.soldiers[0], *unit.soldiers[3:]]
    Absence.objects.bulk_create(
        Absence(person=p, first_day=june(13), last_day=june(13)) for p in away
    )
    record_absence(unit, spared, june(25), june(25))
    run_jobs()
    partial = fresh(published).draft.assignments
    assert not partial.filter(person=spared, post=unit.guard).exists()
    assert partial.filter(date=june(13), post=unit.guard).count() == 1


def test_a_day_restored_and_then_given_away_is_not_offered_again(unit, published, slot_of):
    soldier = unit.soldiers[0]
    absence = record_absence(unit, soldier, june(19), june(19))
    run_jobs()
    publish_draft(unit, published)
    availability.delete_absence(absence=absence, actor=unit.admin)
    repairing.start_repair(month=published, actor=unit.admin, give_back=soldier)
    run_jobs()
    duty = slot_of(publish_draft(unit, published), soldier, 19).duty
    swaps.enter(
        month=published, duty=duty, taker=unit.soldiers[9], returned=None, actor=unit.sergeant
    )
    assert lost_duties(fresh(published)) == []


def test_a_waiting_repair_is_made_again_only_once_it_touches_the_past(unit, published, travel):
    record_absence(unit, unit.soldiers[0], june(13), june(19))
    run_jobs()
    draft_id = fresh(published).draft_id
    travel("2027-06-12 12:00")
    housekeeping.keep_house()
    assert fresh(published).draft_id == draft_id
    travel("2027-06-13 12:00")
    housekeeping.keep_house()
    assert [duty.date.day for duty in proposed(published).removed] == [19]


def test_a_post_newer_than_the_roster_is_staffed_on_its_date(unit, published, set_demand):
    visit = Post.objects.create(name="Visit", on_working_days=3, on_red_days=3)
    set_demand(visit, june(15), 1)
    assert [(duty.date, duty.post_id) for duty in proposed(published).added] == [
        (june(15), visit.pk)
    ]


def test_a_hand_edit_that_was_undone_is_not_evened_out_again(
    unit, published, slot_of, hand_over, client_of
):
    hand_over(slot_of(published, unit.soldiers[0], 13), unit.soldiers[9])
    sergeant = client_of(unit.sergeant)
    sergeant.post("/months/2027-06/history/2/undo/", {"base": fresh(published).current_id})
    assert fresh(published).current.kind == Version.Kind.UNDO
    sergeant.post("/months/2027-06/solve/", {"even_out": ""})
    run_jobs()
    assert fresh(published).draft is None
