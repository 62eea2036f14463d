import pytest
from axe_playwright_python.sync_playwright import Axe

from tests import busy_unit
from tests.browser import DESKTOP, PHONE
from tests.site_map import page_views, people_by_role

pytestmark = pytest.mark.processes

WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
RULES_OF_LOOKS = ["color-contrast", "link-in-text-block", "target-size"]
MENUS = [".sidebar", ".topbar", ".tabbar"]
# Preloading serves only the rules on media that play by themselves, and on locking the screen.
RUN_AXE = """([runOnly, exclude]) => axe
    .run({exclude}, {runOnly, resultTypes: ["violations"], preload: false})
    .then(found => found.violations.map(fault => [fault.id, fault.nodes[0].html]))"""


def faults_of(page, rules, judged_already):
    too_wide = page.evaluate("document.documentElement.scrollWidth > innerWidth")
    return page.evaluate(RUN_AXE, [rules, judged_already]) + ["wider than the screen"] * too_wide


@pytest.mark.parametrize("half", [0, 1])
def test_every_page_meets_wcag_fits_the_screen_and_stays_on_the_site(
    live_server, unit, travel, visit, half
):
    """Each page is judged dark on a phone, then light on a desktop. A role's menus, once."""
    travel(busy_unit.TODAY)
    ids, people = busy_unit.make_busy(unit), people_by_role(unit)
    axe, pages, faults, requested = Axe().axe_script, {}, {}, []
    for role, address in list(page_views())[half::2]:
        judged_already = MENUS if role in pages else []
        if role not in pages:
            login = people[role].service_number if role in people else None
            pages[role] = visit(
                live_server.url, login, color_scheme="dark", locale="pt-BR", reduced_motion="reduce"
            )
            pages[role].add_init_script(axe)
            pages[role].on("request", lambda request: requested.append(request.url))
        page = pages[role]
        page.set_viewport_size(PHONE)
        assert page.goto(address.format(**ids)).ok, address
        found = faults_of(page, WCAG_22_AA, judged_already)
        page.set_viewport_size(DESKTOP)
        page.evaluate("document.documentElement.removeAttribute('data-bs-theme')")
        if found := found + faults_of(page, RULES_OF_LOOKS, judged_already):
            faults[role, address] = found
    assert faults == {}
    assert [url for url in requested if not url.startswith((live_server.url, "data:"))] == []
