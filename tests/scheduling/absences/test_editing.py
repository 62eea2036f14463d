from datetime import date

import pytest

from scheduling.notices import outbox
from tests import factories
from tests.factories import fresh, june, record_absence, run_jobs

JULY = date(2027, 7, 1)


@pytest.fixture
def absence(unit, published, july):
    """It leaves a repair waiting in each month."""
    absence = record_absence(unit, unit.soldiers[0], june(25), JULY)
    run_jobs()
    assert fresh(published).draft
    assert fresh(july).draft
    return absence


def test_ending_an_absence_sooner_refreshes_the_later_month(unit, published, july, absence):
    record_absence(unit, absence.person, june(25), june(30), absence)
    assert fresh(july).draft is None
    assert fresh(published).draft


def test_starting_an_absence_later_refreshes_the_earlier_month(unit, published, july, absence):
    record_absence(unit, absence.person, JULY, JULY, absence)
    assert fresh(published).draft is None
    assert fresh(july).draft


def test_someone_active_again_gets_no_mail_from_before_they_left(
    unit, settings, client_of, mailoutbox
):
    settings.SENDS_MAIL = True
    returned, stayed = unit.soldiers[:2]
    for soldier in (returned, stayed):
        soldier.email = f"{soldier.war_name}@unit.example"
        soldier.save()
    factories.open_month(unit)
    admin, address = client_of(unit.admin), f"/people/{returned.pk}/active/"
    admin.post(address)
    assert "is active again" in admin.post(address, {"activate": ""}, follow=True).text
    outbox.send_due_mail()
    assert [mail.to for mail in mailoutbox] == [[stayed.email]]
