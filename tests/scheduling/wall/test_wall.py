import pytest
from django.test import Client
from playwright.sync_api import expect

from people.models import Person, Unit
from scheduling.models.feed import Wall
from scheduling.wall.services import renew_wall, revoke_wall
from tests import factories
from tests.factories import june
from tests.reading import words_of
from tests.several_rosters import add_roster, month_of, publish_by_hand


def switch_on(unit):
    renew_wall(actor=unit.admin)
    return f"/feeds/wall/{Wall.objects.get().secret}/"


def test_the_screen_is_off_until_the_admin_makes_an_address_and_once_it_is_replaced(
    unit, client_of
):
    admin = client_of(unit.admin)
    assert admin.get("/wall/").context["address"] == ""
    first, second = (admin.post("/wall/renew/", follow=True).context["address"] for _ in range(2))
    assert (Client().get(first).status_code, Client().get(second).status_code) == (404, 200)
    admin.post("/wall/revoke/")
    assert Client().get(second).status_code == 404


def test_the_address_is_one_that_another_computer_can_reach(unit, client_of, settings):
    def page():
        return client_of(unit.admin).get("/wall/", headers={"Host": "localhost:8000"})

    path = switch_on(unit)
    settings.ALLOWED_HOSTS = ["localhost"]
    assert "on this computer only" in page().text
    settings.ALLOWED_HOSTS = ["localhost", "192.168.0.10"]
    assert page().context["address"] == f"http://192.168.0.10:8000{path}"


def test_only_a_second_address_is_said_to_replace_one(unit, client_of):
    admin = client_of(unit.admin)
    first, second = (admin.post("/wall/renew/", follow=True).text for _ in range(2))
    assert "The address is ready." in first
    assert ("No earlier one" in first, "No earlier one" in second) == (False, True)


def test_it_shows_who_is_on_now_and_next_and_nothing_else_about_them(unit, published, travel):
    factories.record_absence(unit, unit.soldiers[3], june(8), june(8), note="Invented fever")
    published.window.wishes.create(person=unit.soldiers[4], date=june(8), kind="unwanted")
    address = switch_on(unit)
    travel("2027-06-08 02:00")
    assert words_of(Client().get(address)).endswith(
        "Updated at 02:00 Since yesterday Mon 7 Jun"
        " Guard 09:00 Now S2 Soldier00 S2 Soldier01 Reserve 09:00 Now S2 Soldier02"
        " Today Tue 8 Jun Guard 09:00 S2 Soldier03 S2 Soldier04 Reserve 09:00 S2 Soldier05"
        " Tomorrow Wed 9 Jun Guard 09:00 S2 Soldier06 S2 Soldier07 Reserve 09:00 S2 Soldier08"
    )
    travel("2027-06-08 09:00")
    assert "Soldier00" not in Client().get(address).text


def test_it_shows_no_draft_and_speaks_the_units_language(unit, drafted, travel):
    Unit.objects.update(language="pt-br")
    travel("2027-06-08 12:00")
    page = Client(headers={"Accept-Language": "en"}).get(switch_on(unit)).text
    assert "Amanhã" in page
    assert "Soldier" not in page


def test_it_can_show_one_roster(unit, travel):
    night = add_roster("Night")
    publish_by_hand(unit, factories.open_month(unit), [(8, unit.guard, unit.soldiers[0])])
    publish_by_hand(unit, month_of(night), [(8, night, unit.soldiers[1])])
    travel("2027-06-08 12:00")
    page = Client().get(f"{switch_on(unit)}?roster={night.roster_id}").text
    assert "Soldier01" in page
    assert "Soldier00" not in page


@pytest.mark.processes
def test_it_refreshes_itself_and_outlives_a_lost_connection(
    live_server, unit, published, travel, visit
):
    travel("2027-06-07 12:00")
    page = visit(live_server.url)
    page.clock.install()
    page.goto(switch_on(unit))
    page.context.set_offline(True)
    page.clock.run_for("01:00")
    expect(page.get_by_text("No connection")).to_be_visible()
    expect(page.get_by_text("S2 Soldier00")).to_be_visible()

    page.context.set_offline(False)
    Person.objects.filter(pk=unit.soldiers[0].pk).update(war_name="Renamed")
    page.clock.run_for("01:00")
    expect(page.get_by_text("S2 Renamed")).to_be_visible()
    expect(page.get_by_text("No connection")).to_be_hidden()

    revoke_wall(actor=unit.admin)
    page.clock.run_for("01:00")
    expect(page.get_by_text("S2 Renamed")).to_have_count(0)
