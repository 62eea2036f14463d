import gc
import os
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
import time_machine
from django.test import Client
from django.utils import translation

from tests import factories

ZONE = ZoneInfo("America/Sao_Paulo")
pytest_plugins = ["tests.servers", "tests.browser", "tests.shortcuts"]


def pytest_collection_finish():
    """Spares the garbage collector from walking every library again and again."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """In CI everything is installed, so a skip there hides a fault."""
    report = yield
    if report.skipped and os.environ.get("CI") == "true":
        report.outcome = "failed"
    return report


@pytest.fixture(autouse=True)
def _english():
    with translation.override("en"):
        yield


@pytest.fixture
def travel():
    """Sets the unit's wall clock, as in `travel("2027-06-10 12:00")`. It starts on 20 May 2027."""

    def moment(text):
        return datetime.fromisoformat(text).replace(tzinfo=ZONE).timestamp()

    with time_machine.travel(moment("2027-05-20 12:00")) as traveller:
        yield lambda text: traveller.move_to(moment(text))


@pytest.fixture
def unit(remembered):
    """Eighteen soldiers, an admin and a sergeant; two on guard and one on call each day."""
    return remembered(factories.small_unit)


@pytest.fixture
def collecting(unit, remembered):
    """June 2027, open for wishes."""
    return remembered(factories.open_month, unit)


@pytest.fixture
def drafted(unit, collecting, remembered):
    """June 2027, solved and awaiting review."""
    return remembered(factories.solve_month, unit, collecting)


@pytest.fixture
def published(unit, collecting, remembered):
    """June 2027, published with the predictable roster of `factories.rotation`."""
    return remembered(factories.publish_rotation, unit, collecting)


@pytest.fixture
def client_of():
    def logged_in(person):
        client = Client()
        client.force_login(person)
        return client

    return logged_in
