"""From an empty installation and a messy spreadsheet to a printed roster, in a real browser."""

import re
import shutil
import subprocess
from datetime import date

import pytest
from playwright.sync_api import expect

from tests.browser import PHONE
from tests.factories import PASSWORD
from tests.spreadsheets import HEADINGS, as_xlsx

pytestmark = pytest.mark.processes

NAMES = [f"Fictício{letter}" for letter in "abcdefghijklmnopqrst"]


def messy_workbook():
    ranks = ["s2", "Soldado de Primeira Classe", "Cb.", "Soldado"]
    rows = [
        [f"{600 + n:07}", ranks[n % 4], f"João {name}", name, "02/11/24", date(2022, 3, 1), "123"]
        for n, name in enumerate(NAMES)
    ]
    headings = [*HEADINGS, "CPF"]
    return as_xlsx(
        Avisos=[["Efetivo inventado para um teste"]],
        Guarda=[
            ["RELAÇÃO DO EFETIVO"],
            [],
            headings,
            *rows[:9],
            headings,
            *rows[9:],
            ["Total", 20],
        ],
    )


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).last.click()


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on PATH")
def test_from_a_messy_spreadsheet_to_a_printed_roster(embedded, visit, tmp_path):
    printed = embedded.serve().log.read_text()
    page = visit(embedded.url)
    page.goto(re.search(r"http\S+/welcome/\S+", printed)[0])
    account = {"full_name": "Invented Admin", "war_name": "Admin", "service_number": "1"}
    for name, value in (account | {"password1": PASSWORD, "password2": PASSWORD}).items():
        page.fill(f"[name={name}]", value)
    press(page, "Create my account")

    press(page, "Describe the unit")
    page.get_by_label("Unit name").fill("Invented Air Base")
    page.get_by_label("Who signs the roster").fill("2S Invented Signer")
    press(page, "Save")

    press(page, "Import people")
    (file := tmp_path / "efetivo.xlsx").write_bytes(messy_workbook())
    page.get_by_label("Spreadsheet").set_input_files(file)
    press(page, "Preview")
    page.get_by_label("“Soldado”").select_option("S2")
    press(page, "Use these answers")
    expect(page.get_by_text("To add: 20")).to_be_visible()
    press(page, "Confirm the import")

    press(page, "Add a post")
    for name, value in {"name": "Main gate", "on_working_days": "2", "on_red_days": "2"}.items():
        page.fill(f"[name={name}]", value)
    press(page, "Save")
    page.goto("/")
    press(page, "Check the rules")
    press(page, "Save")
    page.goto("/")
    press(page, "Access slips")
    press(page, "Make their slips")
    log_in_with_a_slip(visit, embedded.url, page.locator(".slip", has_text="0000600"))

    page.goto("/")
    press(page, "Open the first month")
    press(page, "Open for wishes")
    press(page, "Close wishes and solve")
    expect(page.get_by_text("The draft is ready")).to_be_visible(timeout=90_000)
    press(page, "Review the draft")
    press(page, "Approve and publish")

    press(page, "Print")
    with page.expect_request(re.compile(r"\.pdf")) as asked:
        page.locator("#monthly-sheet").get_by_role("button", name="PDF by day").click()
    pdf = page.request.get(asked.value.url).body()
    text = subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()
    for expected in ("Invented Air Base", "Main gate", "2S Invented Signer", *NAMES):
        assert expected.casefold() in text.casefold()


def log_in_with_a_slip(visit, url, slip):
    soldier = visit(url, viewport=PHONE)
    soldier.goto(f"{slip.locator('b').inner_text()}#{slip.locator('samp').inner_text()}")
    for name in ("password", "again"):
        soldier.fill(f"[name={name}]", PASSWORD)
    assert "#" not in soldier.url
    press(soldier, "Set my password")
    soldier.fill("[name=username]", "0000600")
    soldier.fill("[name=password]", PASSWORD)
    press(soldier, "Log in")
    expect(soldier.locator("main")).to_contain_text(NAMES[0])
