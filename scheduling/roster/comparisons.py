"""A change as before and after, for just the people whom it touches."""

from dataclasses import dataclass
from datetime import date

from people.models import Person
from scheduling.models import Assignment, Post, Version
from scheduling.roster.duties import Change, Duty, by_person
from scheduling.roster.legality import shown_waiver
from scheduling.roster.staffing import staffing_of
from scheduling.roster.stored import as_duties, duties_of


@dataclass(frozen=True)
class Entry:
    date: date
    post: Post
    changed: bool
    waiver: str


@dataclass(frozen=True)
class Comparison:
    person: Person
    before: list[Entry]
    after: list[Entry]


def compare(version: Version | None, change: Change) -> list[Comparison]:
    """What a change does to a version."""
    duties = duties_of(version, person__in=change.person_ids)
    before, after = by_person(duties), by_person(change.apply(duties))
    changed = {duty.cell for duty in change.removed + change.added}
    posts = Post.objects.in_bulk()

    def entries(own: list[Duty]) -> list[Entry]:
        return [
            Entry(duty.date, posts[duty.post_id], duty.cell in changed, shown_waiver(duty.waiver))
            for duty in sorted(own)
        ]

    people = Person.objects.filter(pk__in=change.person_ids).by_seniority()
    return [Comparison(p, entries(before[p.pk]), entries(after[p.pk])) for p in people]


def change_made_by(version: Version) -> Change:
    return _change_between(version.parent_id, version.pk, since=date.min)


def change_to_restore(version: Version) -> Change:
    """Back to an earlier version, for the days to come. What has happened stays."""
    staffing = staffing_of(version.month)
    change = _change_between(version.month.current_id, version.pk, since=staffing.first_day_to_come)

    def to_come(duties: tuple[Duty, ...]) -> tuple[Duty, ...]:
        return tuple(duty for duty in duties if not staffing.has_begun(duty.post_id, duty.date))

    return Change(to_come(change.removed), to_come(change.added))


def _change_between(old_id: int | None, new_id: int, *, since: date) -> Change:
    """The database finds the few people whose rows differ among thousands."""
    old, new = (Assignment.objects.filter(version=pk, date__gte=since) for pk in (old_id, new_id))
    # Differences, since PostgreSQL plans a join badly for a version that it has not yet counted.
    before, after = (rows.values_list("person", "date", "post") for rows in (old, new))
    people = {person_id for person_id, *_ in [*before.difference(after), *after.difference(before)]}
    return Change.between(*(as_duties(rows.filter(person__in=people)) for rows in (old, new)))
