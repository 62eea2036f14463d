"""Two feasts in a row. Solves avoid them; a swap or a hand edit may give them, with a warning."""

from datetime import date

from django.db.models import Q
from django.utils.translation import gettext as _

from common.dates import short_day
from people.models import Person
from scheduling.models import Assignment, Month, Post
from scheduling.roster.colours import FEASTS_APART_DAYS, PURPLE, Palette
from scheduling.roster.duties import Change, by_person
from scheduling.roster.stored import as_duties
from scheduling.solver.rules.colours import COLOUR_APART


def feast_warnings(month: Month, change: Change, palette: Palette | None = None) -> list[str]:
    """Who would stand two feasts of the month's roster too near each other, in any months.

    It reads the same before the change is made and after.
    """
    if month.rules.is_queue or PURPLE not in month.rules.further_colours:
        return []
    feasts = (palette or Palette()).feasts
    if not any(duty.date in feasts for duty in change.added):
        return []
    posts = Post.objects.filter(roster=month.roster_id, kind=Post.Kind.DUTY).in_bulk()
    in_force = Month.objects.filter(roster=month.roster_id).values("current")
    held = Assignment.objects.filter(
        Q(version__in=in_force) | Q(version=month.current_id or month.draft_id),
        date__in=feasts,
        person__in=change.person_ids,
    )
    after = [d for d in change.apply(as_duties(held)) if d.date in feasts and d.post_id in posts]
    own, warnings = by_person(after), []
    for duty in change.added:
        days = _days_near(duty.date, {each.date for each in own[duty.person_id]})
        if duty in after and len(days) > 1:
            person = Person.objects.get(pk=duty.person_id)
            words = {"days": ", ".join(map(short_day, days))}
            warnings.append(f"{person}: {_(COLOUR_APART.breach) % words}")
    return warnings


def _days_near(day: date, days: set[date]) -> list[date]:
    return sorted(each for each in days if abs((each - day).days) <= FEASTS_APART_DAYS)
