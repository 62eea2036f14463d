from preferences.models import Wish
from preferences.services import set_wish
from tests import factories
from tests.factories import june


def test_repeating_the_tap_that_reached_the_limit_is_no_error(unit):
    window, soldier = factories.open_month(unit, max_wanted=1).window, unit.soldiers[0]
    for _ in range(2):
        marks = set_wish(
            window=window, person=soldier, day=june(9), kind=Wish.Kind.WANTED, actor=soldier
        )
        assert marks == {june(9): Wish.Kind.WANTED}
