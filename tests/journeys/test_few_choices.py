"""A new admin with one guard roster meets no more choices than in release 1.

A choice is a field, a button, a link or a fold that is in sight in a page's main part. A group of
boxes is one field. The names and duties in a list of people or in the grid are not counted.
The menu and the link to Help are on every page, and count once.
"""

import lxml.html
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from people.access.first_admin import first_admin_token
from tests.factories import PASSWORD, run_jobs
from tests.spreadsheets import as_csv

IN_RELEASE_1 = 148  # Counted by this same walk.
HELP = "Help with this page"
CONTROLS = "descendant::*[self::a or self::button or self::input or self::select or self::textarea]"
OUT_OF_SIGHT = """ancestor-or-self::*[
    @hidden or @type='hidden' or self::details[not(@open)] or @class='chips' or @class='grid'
]"""


def words_in(element):
    return " ".join(element.text_content().split())


def choices_in(area):
    controls = [each for each in area.xpath(CONTROLS) if not each.xpath(OUT_OF_SIGHT)]
    fields = {each.name for each in controls if each.tag not in ("a", "button")}
    buttons = [words_in(each) for each in controls if each.tag in ("a", "button")]
    folds = [words_in(each) for each in area.xpath("descendant::summary")]
    return [*sorted(fields), *buttons, *folds]


class Admin:
    """Presses what a page shows, and keeps the choices of each page that is given a name."""

    def __init__(self, client):
        self.client, self.choices = client, {}

    def open(self, address):
        self._read(self.client.get(address, follow=True))

    def count(self, name, area="//main"):
        self.choices[name] = choices_in(self.page.xpath(area)[0])

    def press(self, words, **typed):
        control = [each for each in self.page.xpath("//a|//button") if words_in(each) == words][-1]
        if control.tag == "a":
            self.open(control.get("href"))
            return
        form = next(control.iterancestors("form"))
        blank = dict.fromkeys(form.xpath(".//input[@type='hidden']/@name"), "")
        fields = blank | dict(form.form_values()) | typed
        if control.get("name"):
            fields[control.get("name")] = control.get("value", "")
        self._read(self.client.post(form.get("action") or self.address, fields, follow=True))

    def _read(self, response):
        assert response.status_code == 200
        self.address = response.wsgi_request.get_full_path()
        self.page = lxml.html.fromstring(response.text)


def personnel_list():
    rows = [[str(600 + n), "S2", f"João Inventado {n}", f"Invented{n:02}"] for n in range(20)]
    headings = ["SARAM", "GRAD", "NOME COMPLETO", "NOME DE GUERRA"]
    return SimpleUploadedFile("efetivo.csv", as_csv([headings, *rows]))


def move_in(admin):
    admin.open(reverse("first_admin", args=[first_admin_token()]))
    admin.count("first admin")
    names = {"full_name": "Invented Admin", "war_name": "Admin", "service_number": "1"}
    admin.press("Create my account", **names, password1=PASSWORD, password2=PASSWORD)
    admin.count("first steps")
    admin.press("Describe the unit")
    admin.count("unit")
    admin.press("Save", name="Invented Air Base", language="en")
    admin.press("Import people")
    admin.count("import")
    admin.press("Preview", file=personnel_list())
    admin.count("preview")
    admin.press("Confirm the import")
    admin.press("Add a post")
    admin.count("new post")
    admin.press("Save", name="Main gate", on_working_days=2, on_red_days=2)
    admin.count("posts")
    admin.open("/")
    admin.press("Check the rules")
    admin.count("rules")
    admin.press("Save")


def publish_a_month(admin):
    admin.open("/")
    admin.press("Open the first month")
    admin.count("new month")
    admin.press("Open for wishes")
    admin.count("collecting")
    admin.press("Close wishes and solve")
    admin.count("solving")
    run_jobs()
    admin.open(admin.address)
    admin.count("review")
    admin.press("Review the draft")
    admin.count("grid")
    admin.press("Approve and publish")
    assert "Version 1 is in force" in words_in(admin.page)
    admin.count("published")
    admin.count("menu", area="//header[@class='sidebar']")


def test_one_guard_roster_is_published_with_no_more_choices_than_in_release_1(db, travel, client):
    admin = Admin(client)
    move_in(admin)
    publish_a_month(admin)
    choices = [each for page in admin.choices.values() for each in page if each != HELP] + [HELP]
    assert len(choices) <= IN_RELEASE_1, admin.choices
