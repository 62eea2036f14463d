"""People who are back sooner than expected, and the days that they lost."""

from datetime import date

from people.models import Person
from scheduling.models import Month
from scheduling.roster import Change, Duty
from scheduling.selectors.legality import referee_of
from scheduling.selectors.rosters import first_day_to_come


def lost_duties(month: Month, person: Person | None = None) -> list[Duty]:
    """Days to come that an absence took from someone who could now legally serve them."""
    start = first_day_to_come()
    vacated = {
        Duty(date.fromisoformat(day), post_id, person_id)
        for cells in month.versions.values_list("vacated", flat=True)
        for day, post_id, person_id in cells
    }
    lost = sorted(
        d for d in vacated if d.date >= start and (not person or d.person_id == person.pk)
    )
    if not lost:
        return []
    referee = referee_of(month, month.current, {duty.person_id for duty in lost})
    legal = []
    for duty in lost:
        if referee.allows(change := Change(added=(duty,))):
            referee.adopt(change)
            legal.append(duty)
    return legal


def people_with_lost_duties(month: Month) -> list[Person]:
    people = {duty.person_id for duty in lost_duties(month)}
    return list(Person.objects.filter(pk__in=people).by_seniority())
