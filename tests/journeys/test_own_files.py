"""A unit moves in from three of its own files, and issues its first bulletin."""

import re
from datetime import date, timedelta

import docx
import pytest
from playwright.sync_api import expect

from common.dates import days_between, last_of_month, next_month, previous_month
from tests.factories import PASSWORD
from tests.spreadsheets import as_csv, as_html, as_xlsx

pytestmark = pytest.mark.processes

NAMES = [f"Fictício{letter}" for letter in "abcdefghijkl"]
CORPORALS, PRIVATES = NAMES[:4], NAMES[4:]
AWAY = NAMES[:6]


def people_with_no_numbers():
    def group(heading, names):
        return [[heading], *([n, f"João Inventado {name}"] for n, name in enumerate(names, 1))]

    rows = [["Nº", "Nome"], *group("CABOS", CORPORALS), *group("SOLDADOS 2ª CLASSE", PRIVATES)]
    return as_xlsx(Efetivo=rows)


def leave_plan(month):
    """Half of the unit is away for the whole month, in two periods."""
    days = [month, month + timedelta(13), month + timedelta(14), last_of_month(month)]
    return as_csv(
        [
            [f"PLANO DE FÉRIAS {month.year}"],
            ["Militar", "1º período", "", "2º período", ""],
            ["", "Início", "Término", "Início", "Término"],
            *([name, *days] for name in AWAY),
        ],
        encoding="cp1252",
        dates="%d/%m",
    )


def grid_of(month):
    days = days_between(month, last_of_month(month))
    rows = [
        [name, *("X" if day.day % len(NAMES) == turn else "" for day in days)]
        for turn, name in enumerate(NAMES)
    ]
    return as_html([[f"Escala de {month:%m/%Y}"], ["Nome", *(day.day for day in days)], *rows])


def press(page, name):
    page.get_by_role("button", name=name).or_(page.get_by_role("link", name=name)).last.click()


def preview(page, data, says):
    file = {"name": "list.xls", "mimeType": "application/octet-stream", "buffer": data}
    page.get_by_label("Spreadsheet").set_input_files(file)
    press(page, "Preview")
    expect(page.get_by_text(says)).to_be_visible()


def set_up(page, welcome):
    page.goto(welcome)
    account = {"full_name": "Invented Admin", "war_name": "Admin", "service_number": "1"}
    for name, value in (account | {"password1": PASSWORD, "password2": PASSWORD}).items():
        page.fill(f"[name={name}]", value)
    press(page, "Create my account")
    press(page, "Describe the unit")
    page.get_by_label("Unit name").fill("Invented Air Base")
    press(page, "Save")


def test_from_three_files_to_the_bulletin(embedded, visit):
    printed = embedded.serve().log.read_text()
    page = visit(embedded.url)
    set_up(page, re.search(r"http\S+/welcome/\S+", printed)[0])
    month = next_month(date.today())  # noqa: DTZ011
    past = previous_month(month)

    press(page, "Import people")
    preview(page, people_with_no_numbers(), "12 people. Within a rank, seniority follows the order")
    page.get_by_label(f"S2 João Inventado {NAMES[-1]}").fill("Corrigido")
    press(page, "Confirm the import")

    press(page, "Import absences")
    preview(page, leave_plan(month), "12 absences of 6 people, from 2 periods a row.")
    press(page, "Confirm the import")

    press(page, "Import last month's roster")
    grid = grid_of(past).replace(NAMES[-1].encode(), b"Sd Corrigido")
    preview(page, grid, f"{last_of_month(past).day} duties of 12 people")
    press(page, "Confirm the import")

    press(page, "Add a post")
    for name, value in {"name": "Main gate", "on_working_days": "1", "on_red_days": "1"}.items():
        page.fill(f"[name={name}]", value)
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

    def on_duty(day):
        page.goto(f"/print/?day={day}")
        with page.expect_download() as download:
            page.get_by_role("link", name="Bulletin in Word").click()
        body = docx.Document(str(download.value.path())).element.body
        text = " ".join(body.xpath(".//w:t/text()"))
        assert "Main gate" in text
        return {name for name in NAMES if name in text}

    rested = {NAMES[last_of_month(past).day % len(NAMES)]}
    first, in_second_period = on_duty(month), on_duty(month + timedelta(20))
    assert first
    assert first.isdisjoint({*AWAY, *rested})
    assert in_second_period
    assert in_second_period.isdisjoint(AWAY)
