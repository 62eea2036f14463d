"""Fills the load benchmark's database: 1,002 invented soldiers with two years behind them.

All stand the guard. Three small rosters, two of them by queue, draw on some of them too.
"""

import json
import random
from itertools import islice

from django.test import Client

from common.dates import next_month
from preferences.models import Window
from scheduling.models import Membership, Roster
from scheduling.publishing.solving import start_solve
from scheduling.roster.enrolling import enrol_rosters
from tests import busy_unit, factories
from tests.several_rosters import add_roster, month_of
from tests.site_map import people_by_role

GUARDS, ON_CALL = 150, 17
SMALL_ROSTERS = {"Officer of the day": "queue", "Duty sergeant": "queue", "Night patrol": "wishes"}
MEMBERS_EACH = 50


def fill() -> None:
    """Prints what the benchmark needs to know: ids, and a login cookie for everyone."""
    unit = factories.small_unit(size=6 * (GUARDS + ON_CALL), guards=GUARDS, on_call=ON_CALL)
    dice, first_day = random.Random(1), factories.JUNE.replace(year=factories.JUNE.year - 2)
    while first_day < factories.JUNE:
        factories.publish_rotation(unit, busy_unit.open_with_wishes(unit, first_day, dice))
        first_day = next_month(first_day)
    ids = busy_unit.make_busy(unit)
    _add_small_rosters(unit)
    factories.open_month(unit, next_month(busy_unit.AUGUST))

    def log_in(person) -> str:
        client = Client()
        client.force_login(person)
        return client.cookies["sessionid"].value

    roles = {role: log_in(person) for role, person in people_by_role(unit).items()}
    print(json.dumps({"ids": ids, "roles": roles, "soldiers": [log_in(s) for s in unit.soldiers]}))


def _add_small_rosters(unit: factories.SmallUnit) -> None:
    """Each is published in June, around the guard, and has its month in July and August."""
    # Neighbours stand the guard on one day, and the first two of each day have the unit's swaps.
    each_day = GUARDS + ON_CALL
    free = [person for place, person in enumerate(unit.soldiers) if place % each_day >= 2]
    others = iter(random.Random(1).sample(free, len(free)))
    posts = []
    for name, method in SMALL_ROSTERS.items():
        post = add_roster(name, rules={"method": method}, hours=12)
        Roster.objects.filter(pk=post.roster_id).update(only_named=True)
        for person in islice(others, MEMBERS_EACH):
            Membership.objects.create(roster=post.roster, person=person)
        posts.append(post)
    for window in Window.objects.filter(first_day__gte=factories.JUNE):
        enrol_rosters(window=window)
    for post in posts:
        start_solve(month=month_of(post), actor=unit.admin)
        factories.run_jobs()
        factories.publish_draft(unit, month_of(post))
