"""What the list of absences says of the rosters that they upset."""

from collections.abc import Sequence
from datetime import date

from people.models import Person
from scheduling.models import Month, Run, Version
from scheduling.publishing.returns import people_with_lost_duties
from scheduling.roster.crew import crews_of


def being_repaired(months: Sequence[Month]) -> list[Month]:
    running = set(Run.objects.rostering().active().values_list("month", flat=True))
    return [month for month in months if month.draft_id or month.pk in running]


def back_early(months: Sequence[Month]) -> list[tuple[Month, Person]]:
    """Who could have lost days back. Only a month in which somebody is back costs queries."""
    vacated: dict[int, list[tuple[date, int]]] = {month.pk: [] for month in months}
    versions = Version.objects.filter(month__in=months)
    for month_id, cells in versions.values_list("month", "vacated"):
        vacated[month_id] += [(date.fromisoformat(day), person_id) for day, _, person_id in cells]
    people = {person_id for own in vacated.values() for _, person_id in own}
    found = []
    for crew in crews_of(months, only=people):
        for day, person_id in vacated[crew.month.pk]:
            if day >= crew.snapshot.now.date() and day not in crew.unavailable[person_id]:
                found += [(crew.month, person) for person in people_with_lost_duties(crew.month)]
                break
    return found
