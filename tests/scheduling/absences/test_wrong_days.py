from datetime import date

import pytest

from people.models import Absence
from tests.factories import june


@pytest.mark.parametrize(
    ("last_day", "message"),
    [
        (june(1), "cannot come before the first"),
        (date(2072, 6, 9), "Check the year"),
        ("soon", "valid date"),
    ],
)
def test_a_wrong_absence_names_its_fault(unit, client_of, last_day, message):
    fields = {
        "person": unit.soldiers[0].pk,
        "first_day": june(5),
        "last_day": last_day,
        "reason": "leave",
    }
    assert message in client_of(unit.admin).post("/absences/new/", fields).text
    assert not Absence.objects.exists()
