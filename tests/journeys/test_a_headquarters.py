"""An army headquarters with seven rosters, from an empty installation to its bulletin."""

import re
from datetime import date, timedelta

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from people.access.first_admin import first_admin_token
from tests.factories import PASSWORD, run_jobs
from tests.spreadsheets import as_csv

pytestmark = pytest.mark.processes

MOST_CLICKS = 80
OFFICERS = {"TC": 4, "Maj": 6, "Cap": 5, "1º Ten": 7, "2º Ten": 7}
OTHER_RANKS = {"ST": 4, "1º Sgt": 6, "2º Sgt": 8, "3º Sgt": 12, "Cb": 8, "Sd EP": 20, "Sd EV": 40}
QUEUES = {
    "Field officer": ["TC", "Maj"],
    "Officer of the day": ["1º Ten", "2º Ten"],
    "Senior sergeant": ["ST", "1º Sgt"],
    "Junior sergeant": ["2º Sgt", "3º Sgt"],
}
GUARD = ["Guard commander", "Corporal of the guard", "Sentry", "Duty driver"]


class Admin:
    """Counts a click for each field typed in, and two for each list chosen from."""

    def __init__(self, page):
        self.page, self.clicks = page, 0

    def press(self, name, within="main"):
        area = self.page.locator(within)
        named = {"name": re.compile(rf"^\W*{re.escape(name)}")}
        area.get_by_role("button", **named).or_(area.get_by_role("link", **named)).last.click()
        self.page.wait_for_load_state()
        self.clicks += 1

    def type(self, field, text):
        self.page.fill(f"main [name={field}]:visible", text)
        self.clicks += 1

    def choose(self, field, label):
        self.page.select_option(f"[name={field}]", label=label)
        self.clicks += 2

    def tick(self, *labels, exact=True):
        for label in labels:
            self.page.get_by_label(label, exact=exact).check()
            self.clicks += 1

    def send(self, file):
        self.page.get_by_label("Spreadsheet").set_input_files(file)
        self.clicks += 2


def personnel_list(folder):
    ranks = [rank for rank, count in (OFFICERS | OTHER_RANKS).items() for _ in range(count)]
    rows = [[str(5000 + n), rank, f"Invented{n:03}"] for n, rank in enumerate(ranks)]
    assert len(rows) == 127
    file = folder / "efetivo.csv"
    file.write_bytes(as_csv([["IDT", "P/G", "NOME DE GUERRA"], *rows]))
    return file


def move_in(admin, file):
    account = {"full_name": "Invented Admin", "war_name": "Admin", "service_number": "1"}
    for field, text in (account | {"password1": PASSWORD, "password2": PASSWORD}).items():
        admin.type(field, text)
    admin.press("Create my account")
    admin.press("Describe the unit")
    admin.type("name", "Invented Headquarters")
    admin.choose("force", "Brazilian Army")
    admin.press("Save")
    admin.press("Import people")
    admin.send(file)
    admin.press("Preview")
    admin.press("Confirm the import")


def add_rosters(admin):
    admin.press("Posts", within=".sidebar")
    admin.press("Guard")
    admin.press("Save")
    admin.press("Tick who holds the qualification")
    admin.tick(*(f"Invented{n:03}" for n in range(67, 73)), exact=False)
    admin.press("Apply to the ticked")
    admin.press("Night reinforcement")
    admin.press("Save")
    for name, ranks in QUEUES.items():
        admin.press("Officer of the day", within=".starting-points")
        if admin.page.input_value("[name=name]") != name:
            admin.type("name", name)
        admin.tick(*ranks)
        admin.press("Save")
    admin.press("Officer of the day", within=".starting-points")
    admin.type("name", "Museum")
    admin.type("on_working_days_0", "0")
    admin.tick("1º Sgt", "2º Sgt", "3º Sgt")
    expect(admin.page.locator(".members summary")).to_have_text("26 members")
    admin.press("Save")
    admin.press("Use this order")


def test_seven_rosters_reach_their_bulletin_in_few_clicks(live_server, travel, visit, tmp_path):
    page = visit(live_server.url)
    page.goto(reverse("first_admin", args=[first_admin_token()]))
    admin = Admin(page)
    move_in(admin, personnel_list(tmp_path))
    add_rosters(admin)

    admin.press("Open the first month")
    first_day = date.fromisoformat(page.input_value("[name=first_day]"))
    admin.press("Open for wishes")
    admin.press("Close wishes and solve")
    run_jobs()
    for _roster in range(7):
        expect(page.get_by_text("The draft is ready")).to_be_visible()
        admin.press("Review the draft")
        admin.press("Approve and publish")

    friday = first_day + timedelta((4 - first_day.weekday()) % 7)
    admin.press("Print", within=".sidebar")
    admin.type("day", str(friday))
    admin.press("Show this day")
    bulletin = page.input_value("#bulletin-text").casefold()
    for post in (*GUARD, *QUEUES, "Night reinforcement", "Museum"):
        assert post.casefold() in bulletin
    assert admin.clicks <= MOST_CLICKS
