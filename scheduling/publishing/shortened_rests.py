"""The rests that a version cuts short by leave: its keeper is shown them, and its people told."""

from collections import defaultdict
from typing import Any

from people.models import Person
from scheduling.models import Month, Notice, Version
from scheduling.notices.services import notify
from scheduling.roster.commitments import ShortRest, as_commitments, short_rests
from scheduling.roster.crew import Crew
from scheduling.roster.duties import Change


def shortened_rests(
    month: Month, version: Version, change: Change | None = None
) -> list[tuple[Person, ShortRest]]:
    """By date. With a `change`, only those next to a duty that it adds."""
    waived = set(version.assignments.exclude(waiver="").values_list("date", "post", "person"))
    if change is not None:
        waived &= {duty.cell for duty in change.added}
    person_ids = {person_id for _day, _post, person_id in waived}
    if not person_ids:
        return []
    crew = Crew(month, only=person_ids, heeds_drafts=month.current_id is None)
    own = {person_id: list(crew.elsewhere[person_id]) for person_id in person_ids}
    for duty in as_commitments(version.assignments.filter(person__in=person_ids)):
        own[duty.person_id].append(duty)
    found = []
    for person_id, duties in own.items():
        for rest in short_rests(duties):
            if rest.earlier.cell in waived or rest.later.cell in waived:
                found.append((crew.person[person_id], rest))
    return sorted(found, key=lambda pair: pair[1].later.start)


def tell_of_shortened_rests(*, month: Month, version: Version, change: Change) -> None:
    """Only in a roster whose rest may give way."""
    if month.rules.least_rest_hours is None:
        return
    facts: dict[int, dict[str, Any]] = defaultdict(lambda: {"rests": []})
    for person, rest in shortened_rests(month, version, change):
        days = [duty.date.isoformat() for duty in rest]
        facts[person.pk]["rests"].append([*days, rest.hours, rest.earlier.hours.rest])
    notify(month=month, kind=Notice.Kind.SHORT_REST, key=str(version.pk), facts_by_person=facts)
