from functools import partial

import pytest

from scheduling.models import Origin, Version
from scheduling.publishing import publish as publishing
from scheduling.publishing import solving
from scheduling.roster.stored import duties_of
from tests import factories
from tests.factories import days_of, fresh, june, record_absence, run_jobs
from tests.racing import race


@pytest.fixture
def edit(unit, collecting, client_of):
    """Confirms a hand edit of the guard place that `person` holds on a day."""

    def confirm(person, day, query, **fields):
        month, client = fresh(collecting), client_of(unit.sergeant)
        address = f"/days/{june(day)}/{unit.guard.pk}/{person.pk}/confirm/?{query}"
        return client.post(
            address, {"base": month.current_id or month.draft_id} | fields, follow=True
        )

    return confirm


def test_the_picker_says_who_is_legal_and_why_the_others_are_not(unit, published, client_of):
    record_absence(unit, unit.soldiers[10], june(13), june(13))
    page = client_of(unit.sergeant).get(f"/days/2027-06-13/{unit.guard.pk}/{unit.soldiers[0].pk}/")
    reasons = {
        option.person.war_name: [b.reason for b in option.breaches]
        for option in page.context["options"]
    }
    assert list(reasons)[:2] == ["Soldier11", "Soldier09"]
    assert reasons["Soldier09"] == []
    assert reasons["Soldier10"] == ["Away on Sun 13 Jun."]
    assert reasons["Soldier01"] == ["Already rostered on that day."]
    assert "Less than 24/48 rest: Sun 13 Jun, Mon 14 Jun." in reasons["Soldier03"]


def test_breaking_a_rule_needs_a_waiver_that_later_repairs_live_with(unit, published, edit):
    tired = unit.soldiers[3]
    assert "required" in edit(unit.soldiers[0], 19, f"to={tired.pk}").text
    assert days_of(published, tired) == [2, 8, 14, 20, 26]
    edit(unit.soldiers[0], 19, f"to={tired.pk}", reason="Commander's order", waive="on")

    record_absence(unit, unit.soldiers[6], june(15), june(15))
    run_jobs()
    month = factories.publish_draft(unit, published)
    assert days_of(month, tired) == [2, 8, 14, 19, 20, 26]
    assert duties_of(month.current, person=tired, date=june(19))[0].waiver == "Commander's order"


def test_no_waiver_puts_an_absent_person_on_duty(unit, published, edit):
    record_absence(unit, unit.soldiers[9], june(13), june(13))
    edit(unit.soldiers[0], 13, f"to={unit.soldiers[9].pk}", reason="Anyway", waive="on")
    assert fresh(published).current.number == 1


def test_a_move_changes_places_with_someone(unit, published, edit):
    edit(unit.soldiers[0], 19, f"day=2027-06-20&post={unit.guard.pk}&to={unit.soldiers[3].pk}")
    assert days_of(published, unit.soldiers[0]) == [1, 7, 13, 20, 25]
    assert days_of(published, unit.soldiers[3]) == [2, 8, 14, 19, 26]


def test_a_post_cannot_get_more_people_than_it_needs(unit, published, edit):
    page = edit(unit.soldiers[0], 19, f"day=2027-06-20&post={unit.guard.pk}")
    assert "Guard has enough people on Sun 20 Jun." in page.text


def test_a_past_day_can_be_corrected_and_raises_no_warning(
    unit, published, edit, travel, client_of
):
    travel("2027-06-20 12:00")
    record_absence(unit, unit.soldiers[3], june(2), june(2))
    edit(unit.soldiers[0], 13, f"to={unit.soldiers[9].pk}")
    edit(unit.soldiers[1], 13, "")
    assert len(duties_of(fresh(published).current, date=june(13), post=unit.guard)) == 1
    assert 13 in days_of(published, unit.soldiers[9])
    assert "Uncovered" not in client_of(unit.sergeant).get("/today/").text
    assert not published.runs.exists()


def test_an_edit_of_an_overtaken_version_is_refused(unit, published, edit):
    edit(unit.soldiers[0], 13, f"to={unit.soldiers[9].pk}")
    page = edit(unit.soldiers[1], 13, f"to={unit.soldiers[10].pk}", base=published.current_id)
    assert "The roster has changed since you opened this page" in page.text
    assert fresh(published).current.number == 2


def test_a_pin_on_a_draft_survives_solving_again(unit, drafted, client_of):
    duty = duties_of(drafted.draft, post=unit.guard)[0]
    address = f"/days/{duty.date}/{duty.post_id}/{duty.person_id}/pin/"
    client_of(unit.sergeant).post(address, {"base": drafted.draft_id})
    drafted.window.wishes.create(person_id=duty.person_id, date=duty.date, kind="unwanted")
    solving.start_solve(month=drafted, actor=unit.sergeant)
    run_jobs()
    assert duty._replace(pinned=True) in duties_of(fresh(drafted).draft)


def test_history_shows_the_diff_and_restores_as_a_new_version(
    unit, published, edit, client_of, travel
):
    client = client_of(unit.sergeant)
    edit(unit.soldiers[0], 7, f"to={unit.soldiers[9].pk}")
    edit(unit.soldiers[0], 19, f"to={unit.soldiers[10].pk}", reason="Invented errand")
    page = client.get("/months/2027-06/history/3/").text
    assert all(
        part in page
        for part in ("2S Sergeant", "Invented errand", "+ Sat 19 Jun · Guard", "Not acknowledged")
    )

    travel("2027-06-10 12:00")
    client_of(unit.sergeant).post(
        "/months/2027-06/history/1/restore/", {"base": fresh(published).current_id}
    )
    current = fresh(published).current
    assert (current.number, current.kind, current.parent.number) == (4, Version.Kind.RESTORE, 3)
    assert days_of(published, unit.soldiers[0]) == [1, 13, 19, 25]


@pytest.mark.django_db(transaction=True)
def test_of_two_changes_from_one_parent_only_one_is_published(unit, published, slot_of):
    publish = partial(
        publishing.publish_change,
        month=published,
        parent_id=published.current_id,
        kind=Version.Kind.EDIT,
        reason="",
        actor=unit.sergeant,
    )
    changes = [
        slot_of(published, unit.soldiers[n], 13).given_to(unit.soldiers[9].pk, Origin.EDIT)
        for n in (0, 1)
    ]
    assert race(*(partial(publish, change=change) for change in changes)) == 1
    assert fresh(published).current.number == 2
