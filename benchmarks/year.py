"""What fairness across months gains and costs. Run `python -m benchmarks.year`."""

import argparse
import os
import tempfile
from typing import TYPE_CHECKING, Any

import django
from django.core.management import call_command

from benchmarks.report import Rows, table

if TYPE_CHECKING:
    from benchmarks.simulation import Year

YEARS: dict[str, dict[str, Any]] = {
    "not evened out": {"balanced": False},
    "evened out": {"balanced": True},
    "evened out, with a repair each month": {"balanced": True, "sick": 1},
}
HEADINGS = ("year", "duties", "red", "on call", "wanted days granted", "avoided days kept free")
HERD_YEARS: dict[str, dict[str, Any]] = {
    "black and red": {},
    "with brown and purple": {"colours": "both"},
    "with both, and refused wishes counting for more": {
        "colours": "both",
        "favours_refused_wishes": True,
    },
}
HERD_HEADINGS = (
    "year",
    "duties",
    "red",
    "brown",
    "purple",
    "on call on red days",
    "wanted days granted",
    "to the five most senior",
    "to the five most junior",
    "avoided days kept free",
)


def lived(**options: Any) -> "Year":
    from benchmarks.simulation import Simulation  # Its models need `django.setup()` first.

    call_command("flush", interactive=False, verbosity=0)
    return Simulation(**options).run()


def rows(seed: int) -> Rows:
    for name, options in YEARS.items():
        year = lived(seed=seed, **options)
        distances = [year.worst(kind) for kind in ("duties", "red", "on_call")]
        granted = [f"{year.part_granted(kind):.1%}" for kind in ("wanted", "unwanted")]
        yield name, *distances, *granted


def herd_rows(seed: int) -> Rows:
    for name, options in HERD_YEARS.items():
        year = lived(seed=seed, balanced=True, sick=1, herd=True, **options)
        yield (
            name,
            year.worst("duties"),
            year.worst("red"),
            *(year.worst_further(colour) if options else "—" for colour in ("brown", "purple")),
            year.worst_further("red_on_call"),
            f"{year.part_granted('wanted'):.1%}",
            *(f"{year.granted_to[end] / year.wanted_by[end]:.1%}" for end in ("senior", "junior")),
            f"{year.part_granted('unwanted'):.1%}",
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--herd", action="store_true", help="everyone wants the same weekdays")
    asked = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        # Whatever installation the shell points at must stay untouched.
        os.environ.update(ESCALA_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="", EMAIL_URL="")
        os.environ["DJANGO_SETTINGS_MODULE"] = "roster_site.settings"
        django.setup()
        call_command("migrate", verbosity=0)
        if asked.herd:
            table("A year of herd wishes", HERD_HEADINGS, herd_rows(asked.seed))
        else:
            table("A year", HEADINGS, rows(asked.seed))


if __name__ == "__main__":
    main()
