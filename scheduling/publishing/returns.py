"""People who are back sooner than expected, and the days that they lost."""

from datetime import date

from django.db.models import Max

from people.models import Person
from scheduling.models import Assignment, Month
from scheduling.roster.duties import Change, Duty
from scheduling.roster.legality import referee_of
from scheduling.roster.staffing import staffing_of


def lost_duties(month: Month, person: Person | None = None) -> list[Duty]:
    """Days to come that an absence took from someone who could now legally serve them."""
    lost = _never_returned(month, _vacated(month, person))
    if not lost:
        return []
    referee = referee_of(month, month.current, {duty.person_id for duty in lost})
    legal = []
    for duty in lost:
        if referee.allows(change := Change(added=(duty,))):
            referee.adopt(change)
            legal.append(duty)
    return legal


def _vacated(month: Month, person: Person | None) -> dict[Duty, int]:
    """Each duty to come that was taken away, with the number of the last version to take it."""
    staffing = staffing_of(month)
    vacated = {}
    for number, cells in month.versions.order_by("number").values_list("number", "vacated"):
        for day, post_id, person_id in cells:
            duty = Duty(date.fromisoformat(day), post_id, person_id)
            is_theirs = person is None or person_id == person.pk
            if is_theirs and not staffing.has_begun(post_id, duty.date):
                vacated[duty] = number or 0
    return vacated


def _never_returned(month: Month, vacated: dict[Duty, int]) -> list[Duty]:
    """A day that came back once is not owed again, whatever its holder did with it then."""
    held = Assignment.objects.filter(
        version__in=month.versions.exclude(number=None),
        person__in={duty.person_id for duty in vacated},
    )
    last_held = held.values_list("date", "post_id", "person_id").annotate(Max("version__number"))
    lost = set(vacated)
    for day, post_id, person_id, number in last_held:
        duty = Duty(day, post_id, person_id)
        if duty in lost and number > vacated[duty]:
            lost.remove(duty)
    return sorted(lost)


def people_with_lost_duties(month: Month) -> list[Person]:
    people = {duty.person_id for duty in lost_duties(month)}
    return list(Person.objects.filter(pk__in=people).by_seniority())
