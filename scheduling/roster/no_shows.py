"""Who did not show, and when."""

from datetime import date

from django.db.models import QuerySet

from people.models import Person
from scheduling.models import Month
from scheduling.models.version import NoShow
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change, no_shows
from scheduling.roster.fitness import Fitness
from scheduling.roster.stored import is_away


def no_shows_of(person: Person) -> QuerySet[NoShow]:
    """The latest first. An absence that is recorded later, such as a sick note, excuses one."""
    return NoShow.objects.filter(~is_away(), person=person).select_related("post__roster")


def missed_days(month: Month) -> set[tuple[int, date]]:
    """Who failed to show on which day of the month, in any roster."""
    missed = NoShow.objects.filter(date__range=(month.first_day, month.last_day))
    return set(missed.values_list("person", "date"))


def missing_on(day: date) -> set[int]:
    return set(NoShow.objects.filter(date=day).values_list("person", flat=True))


def follow_no_shows(*, month: Month, change: Change) -> None:
    """Before a change is published: note who is covered for though fit, and clear who is back."""
    back = {duty.cell for duty in change.added}
    for no_show in month.no_shows.all():
        if (no_show.date, no_show.post_id, no_show.person_id) in back:
            no_show.delete()
    covered = no_shows(change.added)
    missed = [duty for duty in change.removed if (duty.person_id, duty.date) in covered]
    fitness = Fitness(Crew(month, only=change.person_ids))
    for duty in filter(fitness.can_serve, missed):
        place = {"month": month, "post_id": duty.post_id}
        NoShow.objects.get_or_create(person_id=duty.person_id, date=duty.date, defaults=place)
