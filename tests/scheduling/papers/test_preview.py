import pytest
from playwright.sync_api import expect

from scheduling.models import Stationery
from tests.scheduling.papers.test_own_form import picture

pytestmark = pytest.mark.processes


def test_the_preview_follows_what_is_typed_and_the_crest_is_still_saved(
    live_server, unit, published, travel, visit
):
    travel("2027-06-07 10:00")
    page = visit(live_server.url, unit.admin.service_number)
    page.goto("/print/bulletin/form/")
    crest = {"name": "crest.png", "mimeType": "image/png", "buffer": picture()}
    page.set_input_files("[name=picture]", crest)
    page.fill("[name=title]", "Addendum")
    page.fill("[name=number]", "57")
    expect(page.locator("#preview")).to_contain_text("Addendum No. 57/2027", timeout=20_000)
    expect(page.locator("#preview img")).to_be_visible()
    assert not Stationery.objects.exists()
    page.get_by_role("button", name="Save").click()
    expect(page.locator("#bulletin-text")).to_contain_text("Addendum No. 57/2027")
    assert Stationery.objects.get().crest
