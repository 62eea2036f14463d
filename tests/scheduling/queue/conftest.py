import pytest

from scheduling.models import Roster, Rules
from tests import factories


@pytest.fixture
def roster(unit):
    """The unit's roster, by queue. With no last duties the most junior, soldier 17, goes first."""
    Rules.objects.update(method="queue")
    return Roster.main()


@pytest.fixture
def queued(unit, roster):
    """June, published. The 1st has 17 and 16, with 15 on call; the 2nd has 14 and 13; and so on."""
    return factories.publish_draft(unit, factories.solve_month(unit, factories.open_month(unit)))
