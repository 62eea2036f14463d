"""The bulletin in the unit's own form: setting it up, its number, its notes and its changes."""

from datetime import date, time
from io import BytesIO, StringIO
from zipfile import ZipFile

import docx
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import call_command
from django.urls import reverse
from PIL import Image

from people.models import Person, Unit
from scheduling.models import Bulletin, Keeper, Post, RedDay, Stationery
from scheduling.papers.numbering import number_of
from scheduling.publishing.retiming import retime
from tests import factories
from tests.factories import june
from tests.several_rosters import add_roster

OWN_FORM = {
    "header": "MINISTRY\r\nInvented Battalion",
    "title": "Addendum",
    "number": 57,
    "opening": "I publish the following:",
    "fixed_rows": "Parade: 07:45\r\nGates close at 22:00",
    "signatures": "Capt. First\r\nCommander\r\n\r\nSgt. Second",
    "lists_changes": "on",
}


def picture(kind="PNG", size=(60, 80), mode="RGB", colour="navy"):
    output = BytesIO()
    Image.new(mode, size, colour).save(output, kind)
    return output.getvalue()


def upload(content):
    return SimpleUploadedFile("crest.png", content)


def word_text(response):
    body = docx.Document(BytesIO(response.content)).element.body
    return " ".join(body.xpath(".//w:t/text()"))


@pytest.fixture
def set_up(unit, client_of):
    def post(headers=None, **fields):
        address = reverse("bulletin_form")
        return client_of(unit.admin).post(address, OWN_FORM | fields, headers=headers)

    return post


@pytest.fixture
def bulletin(fetch):
    return lambda day, **query: word_text(fetch("bulletin_docx", june(day), **query))


@pytest.fixture
def write_notes(unit, client_of):
    def post(day, query="", author=unit.sergeant, **fields):
        return client_of(author).post(reverse("bulletin_notes", args=[june(day)]) + query, fields)

    return post


def test_with_nothing_set_up_word_has_the_units_settings(published, bulletin):
    text = bulletin(4)
    assert text.startswith("Invented unit Daily bulletin of June 4, 2027 Saturday, June 5")
    assert "Guard · 09:00 S2 Soldier12 7012 Invented Soldier12 S2 Soldier13" in text
    assert "Prepared the roster" in text


def test_the_form_opens_on_what_is_being_printed(unit, published, travel, client_of):
    travel("2027-06-07 10:00")
    page = client_of(unit.admin).get(reverse("bulletin_form"))
    assert page.context["form"]["has_full_names"].value()
    assert "Invented Soldier03" in page.text


def test_a_user_name_is_not_printed_in_place_of_a_number(published, bulletin):
    Person.objects.filter(service_number="7012").update(service_number="twelfth")
    assert "S2 Soldier12 Invented Soldier12" in " ".join(bulletin(4).split())


def test_word_and_pdf_have_the_whole_form(published, travel, set_up, write_notes, fetch, pages_of):
    travel("2027-06-07 10:00")
    assert set_up(picture=upload(picture("JPEG"))).status_code == 302
    write_notes(7, notes="Inspection at noon.")
    in_word, as_pdf = fetch("bulletin_docx", june(7)), fetch("bulletin_pdf", june(7))
    for text in (word_text(in_word), *pages_of(as_pdf)):
        assert text.startswith(
            "MINISTRY Invented Battalion Addendum No. 57/2027, of June 7, 2027 "
            "I publish the following: Tuesday, June 8, 2027 "
            "Guard · 09:00 S2 Soldier03, S2 Soldier04 Reserve · 09:00 S2 Soldier05 "
            "Parade 07:45 Gates close at 22:00 Notes of the day Inspection at noon."
        )
        assert all(line in text for line in ("Capt. First", "Commander", "Sgt. Second"))
    assert len(docx.Document(BytesIO(in_word.content)).inline_shapes) == 1
    assert b"/Subtype /Image" in as_pdf.content
    assert "Parade: 07:45" in fetch("paperwork").context["bulletin"]


