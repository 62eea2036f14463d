import pytest
from playwright.sync_api import expect

from people.models import Person
from tests import busy_unit, factories

pytestmark = pytest.mark.processes


def test_a_long_guard_narrows_as_the_sergeant_types(live_server, travel, visit):
    travel(busy_unit.TODAY)
    unit = factories.small_unit(size=132, guards=21)
    factories.publish_rotation(unit, factories.open_month(unit))
    Person.objects.filter(pk=unit.soldiers[70].pk).update(war_name="Conceição")
    page = visit(live_server.url, "sergeant")
    page.goto("/today/")
    shown = page.get_by_role("link", name="Did not show")
    expect(shown).to_have_count(44)
    page.get_by_role("searchbox").fill("s2 conceicao")
    expect(shown).to_have_count(1)
    page.get_by_role("searchbox").fill("nobody")
    expect(page.get_by_text("Nothing matches your search.")).to_be_visible()
