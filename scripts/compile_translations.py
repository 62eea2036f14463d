"""Compiles the translations with Babel, so that nobody needs gettext installed.

Hatch runs this as a build hook. A checkout runs it as a script.
"""

from pathlib import Path
from typing import Any

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ROOT = Path(__file__).resolve().parent.parent
ASSET_FOLDERS = ("locale", "static", "templates")


def compile_translations() -> None:
    for source in ROOT.glob("locale/*/LC_MESSAGES/*.po"):
        with source.open("rb") as text, source.with_suffix(".mo").open("wb") as compiled:
            write_mo(compiled, read_po(text))


class AssetsHook(BuildHookInterface[Any]):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        compile_translations()
        # An editable install reads the checkout's own folders.
        if self.target_name == "wheel" and version != "editable":
            build_data["force_include"] |= {name: f"roster_site/{name}" for name in ASSET_FOLDERS}


if __name__ == "__main__":
    compile_translations()