def test_a_past_day_keeps_its_form_and_its_signers(published, travel, set_up, bulletin):
    travel("2027-06-01 10:00")
    plain = bulletin(1)
    travel("2027-06-02 10:00")
    Unit.objects.update(name="Renamed", commander="Maj. Newcomer")
    set_up()
    first_form = bulletin(2)
    travel("2027-06-03 10:00")
    set_up(title="Typing slip", number=200)
    set_up(title="Orders", number=200, signatures="")
    assert (bulletin(1), bulletin(2)) == (plain, first_form)
    assert "Orders No. 200/2027" in bulletin(3)
    assert "Maj. Newcomer" in bulletin(3)


def test_printing_never_uses_a_number_up(published, travel, set_up, bulletin, write_notes):
    travel("2027-06-03 10:00")
    set_up()
    for day, number in [(3, 57), (25, 73), (3, 57), (4, 58), (5, "58-A"), (7, 59), (4, 58)]:
        assert f"No. {number}/2027" in bulletin(day)
    travel("2027-06-07 10:00")
    bulletin(7)
    RedDay.objects.create(date=june(4), name="Declared afterwards")
    assert "No. 59/2027" in bulletin(7)
    write_notes(8, corrected_number=100)
    assert "No. 101/2027" in bulletin(9)


def test_numbers_start_again_each_year(db):
    Bulletin.objects.create(day=date(2027, 12, 30), number=240)
    days = [date(2027, 12, 29), date(2027, 12, 31), date(2028, 1, 2), date(2028, 1, 3)]
    assert [str(number_of(day)) for day in days] == ["None", "241/2027", "241-B/2027", "1/2028"]


def test_a_change_is_listed_in_the_next_bulletin_and_then_no_more(
    unit, published, travel, bulletin, give_away, client_of
):
    line = "Mon 7 Jun, Guard: S2 Soldier11 in place of S2 Soldier00"
    travel("2027-06-01 10:00")
    assert "Changes" not in bulletin(1)
    travel("2027-06-01 15:00")
    give_away()
    travel("2027-06-01 16:00")
    assert line in bulletin(1)  # A second look does not move the moment of issue.
    travel("2027-06-02 10:00")
    client_of(unit.soldiers[0]).get(reverse("bulletin_pdf", args=[june(2)]))
    travel("2027-06-03 10:00")
    issued = bulletin(3)
    assert f"Changes since the last bulletin {line}" in issued
    travel("2027-06-04 10:00")
    assert "Changes" not in bulletin(4)
    later = Post.objects.get(pk=unit.guard.pk)
    later.starts_at = time(10)
    later.save()
    retime(stored=unit.guard, changed=later, since=june(10), actor=unit.admin)
    factories.publish_rotation(unit, factories.open_month(unit, date(2027, 7, 1)))
    travel("2027-06-07 10:00")
    assert (
        "last bulletin July 2027: the roster is published "
        "Guard: new hours from Thu 10 Jun, 10:00 ___"
    ) in bulletin(7)
    assert bulletin(3) == issued


def test_a_keeper_writes_only_their_own_rosters_notes(unit, published, write_notes, bulletin):
    night = add_roster("Night").roster
    keeper = factories.add_person("Keeper", 3, "2S", is_sergeant=True)
    Keeper.objects.create(person=keeper).rosters.add(night)
    main = unit.guard.roster_id
    for query, status in [("", 403), (f"?roster={main}", 403), (f"?roster={night.pk}", 302)]:
        assert write_notes(1, query, keeper, notes="Bring torches").status_code == status
    write_notes(1, notes="For everyone")
    assert "Notes of the day For everyone Night Bring torches" in bulletin(1)
    assert "Notes of the day For everyone ___" in bulletin(1, roster=main)


