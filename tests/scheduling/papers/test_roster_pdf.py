from datetime import date
from io import BytesIO

import docx
import pytest
from django.http import HttpResponse
from django.urls import reverse
from reportlab.lib.pagesizes import A4
from reportlab.pdfbase.pdfmetrics import stringWidth
from reportlab.platypus import Table

from people.models import Person, Unit
from scheduling.models import Post, RedDay
from scheduling.papers.pdf import REGULAR, TEXT, Part, document, fitted
from tests import factories
from tests.factories import june

LAYOUTS = ["roster_by_day", "roster_by_person"]


def test_the_sheet_has_header_signatures_version_and_print_time(published, fetch, pages_of):
    Unit.objects.update(parent_command="Wing", roster_signer="Sgt Signer", commander="Col Chief")
    for layout in LAYOUTS:
        response = fetch(layout)
        pages = pages_of(response)
        assert '_2027-06-01_2027-06-30.pdf"' in response["Content-Disposition"]
        assert pages[0].startswith("Wing Invented unit Duty roster · June 2027")
        assert "Sgt Signer Col Chief" in pages[-1]
        for number, page in enumerate(pages, start=1):
            assert "June 2027: Version 1 · Printed 05/20/2027 12:00" in page
            assert f"{number}/{len(pages)}" in page


def test_red_days_carry_a_letter_and_the_substitute_is_named(fetch, pages_of, give_away):
    RedDay.objects.create(date=june(8), name="Unit day")
    give_away()
    (page,) = pages_of(fetch("roster_by_day", first_day=june(6), last_day=june(8)))
    assert "June 6, 2027 (R) Guard" in page
    assert "June 7, 2027 Guard · 09:00 S2 Soldier01 S2 Soldier11 Reserve" in page
    assert "June 8, 2027 (R) Unit day" in page
    assert "Version 2" in page


def test_the_grid_marks_posts_by_number_and_adds_them_up(published, fetch, pages_of):
    (page,) = pages_of(fetch("roster_by_person", last_day=june(13)))
    assert "1 = Guard · 09:00; (2) = Reserve · 09:00" in page
    assert "S2 Soldier01 1 1 1 3 0 S2 Soldier02 (2) (2) (2) 0 3" in page


def test_a_range_crosses_months_and_names_each_version(unit, published, fetch, pages_of):
    factories.publish_rotation(unit, factories.open_month(unit, date(2027, 7, 1)))
    for layout in LAYOUTS:
        text = " ".join(pages_of(fetch(layout, first_day=june(29), last_day="2027-07-02")))
        assert "June 2027: Version 1 · July 2027: Version 1" in text
        assert text.count("Soldier15") == (1 if layout == "roster_by_day" else 2)


def test_a_unit_in_the_united_states_prints_on_letter(published, fetch):
    assert (
        b"/MediaBox [ 0 0 595.2756 841.8898 ]" in fetch("roster_by_day", last_day=june(1)).content
    )
    Unit.objects.update(region="US-VA")
    assert b"/MediaBox [ 0 0 612 792 ]" in fetch("roster_by_day", last_day=june(1)).content
    assert b"/MediaBox [ 0 0 792 612 ]" in fetch("roster_by_person", last_day=june(1)).content
    page = docx.Document(BytesIO(fetch("bulletin_docx", june(1)).content)).sections[0]
    assert (page.page_width.inches, page.page_height.inches) == (8.5, 11)


def test_a_draft_is_never_printed(published, draft_for, fetch, pages_of):
    draft_for(date(2027, 7, 1))
    (page,) = pages_of(fetch("roster_by_day", first_day=june(30), last_day="2027-07-01"))
    assert "July 1, 2027 No roster is published for this day." in page
    for paper in (*LAYOUTS, "grid_xlsx", "grid_csv"):
        refusal = fetch(paper, first_day="2027-07-01", last_day="2027-07-31")
        assert refusal.status_code == 400
        assert "No roster is published for these days." in refusal.text
    assert fetch("bulletin_pdf", date(2027, 7, 5)).status_code == 404


def test_names_stay_text_and_twins_are_told_apart(unit, published, fetch, pages_of):
    names = ["<b>A</b> &amp;", "Nguyễn Łoś", "Two\nlines", "Silva", "Silva", "Jose\u0301 李"]
    for person, name in zip(unit.soldiers, names, strict=False):
        person.war_name = name
        person.save()
    Post.objects.filter(pk=unit.guard.pk).update(name="<img src='x'/>")
    Unit.objects.update(name="<para", commander="</para>")
    shown = ["<b>A</b> &amp;", "Nguyễn Łoś", "Two lines", "Silva · 7003", "Silva · 7004", "José ?"]
    shown += ["<img src='x'/>", "</para>"]
    for layout in LAYOUTS:
        text = " ".join(pages_of(fetch(layout, last_day=june(2))))
        assert [name for name in shown if name not in text] == []


def test_a_long_name_is_wrapped_to_its_cell_and_loses_no_letter():
    lines = fitted("S2 " + "W" * 60, 100).splitlines()
    assert max(stringWidth(line, REGULAR, TEXT.fontSize) for line in lines) <= 100
    assert "".join(lines).replace(" ", "") == "S2" + "W" * 60


@pytest.mark.parametrize(("is_short", "carried"), [(True, "Row0 Row1 Row2"), (False, "Row2")])
def test_the_signatures_never_stand_alone_on_a_page(pages_of, is_short, carried):
    """The tables fit on one page, but leave no room to sign."""
    filler, last = Table([["Filler"]], rowHeights=620), Table([[f"Row{n}"] for n in range(3)])
    body = [Part(filler), Part(last, is_short)]
    paper = document(unit=Unit(), title="Title", body=body, footer="", page_size=A4)
    _first, second = pages_of(HttpResponse(paper, content_type="application/pdf"))
    assert second.startswith(f"{carried} Prepared the roster")


def test_a_guard_longer_than_a_page_loses_nobody(db, travel, client_of, pages_of):
    unit = factories.small_unit(size=0, guards=300, on_call=0)
    unit.soldiers = Person.objects.bulk_create(
        Person(service_number=n + 10, war_name=f"Name{n:03}") for n in range(300)
    )
    month = factories.open_month(unit)
    duties = [duty for duty in factories.rotation(unit, month) if duty.date == june(1)]
    month.current = factories.store_version(month=month, duties=duties, kind="solved")
    month.save()
    month.demands.create(post=unit.guard, on_working_days=301, on_red_days=301)
    days = {"first_day": june(1), "last_day": june(1)}
    pages = pages_of(client_of(unit.sergeant).get(reverse("roster_by_day"), days))
    assert len(pages) == 2
    assert all("Tuesday, June 1, 2027 Guard" in page for page in pages)
    assert all(" ".join(pages).count(person.war_name) == 1 for person in unit.soldiers)
    assert "[1 empty place]" in pages[1]


def test_bad_dates_come_back_with_the_reason(published, fetch):
    for dates, error in [
        ({"last_day": "2027-05-01"}, "cannot come before"),
        ({"last_day": "2028-06-01"}, "at most 366 days"),
        ({"first_day": ""}, "required"),
    ]:
        response = fetch("roster_by_day", **dates)
        assert response.status_code == 400
        assert error in response.text


def test_with_nothing_published_the_print_page_says_so(collecting, fetch):
    assert "nothing to print" in fetch("paperwork").text
    assert fetch("roster_by_day").status_code == 400
