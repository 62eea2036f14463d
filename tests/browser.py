"""A real Chromium, found on PATH or through ESCALA_CHROMIUM."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.factories import PASSWORD

PHONE = {"width": 360, "height": 740}
DESKTOP = {"width": 1280, "height": 800}
NAMES = ("chromium", "chromium-browser", "google-chrome")


@pytest.fixture
def browser(monkeypatch):
    path = os.environ.get("ESCALA_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)
    if not path:
        pytest.skip("Chromium is neither on PATH nor in ESCALA_CHROMIUM")
    # Playwright keeps an event loop running, which Django takes for async code.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=["--disable-quic"])


@pytest.fixture
def visit(browser):
    """Opens a page for a person and logs them in. Script and CSP errors fail the test."""
    errors = []

    def open_page(url, login=None, password=PASSWORD, **options):
        options = {"viewport": DESKTOP, "locale": "en-US", "base_url": url} | options
        page = browser.new_context(**options).new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on(
            "console", lambda line: "Content Security" in line.text and errors.append(line.text)
        )
        if login:
            page.goto("/login/")
            page.fill("[name=username]", login)
            page.fill("[name=password]", password)
            page.click("button.btn-primary")
            page.wait_for_url(lambda address: "/login/" not in address)
        return page

    yield open_page
    assert not errors