def test_peoples_text_stays_text(unit, published, set_up, write_notes, fetch, pages_of):
    awkward = '</w:t><b>&amp; {{ x }} %(day)s "q"'
    Person.objects.filter(pk=unit.soldiers[3].pk).update(war_name="<w:br/>\x0b\uffff李")
    set_up(title=awkward, header=awkward, opening=awkward, signatures=awkward)
    write_notes(1, notes=awkward)
    text = word_text(fetch("bulletin_docx", june(1)))
    assert text.count(awkward) == 5
    assert "S2 <w:br/> ?李" in text
    assert pages_of(fetch("bulletin_pdf", june(1)))[0].count("</w:t><b>&amp;") == 5
    assert "<b>" not in set_up({"HX-Request": "true"}, title=awkward).text


def test_the_longest_form_and_notes_still_print(published, set_up, write_notes, fetch, pages_of):
    longest = {"header": 600, "title": 120, "opening": 1000, "fixed_rows": 1000}
    fields = {name: "W" * letters for name, letters in longest.items()}
    signatures = "W" * 390 + "\n\nB\n\nC"
    assert set_up(picture=upload(picture()), signatures=signatures, **fields).status_code == 302
    write_notes(4, notes="W" * 2997 + "end")
    assert "Wend" in pages_of(fetch("bulletin_pdf", june(4)))[-1].replace(" ", "")


def test_the_preview_and_the_samples_store_nothing(set_up):
    preview = set_up({"HX-Request": "true"}, picture=upload(picture())).text
    assert "Addendum No. 57/2027" in preview
    assert "data:image/png;base64," in preview
    assert "A post and its hours" in word_text(set_up(sample="docx"))
    assert "room for 3 signers" in set_up({"HX-Request": "true"}, signatures="a\n\n" * 4).text
    assert not Stationery.objects.exists()
    assert not Bulletin.objects.exists()


@pytest.mark.parametrize(
    ("content", "refusal"),
    [
        (b"<svg xmlns='http://www.w3.org/2000/svg'/>", "not a whole picture"),
        (picture("JPEG", (600, 600))[:900], "not a whole picture"),
        (picture() + bytes(2**21), "at most 2 MB"),
        (picture(size=(5000, 5000), mode="1", colour=1), "at most 16 megapixels"),
    ],
    ids=["drawing", "cut short", "heavy", "vast"],
)
def test_a_bad_crest_is_refused_and_what_was_typed_stays(set_up, content, refusal):
    page = set_up(picture=upload(content)).text
    assert refusal in page
    assert "Invented Battalion" in page
    assert not Stationery.objects.exists()


@pytest.mark.parametrize(
    ("mode", "colour", "kept"), [("RGBA", (0, 0, 0, 0), 255), ("I;16", 32768, 128), ("L", 9, 9)]
)
def test_a_crest_is_drawn_anew_and_kept_until_removed(set_up, mode, colour, kept):
    set_up(picture=upload(picture(size=(900, 800), mode=mode, colour=colour) + b"stowaway"))
    set_up(title="Saved again")
    crest = bytes(Stationery.objects.get().crest)
    assert b"stowaway" not in crest
    assert Image.open(BytesIO(crest)).size == (450, 400)
    assert Image.open(BytesIO(crest)).getpixel((5, 5)) == (kept,) * 3
    set_up(drops_crest="on")
    assert not Stationery.objects.get().crest


@pytest.mark.django_db(transaction=True)
def test_a_backup_holds_the_crest(published, travel, set_up, fetch, tmp_path):
    def crest_in_word():
        with ZipFile(BytesIO(fetch("bulletin_docx", june(1)).content)) as archive:
            return archive.read("word/media/image1.png")

    set_up()
    travel("2027-05-21 10:00")
    set_up(picture=upload(picture()))
    before = crest_in_word()
    call_command("backup", str(tmp_path / "unit.zip"), stdout=StringIO())
    call_command("flush", interactive=False)
    call_command("restore", str(tmp_path / "unit.zip"), stdout=StringIO())
    assert crest_in_word() == before
