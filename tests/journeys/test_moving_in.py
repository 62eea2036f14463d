"""From an empty installation and three of a unit's own files to its papers, in a real browser."""

import re
import shutil
import subprocess
from datetime import date, timedelta

import docx
import pytest
from playwright.sync_api import expect

from common.dates import days_between, last_of_month, next_month, previous_month
from tests.browser import PHONE
from tests.factories import PASSWORD
from tests.spreadsheets import as_csv, as_html, as_xlsx

pytestmark = pytest.mark.processes

NAMES = [f"Fictício{letter}" for letter in "abcdefghijkl"]
AWAY = NAMES[:6]
MISGUESSED, CORRECTED = NAMES[-1], "Corrigido"


def personnel_list():
    """It has no war names, and a group whose rank is unclear. Only the corporals have numbers."""
    headings = ["SARAM", "Nome", "CPF"]
    corporals = [[f"{600 + n:07}", f"João {name}", "123"] for n, name in enumerate(NAMES[:4])]
    privates = [["s/n", f"João {name}", "123"] for name in NAMES[4:]]
    rows = [["RELAÇÃO DO EFETIVO"], [], headings, ["CABOS"], *corporals]
    rows += [headings, ["SOLDADOS"], *privates, ["Total", len(NAMES)]]
    return as_xlsx(Avisos=[["Efetivo inventado para um teste"]], Guarda=rows)


def leave_plan(month):
    """Half of the unit is away for the whole month, in two periods."""
    days = [month, month + timedelta(13), month + timedelta(14), last_of_month(month)]
    rows = [
        [f"PLANO DE FÉRIAS {month.year}"],
        ["Militar", "1º período", "", "2º período", ""],
        ["", "Início", "Término", "Início", "Término"],
        *([name, *days] for name in AWAY),
    ]
    return as_csv(rows, encoding="cp1252", dates="%d/%m")


def served_on(day):
    return NAMES[day.day % len(NAMES)]


def grid_of(month):
    days = days_between(month, last_of_month(month))
    rows = [[name, *("X" if served_on(day) == name else "" for day in days)] for name in NAMES]
    page = as_html([[f"Escala de {month:%m/%Y}"], ["Nome", *(day.day for day in days)], *rows])
    return page.replace(MISGUESSED.encode(), f"Sd {CORRECTED}".encode())


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).last.click()


def fill(page, **fields):
    for name, value in fields.items():
        page.fill(f"[name={name}]", value)


def preview(page, link, data):
    press(page, link)
    file = {"name": "list.xls", "mimeType": "application/octet-stream", "buffer": data}
    page.get_by_label("Spreadsheet").set_input_files(file)
    press(page, "Preview")


def confirm(page, understood):
    expect(page.get_by_text(understood)).to_be_visible()
    press(page, "Confirm the import")


def describe_the_unit(page):
    fill(page, full_name="Invented Admin", war_name="Admin", service_number="1")
    fill(page, password1=PASSWORD, password2=PASSWORD)
    press(page, "Create my account")
    press(page, "Describe the unit")
    page.get_by_label("Unit name").fill("Invented Air Base")
    page.get_by_label("Who signs the roster").fill("2S Invented Signer")
    press(page, "Save")


def import_the_files(page, month):
    preview(page, "Import people", personnel_list())
    page.get_by_label("“soldado”").select_option("S2")
    press(page, "Use these answers")
    page.get_by_label(f"S2 João {MISGUESSED}").fill(CORRECTED)
    confirm(page, "12 people. Within a rank, seniority follows the order")

    preview(page, "Import absences", leave_plan(month))
    confirm(page, "12 absences of 6 people, from 2 periods a row.")

    past = previous_month(month)
    preview(page, "Import last month's roster", grid_of(past))
    confirm(page, f"{last_of_month(past).day} duties of 12 people")


def log_in_with_a_slip(soldier, slip):
    soldier.goto(f"{slip.locator('b').inner_text()}#{slip.locator('samp').inner_text()}")
    fill(soldier, password=PASSWORD, again=PASSWORD)
    assert "#" not in soldier.url
    press(soldier, "Set my password")
    fill(soldier, username="0000600", password=PASSWORD)
    press(soldier, "Log in")
    expect(soldier.locator("main")).to_contain_text(NAMES[0])


def publish_the_first_month(page):
    page.goto("/")
    press(page, "Add a post")
    fill(page, name="Main gate", on_working_days="1", on_red_days="1")
    press(page, "Save")
    page.goto("/")
    press(page, "Check the rules")
    press(page, "Save")
    page.goto("/")
    press(page, "Open the first month")
    press(page, "Open for wishes")
    press(page, "Close wishes and solve")
    expect(page.get_by_text("The draft is ready")).to_be_visible(timeout=90_000)
    press(page, "Review the draft")
    press(page, "Approve and publish")


def monthly_sheet(page):
    press(page, "Print")
    with page.expect_request(re.compile(r"\.pdf")) as asked:
        page.locator("#monthly-sheet").get_by_role("button", name="PDF by day").click()
    pdf = page.request.get(asked.value.url).body()
    return subprocess.check_output(["pdftotext", "-", "-"], input=pdf).decode()


def bulletin(page, day):
    page.goto(f"/print/?day={day}")
    with page.expect_download() as download:
        page.get_by_role("link", name="Bulletin in Word").click()
    body = docx.Document(str(download.value.path())).element.body
    return " ".join(body.xpath(".//w:t/text()"))


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not on PATH")
def test_from_three_files_to_the_printed_roster_and_the_bulletin(embedded, visit):
    month = next_month(date.today())  # noqa: DTZ011
    printed = embedded.serve().log.read_text()
    page = visit(embedded.url)
    page.goto(re.search(r"http\S+/welcome/\S+", printed)[0])
    describe_the_unit(page)
    import_the_files(page, month)
    press(page, "Access slips")
    press(page, "Make their slips")
    phone = visit(embedded.url, viewport=PHONE)
    log_in_with_a_slip(phone, page.locator(".slip", has_text="0000600"))
    publish_the_first_month(page)

    sheet = monthly_sheet(page)
    present = [*NAMES[len(AWAY) : -1], CORRECTED]
    for expected in ("Invented Air Base", "Main gate", "2S Invented Signer", *present):
        assert expected in sheet
    assert [name for name in AWAY if name in sheet] == []

    eve = month - timedelta(1)
    first_guards = bulletin(page, eve)
    assert "Main gate" in first_guards
    first_named = re.search(rf"Fictício\w|{CORRECTED}", first_guards)[0]
    assert first_named in present
    assert first_named != served_on(eve)
