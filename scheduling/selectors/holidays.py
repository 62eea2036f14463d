from datetime import date, timedelta

from people.models import Unit
from people.unit import clock
from people.unit.regions import holidays_in
from scheduling.models import RedDay

AHEAD = timedelta(days=400)


def suggested_holidays() -> dict[date, str]:
    """The holidays of the year to come that are not red days yet."""
    today = clock.today()
    last_day = today + AHEAD
    taken = set(RedDay.objects.filter(date__gte=today).values_list("date", flat=True))
    known = holidays_in(Unit.load().region, range(today.year, last_day.year + 1))
    return {
        day: name for day, name in known.items() if today <= day <= last_day and day not in taken
    }
