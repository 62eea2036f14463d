import shutil
import subprocess

import pytest
from django.urls import reverse

from scheduling.roster.drafts import set_draft, store_version
from scheduling.roster.stored import duties_of
from scheduling.swaps import services as swaps
from tests.factories import fresh, june, open_month, rotation


@pytest.fixture
def fetch(unit, client_of):
    """Asks for a paper as the sergeant; for June, unless other dates are given."""

    def get(name, *args, **query):
        return client_of(unit.sergeant).get(
            reverse(name, args=args), {"first_day": june(1), "last_day": june(30)} | query
        )

    return get


@pytest.fixture
def pages_of():
    """The text on each page of a PDF, as another program reads it."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext, from Poppler, is not on PATH")

    def read(response):
        assert response["Content-Type"] == "application/pdf"
        command = ["pdftotext", "-layout", "-", "-"]
        text = subprocess.check_output(command, input=response.content).decode()
        return [" ".join(page.split()) for page in text.split("\f")[:-1]]

    return read


@pytest.fixture
def draft_for(unit):
    def store(first_day):
        month = open_month(unit, first_day)
        draft = store_version(month=month, duties=rotation(unit, month), kind="solved")
        set_draft(month=month, draft=draft)

    return store


@pytest.fixture
def give_away(unit, published):
    """Soldier 0 gives the guard of 7 June to soldier 11."""

    def swap():
        month = fresh(published)
        (duty,) = duties_of(month.current, person=unit.soldiers[0], date=june(7))
        taker = unit.soldiers[11]
        swaps.enter(month=month, duty=duty, taker=taker, returned=None, actor=unit.sergeant)

    return swap
