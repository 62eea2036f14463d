"""An invented unit's first day on a running site, through its pages, with no library installed."""

import io
import re
import time
import zipfile
from collections.abc import Callable
from html import unescape
from html.parser import HTMLParser
from pathlib import Path
from typing import Any
from urllib.parse import urlencode, urljoin
from urllib.request import HTTPCookieProcessor, ProxyHandler, Request, build_opener

PASSWORD = "a long invented password"
SOLDIERS = 20
PATIENCE_SECONDS = 600  # Wine on a busy computer is very slow.
SHEETS = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
PACKAGE = "http://schemas.openxmlformats.org/package/2006/relationships"


def expect(claim: str, is_true: object, evidence: object = "") -> None:
    if not is_true:
        raise SystemExit(f"FAILED: {claim}\n{evidence}")
    print(f"ok: {claim}", flush=True)


def wait_for(condition: Callable[[], Any]) -> Any:
    """What the condition gives, which is false only if it never came true."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()) and time.monotonic() < deadline:
        time.sleep(0.5)
    return value


class Forms(HTMLParser):
    """Each form of a page: where it posts, and what it would send untouched."""

    def __init__(self, page: str) -> None:
        super().__init__()
        self.found: list[tuple[str, dict[str, str]]] = []
        self._fields: dict[str, str] = {}
        self._select = ""
        self.feed(page)

    def handle_starttag(self, tag: str, attributes: list[tuple[str, str | None]]) -> None:
        given = {name: value or "" for name, value in attributes}
        if tag == "form":
            self._fields = {}
            self.found.append((given.get("action", ""), self._fields))
        elif tag == "input" and "name" in given:
            if given.get("type") not in ("checkbox", "radio"):
                self._fields[given["name"]] = given.get("value", "")
            elif "checked" in given:
                self._fields[given["name"]] = given.get("value", "on")
        elif tag == "select":
            self._select = given.get("name", "")
        elif tag == "option" and ("selected" in given or self._select not in self._fields):
            self._fields[self._select] = given.get("value", "")


class Browser:
    def __init__(self, address: str) -> None:
        self.address = address
        self._opener = build_opener(HTTPCookieProcessor(), ProxyHandler({}))

    def fetch(self, path: str, fields: dict[str, str] | None = None) -> bytes:
        body = urlencode(fields).encode() if fields else None
        request = Request(urljoin(self.address, path), body, {"Accept-Language": "en"})
        with self._opener.open(request, timeout=PATIENCE_SECONDS) as answer:
            self.address = answer.url
            return answer.read()

    def read(self, path: str) -> str:
        return unescape(self.fetch(path).decode())

    def submit(self, path: str, having: str, **typed: str) -> str:
        """Send the page's form that has that field or that action, and return the next page."""
        page = self.fetch(path).decode()
        for action, fields in Forms(page).found:
            if having in fields or action.endswith(having):
                return unescape(self.fetch(action, fields | typed).decode())
        raise SystemExit(f"FAILED: {path} has no form with {having}\n{page}")


def write_workbook(path: Path, cells: dict[str, str]) -> None:
    rows: dict[str, str] = {}
    for place, text in cells.items():
        number = re.sub(r"\D", "", place)
        cell = f'<c r="{place}" t="inlineStr"><is><t>{text}</t></is></c>'
        rows[number] = rows.get(number, "") + cell
    table = "".join(f'<row r="{number}">{row}</row>' for number, row in rows.items())
    link = f'<Relationships xmlns="{PACKAGE}"><Relationship Id="a" Type="{RELATIONS}/%s" '
    link += 'Target="%s"/></Relationships>'
    parts = {
        "_rels/.rels": link % ("officeDocument", "xl/workbook.xml"),
        "xl/_rels/workbook.xml.rels": link % ("worksheet", "worksheets/sheet1.xml"),
        "xl/workbook.xml": f'<workbook xmlns="{SHEETS}" xmlns:r="{RELATIONS}"><sheets>'
        '<sheet name="People" sheetId="1" r:id="a"/></sheets></workbook>',
        "xl/worksheets/sheet1.xml": f'<worksheet xmlns="{SHEETS}"><sheetData>{table}</sheetData>'
        "</worksheet>",
    }
    with zipfile.ZipFile(path, "w") as workbook:
        for name, text in parts.items():
            workbook.writestr(name, text)


def write_people(path: Path) -> None:
    cells = {"A1": "Service number", "B1": "Rank", "C1": "Full name"}
    for row in range(2, SOLDIERS + 2):
        cells[f"A{row}"] = str(7000 + row)
        cells[f"B{row}"] = "S2"
        cells[f"C{row}"] = f"João Invented{chr(ord('a') + row)}"
    write_workbook(path, cells)


def first_day(link: str, escala: Callable[..., str], folder: Path) -> None:
    """From the first admin's link to a restored backup. `escala` runs a command in `folder`."""
    admin = Browser(link)
    account = {"full_name": "Invented Admin", "war_name": "Admin", "service_number": "1"}
    page = admin.submit(link, "password1", **account, password1=PASSWORD, password2=PASSWORD)
    expect("the link creates the first admin", "/welcome/" not in admin.address, page)

    write_people(folder / "relação de pessoal.xlsx")
    printed = escala("import-people", "relação de pessoal.xlsx")
    expect("a workbook is imported", "Inventedc" in admin.read("/people/"), printed)

    month = _publish_a_month(admin)
    expect("the roster prints", admin.fetch("/print/days.pdf" + month).startswith(b"%PDF"))
    grid = io.BytesIO(admin.fetch("/print/grid.xlsx" + month))
    expect("the roster is exported", zipfile.is_zipfile(grid))
    expect("/healthz is green", "down" not in admin.read("/healthz"))
    _back_up_and_restore(admin, escala)


def _publish_a_month(admin: Browser) -> str:
    """Returns the query that names its days."""
    post = {"name": "Main gate", "on_working_days": "2", "on_red_days": "2"}
    admin.submit("/posts/new/", "on_red_days", **post)
    admin.submit("/months/new/", "first_day")
    month = admin.address
    admin.submit(month, "/close/")
    is_solved = wait_for(lambda: "The draft is ready" in admin.read(month))
    expect("a month is solved in the background", is_solved, admin.read(month))
    page = admin.submit(f"{month}grid/", "draft")
    expect("it is published", "Published." in page, page)
    key = month.rstrip("/").rpartition("/")[2]
    return f"?first_day={key}-01&last_day={key}-28"


def _back_up_and_restore(admin: Browser, escala: Callable[..., str]) -> None:
    escala("backup", "cópia de segurança.zip")
    admin.submit("/posts/new/", "on_red_days", name="Later", on_working_days="1", on_red_days="1")
    expect("a post is added after the backup", "Later" in admin.read("/posts/"))
    printed = escala("restore", "cópia de segurança.zip", "--replace")
    admin.submit("/login/", "password", username="1", password=PASSWORD)
    posts = admin.read("/posts/")
    expect("the backup is restored", "Main gate" in posts and "Later" not in posts, printed)
