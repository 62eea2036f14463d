"""Fills the load benchmark's database: 1,002 invented soldiers with two years behind them."""

import json
import random

from django.test import Client

from common.dates import next_month
from tests import busy_unit, factories
from tests.site_map import people_by_role

GUARDS, ON_CALL = 150, 17


def fill() -> None:
    """Prints what the benchmark needs to know: ids, and a login cookie for everyone."""
    unit = factories.small_unit(size=6 * (GUARDS + ON_CALL), guards=GUARDS, on_call=ON_CALL)
    dice, first_day = random.Random(1), factories.JUNE.replace(year=factories.JUNE.year - 2)
    while first_day < factories.JUNE:
        factories.publish_rotation(unit, busy_unit.open_with_wishes(unit, first_day, dice))
        first_day = next_month(first_day)
    ids = busy_unit.make_busy(unit)
    factories.open_month(unit, next_month(busy_unit.AUGUST))

    def log_in(person) -> str:
        client = Client()
        client.force_login(person)
        return client.cookies["sessionid"].value

    roles = {role: log_in(person) for role, person in people_by_role(unit).items()}
    print(json.dumps({"ids": ids, "roles": roles, "soldiers": [log_in(s) for s in unit.soldiers]}))
