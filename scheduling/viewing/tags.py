from collections import Counter
from collections.abc import Iterable

from django import template
from django.utils.dates import WEEKDAYS_ABBR

from common.dates import short_day
from people.models import Person
from scheduling.roster.gaps import Gap
from scheduling.roster.keepers import rosters_kept_by
from scheduling.roster.naming import full_name
from scheduling.viewing.drawing import Pen

register = template.Library()
register.filter(short_day)
register.filter(full_name)
register.simple_tag(Pen.squares, name="grid_squares")
register.simple_tag(Pen.names, name="grid_names")


@register.simple_tag
def weekday_names() -> list[object]:
    """From Sunday, like `weeks_of`."""
    return [WEEKDAYS_ABBR[(number - 1) % 7] for number in range(7)]


@register.simple_tag
def kept_roster_ids(person: Person) -> set[int]:
    """The rosters whose buttons this person gets."""
    return set(rosters_kept_by(person).values_list("pk", flat=True))


@register.filter
def names(things: Iterable[object]) -> str:
    return ", ".join(map(str, things))


@register.filter
def counted(gaps: Iterable[Gap]) -> list[tuple[Gap, int]]:
    """The empty places of one post and day come once, with their number."""
    return list(Counter(gaps).items())
