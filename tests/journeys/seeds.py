"""Run inside a real installation, on today's real date."""

from common.dates import next_month
from people.unit import clock
from tests import factories


def next_month_collecting():
    """Prints the month's first day."""
    unit = factories.small_unit()
    print(factories.open_month(unit, next_month(clock.today())).first_day)


def two_months_published():
    """Prints the second month's first day."""
    unit, today = factories.small_unit(), clock.today()
    for first_day in (today.replace(day=1), next_month(today)):
        factories.publish_rotation(unit, factories.open_month(unit, first_day))
    print(first_day)
