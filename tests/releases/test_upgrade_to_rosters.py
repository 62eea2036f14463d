"""Release 1's unit becomes one roster, and nobody is disturbed by it."""

import pytest

from people.models import Person
from scheduling.models import Assignment, Month, Notice, Roster, Run, Version
from scheduling.roster.crew import Crew
from scheduling.roster.keepers import keepers_of
from scheduling.roster.legality import inherited_short_rests
from scheduling.roster.stored import duties_of
from scheduling.worker.housekeeping import keep_house
from tests.factories import JUNE, fresh, run_jobs
from tests.releases.test_releases import RELEASES, client_for, restore

RELEASE_1 = RELEASES[0]


@pytest.fixture(autouse=True)
def _upgraded(transactional_db, travel):
    travel(RELEASE_1.pinned["now"])
    restore(RELEASE_1.folder / "backup.zip")


def ids_of_work():
    """Less the checks of coverage, which come by the clock in any release."""
    tables = (Run.objects.rostering(), Notice.objects, Version.objects, Assignment.objects)
    return [set(rows.values_list("pk", flat=True)) for rows in tables]


def approve(month):
    draft_id = fresh(month).draft_id
    client_for(RELEASE_1.pinned, "sergeant").post(
        f"/months/{month.first_day:%Y-%m}/publish/", {"draft": draft_id}
    )
    assert draft_id
    assert fresh(month).current_id == draft_id
    return fresh(month)


def short_pairs(month):
    found = inherited_short_rests(Crew(month), month.current)
    return {(rest.earlier.cell, rest.later.cell) for _, rest in found}


def test_nothing_is_solved_again_and_what_waited_can_be_approved(travel):
    roster = Roster.objects.get()
    assert set(keepers_of(roster.pk)) == set(Person.objects.filter(is_sergeant=True))
    assert keepers_of(roster.pk).count() == 2

    before = ids_of_work()
    for moment in ("2027-06-10 12:00", "2027-06-10 14:00"):
        travel(moment)
        keep_house()
        run_jobs()
    assert ids_of_work() == before

    june, july = Month.objects.exclude(draft=None)
    approve(june)
    approve(july)
    keep_house()
    assert ids_of_work()[0] == before[0]


def test_short_rests_are_listed_and_a_later_repair_leaves_them():
    keep_house()
    june = approve(Month.objects.get(first_day=JUNE))
    assert (
        "short when counted in hours"
        in client_for(RELEASE_1.pinned, "sergeant").get("/months/2027-06/grid/").text
    )
    short = short_pairs(june)
    assert any(earlier[0].day > 12 for earlier, _ in short)

    in_short = {person_id for (_, _, person_id), _ in short}
    to_come = duties_of(june.current, date__gte=JUNE.replace(day=20), pinned=False)
    lost = next(duty for duty in to_come if duty.person_id not in in_short)
    absence = {"person": lost.person_id, "first_day": lost.date, "last_day": lost.date}
    client_for(RELEASE_1.pinned, "admin").post("/absences/new/", absence | {"reason": "medical"})
    run_jobs()
    repaired = approve(june)
    assert lost not in duties_of(repaired.current)
    assert short_pairs(repaired) == short
