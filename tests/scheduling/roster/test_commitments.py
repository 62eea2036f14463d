from datetime import time

import pytest

from scheduling.models import Hours
from scheduling.roster.commitments import Commitment, displaced
from scheduling.roster.duties import NO_OTHER_WAY
from tests.factories import june


@pytest.mark.parametrize(
    ("waiver", "least_rest", "stands"),
    [
        (NO_OTHER_WAY, 24, True),
        (NO_OTHER_WAY, 25, False),
        (NO_OTHER_WAY, None, False),
        ("", 24, False),
    ],
)
def test_a_rest_that_gave_way_stands_down_to_its_least(waiver, least_rest, stands):
    earlier = Commitment(june(1), Hours(time(9), 24, 48), person_id=1, month_id=1)
    later = earlier._replace(date=june(3), waiver=waiver, least_rest=least_rest)
    assert displaced([earlier, later], earlier.start) == (set() if stands else {later})
