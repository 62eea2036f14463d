from datetime import date

from scheduling.models import Month, Post, Stage
from scheduling.roster.staffing import staffing_of
from tests import factories
from tests.factories import fresh, june

RULES = {"rest_days": 1, "weekends_apart": "off", "weekend_caps": "off", "top_weight": 1}


def test_the_deadline_is_typed_in_the_units_time_zone(admin):
    form = admin.get("/months/new/").context["form"]
    assert form["first_day"].value() == "2027-06-01"
    limits = {"first_day": "2027-06-01", "max_wanted": 3, "max_unwanted": 6, "wanted_gap": 5}
    assert (
        "That moment has passed."
        in admin.post("/months/new/", limits | {"deadline": "2027-05-20T11:00"}).text
    )
    admin.post("/months/new/", limits | {"deadline": "2027-05-25T22:00"})
    assert Month.objects.get().window.deadline.isoformat() == "2027-05-26T01:00:00+00:00"


def test_a_deadline_in_the_far_future_is_refused(admin):
    page = admin.post("/months/new/", {"first_day": "2027-06-01", "deadline": "9999-12-31T23:59"})
    assert "deadline" in page.context["form"].errors


def test_changing_the_rules_of_a_drafted_month_solves_it_again(admin, drafted):
    admin.post("/months/2027-06/settings/rules/", RULES)
    assert (fresh(drafted).rules.scale, fresh(drafted).stage) == ("24/24", Stage.SOLVING)


def test_the_rules_of_a_published_month_are_fixed(admin, published):
    assert "settings are fixed" in admin.post("/months/2027-06/settings/rules/", RULES).text
    assert fresh(published).rules.rest_days == 2


def test_a_month_can_have_its_own_demand(admin, unit, collecting):
    fields = {
        f"{kind}_{post.pk}": 1
        for kind in ("on_working_days", "on_red_days")
        for post in (unit.guard, unit.reserve)
    }
    admin.post("/months/2027-06/settings/demand/", fields)
    Post.objects.update(on_working_days=4)
    staffing = staffing_of(collecting)
    assert [staffing.demand(post.pk, june(1)) for post in (unit.guard, unit.reserve)] == [1, 4]


def test_a_second_special_load_for_one_person_is_refused(admin, unit, collecting):
    fields = {"person": unit.soldiers[0].pk, "duties": 1, "on_call_days": 0}
    admin.post("/months/2027-06/settings/loads/new/", fields)
    assert (
        "has a special load already"
        in admin.post("/months/2027-06/settings/loads/new/", fields).text
    )
    admin.post(f"/months/2027-06/settings/loads/{collecting.special_loads.get().pk}/remove/")
    assert not collecting.special_loads.exists()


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
