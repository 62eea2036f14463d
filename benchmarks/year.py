"""What fairness across months gains and costs. Run `python -m benchmarks.year`."""

import argparse
import os
import tempfile
from collections.abc import Iterator
from typing import Any

import django
from django.core.management import call_command

from benchmarks.report import table

SCENARIOS: dict[str, dict[str, Any]] = {
    "Evened out": {"balanced": True},
    "Not evened out": {"balanced": False},
    "Evened out, with a sudden absence and a repair each month": {"balanced": True, "sick": 1},
}
HEADINGS = (
    "Months",
    "Duties from share, worst",
    "Red days from share, worst",
    "On call from share, worst",
    "Wanted days granted",
    "Avoided days kept free",
)
HERD_SCENARIOS: dict[str, dict[str, Any]] = {
    "Black and red": {},
    "With brown and purple": {"colours": "both"},
    "With both, and refused wishes counting for more": {
        "colours": "both",
        "favours_refused_wishes": True,
    },
}
HERD_HEADINGS = (
    "Months",
    "Duties",
    "Red",
    "Brown",
    "Purple",
    "On call on red days",
    "Wanted days granted",
    "To the five most senior",
    "To the five most junior",
    "Avoided days kept free",
)


def herd_rows(seed: int) -> Iterator[tuple[str, ...]]:
    from benchmarks.simulation import Simulation

    for name, options in HERD_SCENARIOS.items():
        call_command("flush", interactive=False, verbosity=0)
        year = Simulation(seed=seed, balanced=True, sick=1, herd=True, **options).run()
        yield (
            name,
            *(f"{year.worst(kind):.2f}" for kind in ("duties", "red")),
            *(f"{year.worst_further(c):.2f}" if options else "—" for c in ("brown", "purple")),
            f"{year.worst_further('red_on_call'):.2f}",
            f"{year.granted['wanted'] / year.wishes['wanted']:.1%}",
            *(f"{year.granted_to[end] / year.wanted_by[end]:.1%}" for end in ("senior", "junior")),
            f"{year.granted['unwanted'] / year.wishes['unwanted']:.1%}",
        )


def rows(seed: int) -> Iterator[tuple[str, ...]]:
    from benchmarks.simulation import Simulation  # Its models need `django.setup()` first.

    for name, options in SCENARIOS.items():
        call_command("flush", interactive=False, verbosity=0)
        year = Simulation(seed=seed, **options).run()
        yield (
            name,
            *(f"{year.worst(kind):.2f}" for kind in ("duties", "red", "on_call")),
            f"{year.granted['wanted'] / year.wishes['wanted']:.1%}",
            f"{year.granted['unwanted'] / year.wishes['unwanted']:.1%}",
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
