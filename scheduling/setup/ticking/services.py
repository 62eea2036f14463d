from datetime import date

from django.db import transaction
from django.utils.translation import gettext_noop

from common.text import fold
from people.audit.services import audit
from people.models import Area, Person, Unit
from people.personnel.changes import set_qualification
from scheduling.models import Membership, Part, Roster
from scheduling.publishing.refreshing import refresh_months
from scheduling.setup.spellings import find_or_add_qualification, sections_in_use


@transaction.atomic
def change_people(
    *,
    people: list[Person],
    qualification: str,
    takes_away: bool,
    qualified_from: date | None,
    section: str,
    roster: Roster | None,
    part: str,
    actor: Person,
) -> None:
    """Apply each choice that is not empty, and log it for those whom it changes."""
    Unit.lock()
    if qualification:
        set_qualification(
            people=people,
            qualification=find_or_add_qualification(qualification),
            is_held=not takes_away,
            day=qualified_from,
            actor=actor,
        )
    if section:
        _set_section(people, section, actor)
    if roster:
        _set_part(people, roster, part, actor)
    refresh_months()


def _set_section(people: list[Person], typed: str, actor: Person) -> None:
    section = next((known for known in sections_in_use() if fold(known) == fold(typed)), typed)
    changed = [person for person in people if person.section != section]
    Person.objects.filter(pk__in=[person.pk for person in changed]).update(section=section)
    _log(gettext_noop("Moved to a section"), section, changed, actor)


def _set_part(people: list[Person], roster: Roster, part: str, actor: Person) -> None:
    """With no part, they are no longer named, and the roster's criteria decide."""
    named = dict(roster.memberships.values_list("person", "part"))
    changed = [person for person in people if named.get(person.pk, "") != part]
    roster.memberships.filter(person__in=changed).delete()
    if part:
        Membership.objects.bulk_create(
            Membership(roster=roster, person=person, part=part) for person in changed
        )
    subject = f"{roster}: {Part(part).label if part else '—'}"
    _log(gettext_noop("Changed the members"), subject, changed, actor)


def _log(action: str, subject: object, people: list[Person], actor: Person) -> None:
    if people:
        names = "\n".join(person.label for person in people)
        audit(actor=actor, area=Area.PEOPLE, action=action, subject=subject, detail=names)
