import pytest
from axe_playwright_python.sync_playwright import Axe

from tests import busy_unit
from tests.browser import DESKTOP, PHONE
from tests.site_map import page_views, people_by_role

pytestmark = pytest.mark.processes

WCAG_22_AA = {
    "runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"],
    "resultTypes": ["violations"],
}
LOOKS = {
    "phone-dark-portuguese": {"viewport": PHONE, "color_scheme": "dark", "locale": "pt-BR"},
    "desktop-light-english": {"viewport": DESKTOP},
}


@pytest.mark.parametrize("look", LOOKS)
def test_every_page_meets_wcag_fits_the_screen_and_stays_on_the_site(
    live_server, unit, travel, visit, look
):
    travel(busy_unit.TODAY)
    ids, people = busy_unit.make_busy(unit), people_by_role(unit)
    axe, pages, faults, requested = Axe(), {}, [], []
    for role, address in page_views():
        if role not in pages:
            login = people[role].service_number if role in people else None
            pages[role] = visit(live_server.url, login, **LOOKS[look])
            pages[role].on("request", lambda request: requested.append(request.url))
        page = pages[role]
        assert page.goto(address.format(**ids)).ok, address
        if page.evaluate("document.documentElement.scrollWidth > innerWidth"):
            faults.append((address, "wider than the screen"))
        for violation in axe.run(page, options=WCAG_22_AA).response["violations"]:
            faults.append((address, violation["id"], violation["nodes"][0]["html"]))
    assert faults == []
    assert [url for url in requested if not url.startswith((live_server.url, "data:"))] == []
