"""The main job and its second day, in a real browser against real processes."""

import re
from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser import PHONE

pytestmark = pytest.mark.processes


def seed(installation, name):
    return date.fromisoformat(
        installation.python(f"from tests.journeys import seeds; seeds.{name}()")
    )


class Clicks:
    def __init__(self):
        self.count = 0

    def __call__(self, locator):
        locator.click()
        self.count += 1


@pytest.mark.parametrize("set_up", ["embedded", "distributed"])
def test_from_a_soldiers_wishes_to_the_published_calendar(set_up, request, visit):
    installation = request.getfixturevalue(set_up)
    installation.serve()
    if set_up == "distributed":
        installation.start("worker")
    month = seed(installation, "next_month_collecting")

    soldier, tap = visit(installation.url, "7000", viewport=PHONE, locale="pt-BR"), Clicks()
    tap(soldier.get_by_role("link", name="Marcar meus dias"))
    soldier.wait_for_load_state()
    for day in (2, 10, 18):
        tap(soldier.locator(f"#day-{month.replace(day=day)}"))
    tap(soldier.get_by_text("Evitar", exact=True))
    for day in range(20, 26):
        tap(soldier.locator(f"#day-{month.replace(day=day)}"))
    expect(soldier.locator("#count-unwanted")).to_have_text("6 de 6 evitados")
    expect(soldier.locator("#count-wanted")).to_have_text("3 de 3 desejados")
    assert tap.count <= 12
    soldier.click(f"#day-{month.replace(day=27)}")
    expect(soldier.locator("#wish-status")).to_contain_text("O limite de dias evitados é 6")

    admin, sergeant = (visit(installation.url, login) for login in ("admin", "sergeant"))
    click = Clicks()
    admin.goto(f"/months/{month:%Y-%m}/")
    click(admin.get_by_role("button", name="Close wishes and solve"))
    expect(admin.get_by_text("The draft is ready")).to_be_visible(timeout=90_000)
    sergeant.goto("/")
    click(sergeant.get_by_role("link", name=f"{month:%B %Y}").first)
    click(sergeant.get_by_role("link", name="Review the draft"))
    click(sergeant.get_by_role("button", name="Approve and publish"))
    expect(sergeant.get_by_text("Version 1 is in force")).to_be_visible()
    assert click.count <= 4

    soldier.goto("/")
    soldier.get_by_role("link", name=re.compile("Saiu a escala")).click()
    expect(soldier.get_by_text("Atendida", exact=True)).to_have_count(9)
    soldier.locator("a.day.duty, a.day.on-call").first.click()
    expect(soldier.locator("main strong")).to_have_text("S2 Soldier00")


def test_from_an_absence_to_the_substitutes_acknowledgement(embedded, visit):
    embedded.serve()
    month = seed(embedded, "two_months_published")
    admin, sergeant = (visit(embedded.url, login) for login in ("admin", "sergeant"))

    admin.goto("/absences/")
    admin.get_by_role("link", name="Record an absence").click()
    admin.get_by_label("Person").select_option(label="S2 Soldier00 · 7000")
    admin.get_by_label("First day").fill(str(month.replace(day=10)))
    admin.get_by_label("Last day").fill(str(month.replace(day=15)))
    admin.get_by_role("button", name="Save").click()
    expect(admin.get_by_text("See the repair for")).to_be_visible()

    sergeant.goto("/today/")
    expect(sergeant.get_by_text("S2 Soldier00 cannot serve")).to_be_visible()
    sergeant.get_by_role("link", name="See the repair").click()
    expect(sergeant.get_by_text("A repair is ready")).to_be_visible(timeout=90_000)
    number = sergeant.locator(".comparison tr:has(ins) th small").last.inner_text()
    sergeant.get_by_role("button", name="Approve and publish").click()
    unaware = sergeant.locator(".chips").get_by_text(number)
    expect(unaware).to_be_visible()

    substitute = visit(embedded.url, number, viewport=PHONE)
    expect(substitute.get_by_text(re.compile("^Added: ")).first).to_be_visible()
    substitute.get_by_role("button", name="Acknowledge").click()
    expect(substitute.get_by_role("button", name="Acknowledge")).to_have_count(0)
    sergeant.reload()
    expect(unaware).to_have_count(0)

    sergeant.goto("/today/")
    sergeant.get_by_role("link", name="Did not show").first.click()
    sergeant.get_by_role("button", name=re.compile("^Call ")).first.click()
    expect(sergeant.get_by_text("covers this duty")).to_be_visible()


def test_the_demo_is_ready_to_use_and_apart_from_real_data(embedded, visit):
    server = embedded.serve("demo")
    logins = dict(re.findall(r"^  (\w+) +(\w+)$", server.log.read_text(), re.MULTILINE))
    assert list(logins) == ["admin", "sargento", "soldado"]
    assert [path.name for path in (embedded.folder / "data").iterdir()] == ["demo"]

    soldier = visit(embedded.url, "soldado", logins["soldado"], java_script_enabled=False)
    soldier.get_by_role("link", name="Mark my days").click()
    soldier.locator('[data-mark="wanted"]').first.click()
    expect(soldier.locator("#count-wanted")).to_have_text("2 of 3 wanted")
    soldier.goto("/roster/")
    expect(soldier.locator("a.day.duty").first).to_be_visible()

    admin = visit(embedded.url, "admin", logins["admin"])
    admin.locator(".rows .row-title").last.click()
    admin.get_by_role("button", name="Close wishes and solve").click()
    expect(admin.get_by_text("The draft is ready")).to_be_visible(timeout=120_000)
