import pytest

from scheduling.models import Post
from scheduling.selectors.options import Slot
from scheduling.selectors.rosters import duties_of
from tests.factories import fresh, june


@pytest.fixture
def slot_of():
    """The place that a person holds on a day of June."""

    def find(month, person, day):
        month = fresh(month)
        version = month.current or month.draft
        [duty] = duties_of(version, person=person, date=june(day))
        return Slot(month, version, duty.date, Post.objects.get(pk=duty.post_id), duty)

    return find
