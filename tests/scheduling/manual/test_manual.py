import re

import pytest
from django.contrib.staticfiles import finders
from django.urls import get_resolver
from django.utils.translation import trans_real

from scheduling.manual.chapters import CHAPTERS, TEXT, address_of, chapter, source_of
from scheduling.manual.parts import PAGES_BY_PART, PART_BY_PAGE
from tests.factories import logged_in, small_unit

LANGUAGES = ("en", "pt-br")


def labels_in(name, language):
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(source_of(name, language).split()))
    return {label.lower() for path in bold for label in path.split(" → ")}


def addresses_in(language):
    found = set()
    for name in CHAPTERS:
        anchors = re.findall(r' id="(.+?)"', chapter(name, language).html)
        found |= {address_of(name), *(address_of(f"{name}#{anchor}") for anchor in anchors)}
    return found


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_file_is_a_chapter(language):
    assert {path.stem for path in (TEXT / language).iterdir()} == set(CHAPTERS)


@pytest.mark.parametrize("name", CHAPTERS)
def test_both_languages_name_the_same_buttons_as_the_pages_do(name):
    portuguese = {}
    for phrase, translated in trans_real.translation("pt-br")._catalog.items():
        if isinstance(phrase, str):
            portuguese.setdefault(phrase.lower(), set()).add(translated.lower())
    in_english, in_portuguese = labels_in(name, "en"), labels_in(name, "pt-br")
    assert in_english <= portuguese.keys()
    assert [label for label in in_english if not portuguese[label] & in_portuguese] == []
    assert in_portuguese <= {shown for label in in_english for shown in portuguese[label]}


@pytest.mark.parametrize("language", LANGUAGES)
def test_every_link_and_picture_is_there(language):
    known = addresses_in(language)
    assert {address_of(part) for part in PAGES_BY_PART} <= known
    for name in CHAPTERS:
        html = chapter(name, language).html
        for link in re.findall(r'href="(.+?)"', html):
            assert (address_of(name + link) if link.startswith("#") else link) in known
        for picture in re.findall(r'src="/static/(.+?)"', html):
            assert finders.find(picture)
            assert f"/{language}/" in picture


def test_parts_are_given_to_pages_that_exist():
    assert PART_BY_PAGE.keys() <= get_resolver().reverse_dict.keys()


@pytest.mark.django_db
@pytest.mark.parametrize(("language", "heading"), [("en", "Swaps"), ("pt-br", "Trocas")])
def test_a_page_leads_to_its_part_in_the_readers_language(language, heading):
    soldier = small_unit().soldiers[0]
    soldier.language = language
    soldier.save()
    client = logged_in(soldier)
    assert 'href="/help/?about=swaps"' in client.get("/swaps/").text
    answer = client.get("/help/?about=swaps", follow=True)
    assert answer.redirect_chain == [("/help/changes/#swaps", 302)]
    assert f'<h2 id="swaps">{heading}</h2>' in answer.text


@pytest.mark.django_db
def test_a_page_with_no_part_leads_to_the_contents():
    client = logged_in(small_unit().soldiers[0])
    assert 'href="/help/soldier/"' in client.get("/help/?about=home").text
    assert client.get("/help/nothing/").status_code == 404
