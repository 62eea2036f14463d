from datetime import time

import pytest

from scheduling.models import Keeper, Membership, Roster
from tests import factories
from tests.several_rosters import add_roster, month_of, publish_by_hand


@pytest.fixture
def night(unit):
    """A second roster, 18:00 to 08:00, of the last six soldiers. Returns its post."""
    post = add_roster("Night", starts_at=time(18), hours=14, rest_hours=10)
    Roster.objects.filter(pk=post.roster_id).update(only_named=True)
    for soldier in unit.soldiers[12:]:
        Membership.objects.create(roster=post.roster, person=soldier)
    return post


@pytest.fixture
def night_keeper(night):
    keeper = factories.add_person("Keeper", 3, "2S", is_sergeant=True, is_soldier=False)
    Keeper.objects.create(person=keeper).rosters.add(night.roster)
    return keeper


@pytest.fixture
def both(unit, night):
    """June: the rotation, and Soldier12 on the night of the 8th. The other nights are empty."""
    month = factories.publish_rotation(unit, factories.open_month(unit))
    return month, publish_by_hand(unit, month_of(night), [(8, night, unit.soldiers[12])])
