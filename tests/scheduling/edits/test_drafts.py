import pytest

from tests import factories
from tests.factories import fresh, june, record_absence


@pytest.fixture
def replace(unit, client_of):
    """Confirms, waiver and all, that someone takes Soldier00's guard on the 13th."""

    def confirm(taker, base_id):
        address = f"/days/2027-06-13/{unit.guard.pk}/{unit.soldiers[0].pk}/confirm/?to={taker.pk}"
        fields = {"base": base_id, "reason": "Invented order", "waive": "on"}
        return client_of(unit.sergeant).post(address, fields, follow=True)

    return confirm


def test_an_edit_of_a_draft_that_was_replaced_is_refused(unit, collecting, replace):
    seen = factories.draft_rotation(unit, collecting).draft_id
    newer = factories.draft_rotation(unit, collecting).draft_id
    assert "has changed since you opened this page" in replace(unit.soldiers[9], seen).text
    assert fresh(collecting).draft_id == newer


def test_no_waiver_puts_an_absent_person_in_a_draft(unit, collecting, replace):
    absent = unit.soldiers[9]
    record_absence(unit, absent, june(13), june(13))
    draft_id = factories.draft_rotation(unit, collecting).draft_id
    assert "Away on Sun 13 Jun." in replace(absent, draft_id).text
    assert fresh(collecting).draft_id == draft_id
