"""Takes the manual's pictures, and the README's, from a running demo.

    scripts/start --demo
    .venv/bin/python scripts/screenshots.py http://127.0.0.1:8000 LOGINS

LOGINS is the file `logins.json` in the demo's data folder. Chromium must be on the PATH.
"""

import argparse
import io
import json
import shutil
import time
from pathlib import Path

from PIL import Image, ImageOps
from playwright.sync_api import Browser, Page, sync_playwright

ROOT = Path(__file__).resolve().parent.parent
PHONE, DESK = (360, 700), (1200, 700)
MARGIN = 24


def log_in(browser: Browser, site: str, name: str, password: str, language: str) -> Page:
    page = browser.new_context(base_url=site, locale=language).new_page()
    page.goto("/login/")
    page.fill("[name=username]", name)
    page.fill("[name=password]", password)
    with page.expect_navigation():
        page.press("[name=password]", "Enter")
    return page


def picture(page: Page, path: str, size: tuple[int, int]) -> Image.Image:
    page.set_viewport_size({"width": size[0], "height": size[1]})
    answer = page.goto(path)
    if not answer or not answer.ok or "/login/" in page.url:
        raise SystemExit(f"The demo did not show {path}: the browser is at {page.url}.")
    return Image.open(io.BytesIO(page.screenshot())).convert("RGB")


def pictures(soldier: Page, sergeant: Page) -> dict[str, Image.Image]:
    this_month = time.strftime("%Y-%m")
    return {
        "wishes": picture(soldier, "/wishes/", PHONE),
        "home": picture(sergeant, "/", DESK),
        "today": picture(sergeant, "/today/", DESK),
        "tally": picture(sergeant, "/tally/", DESK),
        "grid": picture(sergeant, f"/months/{this_month}/grid/", DESK),
    }


def side_by_side(desk: Image.Image, phone: Image.Image) -> Image.Image:
    desk, phone = (ImageOps.expand(image, 1, "gray") for image in (desk, phone))
    both = Image.new("RGB", (desk.width + MARGIN + phone.width, desk.height), "white")
    both.paste(desk)
    both.paste(phone, (desk.width + MARGIN, 0))
    return both


def save(image: Image.Image, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    image.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(path, optimize=True)


def main() -> None:
    parser = argparse.ArgumentParser(description="Take the manual's pictures from a running demo.")
    parser.add_argument("site")
    parser.add_argument("logins", type=Path)
    arguments = parser.parse_args()
    _admin, sergeant, soldier = json.loads(arguments.logins.read_text()).items()
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        for language in ("pt-br", "en"):
            shown = pictures(
                log_in(browser, arguments.site, *soldier, language),
                log_in(browser, arguments.site, *sergeant, language),
            )
            for name, image in shown.items():
                save(image, ROOT / "static" / "manual" / language / f"{name}.png")
            if language == "en":
                save(side_by_side(shown["grid"], shown["wishes"]), ROOT / "docs" / "screenshot.png")


if __name__ == "__main__":
    main()
