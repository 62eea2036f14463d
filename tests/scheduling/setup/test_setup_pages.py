from datetime import date

import pytest

from people.models import Absence
from scheduling.models import DateDemand, Month, Post, RedDay, Stage
from scheduling.roster.staffing import staffing_of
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


def test_calendar_entries_are_added_once_and_removed(admin, unit):
    for address, fields, model in (
        ("/calendar/red/", {"date": "2027-06-08", "name": "Invented"}, RedDay),
        (
            "/calendar/demand/",
            {"date": "2027-06-08", "post": unit.guard.pk, "demand": 5},
            DateDemand,
        ),
    ):
        assert admin.post(f"{address}new/", fields).status_code == 302
        assert "already" in admin.post(f"{address}new/", fields).text
        admin.post(f"{address}{model.objects.get().pk}/remove/")
        assert not model.objects.exists()


@pytest.mark.parametrize(
    ("last_day", "message"),
    [
        (june(1), "cannot come before the first"),
        (date(2072, 6, 9), "Check the year"),
        ("soon", "valid date"),
    ],
)
def test_a_wrong_absence_names_its_fault(admin, unit, last_day, message):
    fields = {
        "person": unit.soldiers[0].pk,
        "first_day": june(5),
        "last_day": last_day,
        "reason": "leave",
    }
    assert message in admin.post("/absences/new/", fields).text
    assert not Absence.objects.exists()


def test_a_post_past_the_limit_is_refused_by_name(admin, unit):
    Post.objects.bulk_create(
        Post(roster=unit.guard.roster, name=n, on_working_days=0, on_red_days=0) for n in range(198)
    )
    assert "at most 200 posts" in admin.post("/posts/new/", {"name": "One more"}).text


def test_a_deadline_in_the_far_future_is_refused(admin):
    page = admin.post("/months/new/", {"first_day": "2027-06-01", "deadline": "9999-12-31T23:59"})
    assert "deadline" in page.context["form"].errors
