"""Changing who owes for some days of a published month."""

from collections.abc import Collection
from datetime import date

from scheduling.models import TallyLine
from scheduling.roster.crew import Crew
from scheduling.tally.accounts import Counts, day_bits


def replan(crew: Crew, *, days: Collection[date]) -> None:
    """Everyone who can serve on these days now owes for them, newcomers too.

    The caller holds the unit's lock, and then records the month's shares.
    """
    lines = {line.person_id: line for line in crew.month.tally_lines.all()}
    for person_id in crew.person:
        line = lines.setdefault(person_id, _blank_line(crew, person_id))
        owed = set(days) - crew.unavailable[person_id] - crew.excused[person_id]
        other_days = line.planned_days & ~day_bits(days)
        posts = crew.posts_of[person_id]
        line.planned_days = other_days | (day_bits(owed) if posts else 0)
        line.excused_days &= ~day_bits(days)
        line.planned_posts = sorted({*posts, *(line.planned_posts if other_days else ())})
    crew.month.tally_lines.all().delete()
    TallyLine.objects.bulk_create(lines.values())


def _blank_line(crew: Crew, person_id: int) -> TallyLine:
    figures = [*Counts._fields, *(f"{kind}_share" for kind in Counts._fields)]
    return TallyLine(
        month=crew.month,
        person_id=person_id,
        planned_days=0,
        available_days=0,
        **dict.fromkeys(figures, 0),
    )
