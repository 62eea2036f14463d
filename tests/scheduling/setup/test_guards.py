from datetime import date

from scheduling.models import Stage
from tests import factories
from tests.factories import fresh


def test_removing_a_pin_solves_the_month_again(unit, collecting, client_of):
    month, sergeant = factories.draft_rotation(unit, collecting), client_of(unit.sergeant)
    place = f"/days/2027-06-13/{unit.guard.pk}/{unit.soldiers[0].pk}/"
    sergeant.post(f"{place}pin/", {"base": month.draft_id})
    assert fresh(month).stage == Stage.REVIEW
    sergeant.post(f"/months/2027-06/settings/pins/{month.pins.get().pk}/remove/")
    assert fresh(month).stage == Stage.SOLVING


def test_typing_one_months_last_duties_keeps_anothers(unit, collecting, client_of):
    factories.open_month(unit, date(2027, 7, 1))
    admin, field = client_of(unit.admin), f"last_{unit.soldiers[0].pk}"
    typed = {
        "/months/2027-06/settings/last-duties/": date(2027, 5, 31),
        "/months/2027-07/settings/last-duties/": date(2027, 6, 30),
    }
    for address, day in typed.items():
        admin.post(address, {field: day})
    for address, day in typed.items():
        assert admin.get(address).context["form"][field].value() == day
