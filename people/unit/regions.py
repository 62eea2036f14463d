"""Where a unit can be, as ISO 3166 codes such as BR or BR-SP, and the holidays kept there."""

from collections.abc import Sequence
from datetime import date
from importlib.resources import files

import holidays
from django.utils.translation import gettext as _

# Brazil's "optional" days include half days and civil servants' days, on which units work.
OPTIONAL_DAYS_KEPT = {"Carnaval", "Corpus Christi"}


def region_choices() -> list[tuple[str, str]]:
    choices = []
    for country, name in (("BR", _("Brazil")), ("US", _("United States"))):
        states = holidays.country_holidays(country).get_subdivision_aliases()
        choices.append((country, name))
        choices += [
            (f"{country}-{code}", f"{name} – {aliases[0]}")
            for code, aliases in states.items()
            if len(code) == 2 and aliases
        ]
    return [*choices, ("", _("Elsewhere"))]


def is_foreign_zone(zone: str, region: str) -> bool:
    """Whether the tz database places that time zone in another country."""
    table = files("tzdata").joinpath("zoneinfo", "zone.tab").read_text("utf-8")
    rows = [line.split("\t") for line in table.splitlines() if not line.startswith("#")]
    countries = {name: country for country, _coordinates, name, *_comments in rows}
    return bool(region) and zone in countries and countries[zone] != region.partition("-")[0]


def holidays_in(region: str, years: Sequence[int]) -> dict[date, str]:
    """Named in the country's own language, whatever the server's is."""
    if not region:
        return {}
    country, _dash, state = region.partition("-")

    def days(category: str) -> dict[date, str]:
        language = "pt_BR" if country == "BR" else "en_US"
        return dict(
            holidays.country_holidays(
                country, state or None, years, language=language, categories=category
            )
        )

    optional = days(holidays.OPTIONAL) if country == "BR" else {}
    kept = {day: name for day, name in optional.items() if name in OPTIONAL_DAYS_KEPT}
    return dict(sorted((kept | days(holidays.PUBLIC)).items()))
